#include "ui/plots/compare_plots.h"

#include "core/compare/contra_octave.h"
#include "ui/plots/piano_plots.h"
#include "ui/style/display.h"

namespace railsback {

namespace {

using Mark = Series::Mark;

/// More legends than this would crowd the plot out; the earlier visits are drawn faintly instead.
constexpr qsizetype mostNamed = 6;

Series seriesFor(const Comparison& comparison, qsizetype index) {
    constexpr std::array marks{Mark::Dots, Mark::Rings, Mark::Crosses, Mark::Triangles};
    const qsizetype place = index - std::max<qsizetype>(0, comparison.titles.size() - mostNamed);
    if (place < 0) {
        return {{}, Mark::Dots, Ink::Rule};
    }
    return {comparison.titles[index], marks.at(place % marks.size()), seriesInk(static_cast<int>(place))};
}

/// For the change from the visit before to this one.
Series changeSeriesFor(const Comparison& comparison, qsizetype index) {
    Series series = seriesFor(comparison, index);
    if (!series.name.isEmpty()) {
        series.name = ComparePlots::tr("Visit %1 against visit %2").arg(index + 1).arg(index);
    }
    return series;
}

void addPoint(Series& series, Key key, double value, double low, double high) {
    series.points << QPointF(key.midi, value);
    series.doubt << QPointF(low, high);
}

PlotContent acrossKeys(const Comparison& comparison, const QString& title, const Axis& y) {
    return {.title = title,
            .x = Axis::ofKeys(comparison.compass()),
            .y = y,
            .placeholder = ComparePlots::tr("Tick at least two visits in the list.")};
}

} // namespace

PlotContent ComparePlots::inharmonicity(const Comparison& comparison) {
    PlotContent plot = acrossKeys(comparison, tr("Inharmonicity"),
                                  {tr("inharmonicity (B)"), 1e-5, 0.1, Axis::Kind::Logarithmic});
    plot.placeholder = tr("Tick a visit in the list, or add a piano.");
    for (qsizetype i = 0; i < comparison.titles.size(); ++i) {
        // The piano's own plot has the trend first and the measured keys last.
        const PlotContent own = PianoPlots::inharmonicity(comparison.visits[i].scale);
        if (own.series.empty()) {
            continue;
        }
        Series measured = seriesFor(comparison, i);
        measured.points = own.series.back().points;
        measured.doubt = own.series.back().doubt;
        plot.series.insert(
            plot.series.end(),
            {{{}, Mark::Line, measured.ink, own.series.front().points, own.series.front().doubt}, measured});
        plot.describe = own.describe;
        if (const std::optional<Key> last = comparison.visits[i].scale.model.lastWoundKey;
            last && !comparison.follows[i]) {
            plot.annotations.push_back(
                {tr("%1: wound strings up to %2").arg(i + 1).arg(display::key(*last)), last->midi + 0.5});
        }
    }
    plot.fitY();
    return plot;
}

PlotContent ComparePlots::ratios(const Comparison& comparison) {
    PlotContent plot = acrossKeys(comparison, tr("Change in inharmonicity, allowing for pitch"),
                                  {tr("ratio (1 is no change)")});
    plot.describe = [](QPointF point) {
        return display::key(keyAt(point.x())) + QStringLiteral("   × ") + display::number(point.y(), 3);
    };
    for (qsizetype i = 1; i < comparison.titles.size(); ++i) {
        Series& series = plot.series.emplace_back(changeSeriesFor(comparison, i));
        for (const Key key : comparison.compass().keys()) {
            if (const std::optional<Change> change =
                    inharmonicityChange(comparison.visits[i - 1], comparison.visits[i], key)) {
                addPoint(series, key, std::exp(change->value), std::exp(change->value - change->uncertainty),
                         std::exp(change->value + change->uncertainty));
            }
        }
    }
    plot.fitY(0.9, 1.1);
    return plot;
}

PlotContent ComparePlots::driftByKey(const Comparison& comparison) {
    PlotContent plot = acrossKeys(comparison, tr("Drift since the last visit"), {tr("cents")});
    plot.describe = describeKeyCents;
    plot.placeholder = tr("Tick at least two visits to the same piano.");
    for (qsizetype i = 1; i < comparison.titles.size(); ++i) {
        if (!comparison.follows[i]) {
            continue;
        }
        Series& series = plot.series.emplace_back(changeSeriesFor(comparison, i));
        for (const Key key : comparison.compass().keys()) {
            if (const std::optional<Change> drift =
                    driftOf(comparison.visits[i - 1], comparison.visits[i], key)) {
                addPoint(series, key, drift->value, drift->value - drift->uncertainty,
                         drift->value + drift->uncertainty);
            }
        }
    }
    plot.fitY(-3, 3);
    return plot;
}

PlotContent ComparePlots::driftByDate(const Comparison& comparison) {
    PlotContent plot{
        .title = tr("Drift of bass, middle and treble"),
        .x = {tr("visit"), 0.5, static_cast<double>(comparison.titles.size()) + 0.5, Axis::Kind::Whole},
        .y = {tr("cents")},
        .describe =
            [dates = comparison.dates](QPointF point) {
                return tr("%1   %2 cents")
                    .arg(dates.value(std::lround(point.x()) - 1).toString(Qt::ISODate),
                         display::offset(Cents{point.y()}));
            },
        .placeholder = tr("Tick at least two visits to the same piano.")};
    if (!comparison.follows.contains(true)) {
        return plot;
    }
    for (const auto& [name, range] : Comparison::sections()) {
        const auto index = static_cast<int>(plot.series.size() / 2);
        Series marks{name, std::array{Mark::Triangles, Mark::Rings, Mark::Crosses}.at(index), seriesInk(index)};
        for (qsizetype i = 1; i < comparison.titles.size(); ++i) {
            if (const std::optional<Cents> drift =
                    driftOf(comparison.visits[i - 1], comparison.visits[i], range);
                drift && comparison.follows[i]) {
                marks.points << QPointF(static_cast<double>(i + 1), drift->value);
            }
        }
        plot.series.insert(plot.series.end(), {{{}, Mark::Line, marks.ink, marks.points}, marks});
    }
    plot.fitY(-3, 3);
    // The dates get a strip of their own under the lowest marker.
    plot.y.from -= 0.12 * (plot.y.to - plot.y.from);
    for (qsizetype i = 0; i < comparison.dates.size(); i += 1 + comparison.dates.size() / 9) {
        plot.annotations.push_back(
            {comparison.dates[i].toString(Qt::ISODate), static_cast<double>(i + 1), plot.y.from});
    }
    return plot;
}

PlotContent ComparePlots::twoPartials(const Comparison& comparison) {
    PlotContent plot = inharmonicity(comparison);
    plot.title = tr("Inharmonicity from partials 6 and 10 (marks) and from all (lines)");
    plot.x.to = keys::C4.midi + 1;
    plot.annotations.clear();
    plot.series.clear();
    const Compass shown{comparison.compass().lowest, keys::C4};
    for (qsizetype i = 0; i < comparison.titles.size(); ++i) {
        const Scale& scale = comparison.visits[i].scale;
        const auto pointsOf = [&](contra::Fit fit) {
            return pointsOver(shown, [&](Key key) {
                const std::optional<Inharmonicity> b = contra::inharmonicityOf(scale, key, fit);
                return b ? std::optional(b->value) : std::nullopt;
            });
        };
        Series marks = seriesFor(comparison, i);
        marks.points = pointsOf(contra::Fit::TwoPartials);
        plot.series.insert(plot.series.end(),
                           {{{}, Mark::Line, marks.ink, pointsOf(contra::Fit::AllPartials)}, marks});
    }
    plot.fitY(1e-5, 1e-3);
    return plot;
}

QList<QStringList> ComparePlots::contraMeans(const Comparison& comparison) {
    const auto shown = [](std::optional<Inharmonicity> b) {
        return b ? display::inharmonicity(*b) : QStringLiteral("–");
    };
    QList<QStringList> rows{
        {tr("Inharmonicity, %1 to %2")
             .arg(display::key(contra::octave.lowest), display::key(contra::octave.highest)),
         tr("All partials"), tr("Partials 6 and 10"), tr("Published")}};
    for (qsizetype i = 0; i < comparison.titles.size(); ++i) {
        rows << QStringList{comparison.titles[i],
                            shown(contra::meanOf(comparison.visits[i].scale, contra::Fit::AllPartials)),
                            shown(contra::meanOf(comparison.visits[i].scale, contra::Fit::TwoPartials))};
    }
    for (const auto& [name, b] : contra::publishedMeans()) {
        rows << QStringList{QString::fromStdString(name), {}, {}, shown(b)};
    }
    return rows;
}

QList<QStringList> ComparePlots::twoTones(const Comparison& comparison) {
    QList<QStringList> rows{{tr("Partials' mismatch, %1 with").arg(display::key(contra::octave.lowest))}};
    for (const Key key : contra::partners()) {
        rows.front() << display::key(key);
    }
    for (qsizetype i = 0; i < comparison.titles.size(); ++i) {
        QStringList mafe{tr("%1. In Hz (MAFE)").arg(i + 1)};
        QStringList mace{tr("%1. In cents (MACE)").arg(i + 1)};
        for (const auto& [key, tones] : contra::twoTones(comparison.visits[i].scale)) {
            mafe << (tones.pairs.empty() ? QString() : display::number(tones.mafe.value, 2));
            mace << (tones.pairs.empty() ? QString() : display::number(tones.mace.value, 1));
        }
        rows << mafe << mace;
    }
    return rows;
}

} // namespace railsback
