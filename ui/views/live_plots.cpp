#include "ui/views/live_plots.h"

#include "ui/dialogs/file_dialogs.h"
#include "ui/plots/piano_plots.h"
#include "ui/report/exports.h"
#include "ui/widgets/when_visible.h"

namespace railsback {

namespace {

/// Under the current tuning, which stays the last series.
void addOtherTunings(PlotContent& content, const std::vector<Version>& versions, Hertz a4) {
    int count = 0;
    for (const Version& version : versions) {
        if (version.kind == Version::Kind::Current && versions.back().kind == Version::Kind::Other) {
            content.series.back().name = version.name;
        } else if (version.kind == Version::Kind::Other) {
            const auto offset = [&](Key key) {
                return interval(equalTempered(key, a4), *version.pitches[key]).value;
            };
            content.series.insert(content.series.end() - 1,
                                  {version.name, Series::Mark::Line, tuningInk(++count),
                                   pointsOver(version.pitches.compass(), offset)});
        }
    }
}

} // namespace

void onEveryChange(QWidget* view, Bench& bench, std::function<void()> refresh) {
    const auto request = whenVisible(view, std::move(refresh));
    QObject::connect(&bench.document, &Document::changed, view, request);
    QObject::connect(&bench.curves, &CurveKeeper::surveyChanged, view, request);
    QObject::connect(&bench.curves, &CurveKeeper::chartChanged, view, request);
}

Plot* livePlot(const QString& name, Bench& bench, std::function<PlotContent()> content) {
    auto* plot = new Plot(name);
    plot->setContextMenuPolicy(Qt::ActionsContextMenu);
    plot->addAction(Plot::tr("Save as a picture…"), plot, [plot, &bench] {
        QStringList filters{Plot::tr("Picture (*.png)")};
        if (canWriteSvg()) {
            filters << Plot::tr("Drawing (*.svg)");
        }
        const QString path = askWhereToSave(*plot, Plot::tr("Save the plot"), plot->content().title, filters);
        if (!path.isEmpty()) {
            bench.exporter.write(path, [path, shown = plot->content()] { return exportPlots(path, {shown}); });
        }
    });
    onEveryChange(plot, bench, [plot, content = std::move(content)] { plot->setContent(content()); });
    return plot;
}

Plot* liveStretchPlot(Bench& bench) {
    Plot* plot = livePlot("stretch", bench, [&bench] {
        const TuningSettings& settings = bench.document.settings();
        PlotContent content = PianoPlots::stretch(bench.curves.survey(), bench.curves.chart(), settings.a4);
        if (!content.series.empty() && bench.curves.chart()) {
            addOtherTunings(content, bench.curves.versions(), settings.a4);
            for (const auto& [key, offset] : settings.locks) {
                content.annotations.push_back(
                    {QStringLiteral("■"), static_cast<double>(key.midi), offset.value});
            }
        }
        return content;
    });
    plot->follow(bench.selection);
    return plot;
}

Plot* liveInharmonicityPlot(Bench& bench) {
    Plot* plot =
        livePlot("inharmonicity", bench, [&bench] { return PianoPlots::inharmonicity(bench.curves.scale()); });
    plot->follow(bench.selection);
    return plot;
}

} // namespace railsback
