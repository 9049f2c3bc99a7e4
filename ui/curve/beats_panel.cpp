#include "ui/curve/beats_panel.h"

#include "core/base/statistics.h"
#include "core/words/text.h"
#include "ui/style/display.h"
#include "ui/views/live_plots.h"
#include "ui/widgets/parts.h"

#include <QListWidget>

namespace railsback {
namespace {

struct BeatWords {
    Q_DECLARE_TR_FUNCTIONS(BeatWords)
};

QList<std::pair<QString, IntervalType>> checkedIntervals() {
    using namespace intervals;
    return {{BeatWords::tr("Thirds"), majorThird},
            {BeatWords::tr("Fourths"), fourth},
            {BeatWords::tr("Fifths"), fifth},
            {BeatWords::tr("Sixths"), majorSixth},
            {BeatWords::tr("Tenths"), tenth},
            {BeatWords::tr("Seventeenths"), seventeenth},
            {BeatWords::tr("Twelfths"), twelfth},
            {BeatWords::tr("Octaves"), octave},
            {BeatWords::tr("Octaves"), octave.at(2)},
            {BeatWords::tr("Octaves"), octave.at(3)},
            {BeatWords::tr("Octaves"), octave.at(4)},
            {BeatWords::tr("Octaves"), octave.at(5)},
            {BeatWords::tr("Double octaves"), doubleOctave}};
}

/// Once a line has left the view in the treble, only fragments of it return, so the rest is drawn as points.
void endLinesAtTheEdge(PlotContent& plot) {
    std::vector<Series> beyond;
    for (Series& series : plot.series) {
        const auto leaving = std::ranges::find_if(series.points, [&](QPointF point) {
            return point.x() > keys::A4.midi && (point.y() < plot.y.from || point.y() > plot.y.to);
        });
        if (const qsizetype kept = leaving - series.points.begin() + 1;
            series.isLine() && kept < series.points.size()) {
            beyond.push_back({series.name, Series::Mark::Rings, series.ink, series.points.mid(kept)});
            series.points.resize(kept);
        }
    }
    plot.series.insert(plot.series.begin(), beyond.begin(), beyond.end());
}

PlotContent beatsPlot(const CurveKeeper& curves, const QString& name, IntervalType type) {
    const Compass compass = curves.scale().compass();
    PlotContent plot{.title = name,
                     .x = Axis::ofKeys(compass),
                     .y = {BeatWords::tr("beats a second\n(+ is wide)")},
                     .describe = [type](QPointF point) {
                         const Key low = keyAt(point.x());
                         return BeatWords::tr("%1–%2   %3 beats a second")
                             .arg(display::key(low), display::key(low + type.semitones),
                                  display::number(point.y(), 2));
                     }};
    std::vector<double> audible{-1, 1};
    for (const Version& version : curves.versions()) {
        if (version.kind == Version::Kind::Equal) {
            continue;
        }
        const bool found = version.kind == Version::Kind::AsFound;
        plot.series.push_back({version.name,
                               found                                    ? Series::Mark::Dots
                               : version.kind == Version::Kind::Current ? Series::Mark::Bold
                                                                        : Series::Mark::Line,
                               found ? Ink::Teal : tuningInk(static_cast<int>(plot.series.size()) - 1),
                               pointsOver(compass, [&](Key low) {
                                   const std::optional<PartialPair> pair =
                                       partialPair(curves.scale(), version.pitches, low, type);
                                   return pair && pair->low < Hertz{8000} ? std::optional(pair->beat().value)
                                                                          : std::nullopt;
                               })});
        // The y axis is fitted to the beats that are slow enough to count.
        for (const QPointF& point : plot.series.back().points) {
            audible.push_back(point.x() <= keys::A4.midi && !found ? std::clamp(point.y(), -25.0, 25.0) : 0);
        }
    }
    plot.y.from = 1.3 * quantile(audible, 0);
    plot.y.to = 1.3 * quantile(audible, 1);
    endLinesAtTheEdge(plot);
    return plot;
}

} // namespace

QWidget* makeBeatsPanel(Bench& bench) {
    auto* list = new QListWidget;
    list->setAccessibleName(BeatWords::tr("Interval"));
    list->setFixedWidth(160);
    list->setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Ignored);
    for (const auto& [name, type] : checkedIntervals()) {
        list->addItem(name + ' ' + Text::of(type));
    }
    list->setCurrentRow(0);
    const auto content = [&bench, list] {
        const int row = std::max(0, list->currentRow());
        return beatsPlot(bench.curves,
                         BeatWords::tr("%1: beat rate, by the lower key").arg(list->item(row)->text()),
                         checkedIntervals()[row].second);
    };
    Plot* plot = livePlot("beats", bench, content);
    plot->follow(bench.selection);
    QObject::connect(list, &QListWidget::currentRowChanged, plot,
                     [plot, content] { plot->setContent(content()); });
    return parts::holding(parts::row({list, {plot, 1}}));
}

} // namespace railsback
