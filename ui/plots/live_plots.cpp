#include "ui/plots/live_plots.h"

#include "ui/plots/piano_plots.h"
#include "ui/widgets/parts.h"

namespace railsback {

void onEveryChange(QWidget* view, Bench& bench, std::function<void()> refresh) {
    const auto request = parts::whenVisible(view, std::move(refresh));
    QObject::connect(&bench.document, &Document::changed, view, request);
    QObject::connect(&bench.curves, &CurveKeeper::surveyChanged, view, request);
    QObject::connect(&bench.curves, &CurveKeeper::chartChanged, view, request);
}

Plot* livePlot(const QString& name, Bench& bench, std::function<PlotContent()> content) {
    auto* plot = new Plot(name);
    onEveryChange(plot, bench, [plot, content = std::move(content)] { plot->setContent(content()); });
    return plot;
}

Plot* liveStretchPlot(Bench& bench) {
    Plot* plot = livePlot("stretch", bench, [&bench] {
        return PianoPlots::stretch(bench.curves.survey(), bench.curves.chart(), bench.document.settings().a4);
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
