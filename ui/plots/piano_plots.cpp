#include "ui/plots/piano_plots.h"

#include "core/base/statistics.h"
#include "core/visit/music_summary.h"
#include "ui/models/curve_keeper.h"
#include "ui/style/display.h"

namespace railsback {

using Mark = Series::Mark;

Series PianoPlots::lineOf(const QString& name, Mark mark, Ink ink, const Curve& curve) {
    return {name, mark, ink, pointsOver(curve.compass(), [&](Key key) { return curve[key].value; })};
}

Series PianoPlots::targetsOf(const QString& name, const Chart& chart) {
    return {name, Mark::Bold, Ink::Accent,
            pointsOver(chart.rows.compass(), [&](Key key) { return chart.rows[key].targetOffset.value; })};
}

Series PianoPlots::pitchesAsFound(const Scale& scale, Hertz a4) {
    Series found{tr("As found"), Mark::Dots, Ink::Teal};
    for (const Key key : scale.compass().keys()) {
        if (const std::optional<HeardPitch>& heard = scale.keys[key].found) {
            const double offset = interval(equalTempered(key, a4), heard->pitch).value;
            found.points << QPointF(key.midi, offset);
            found.doubt << QPointF(offset - heard->uncertainty.value, offset + heard->uncertainty.value);
        }
    }
    return found;
}

QList<QPointF> PianoPlots::pointsOf(const Readings& readings, const Chart& chart) {
    return pointsOver(chart.rows.compass(), [&](Key key) {
        return readings.contains(key)
                   ? std::optional(interval(equalTempered(key, chart.a4), readings.at(key)).value)
                   : std::nullopt;
    });
}

PlotContent PianoPlots::stretch(const Survey& survey, const std::optional<Chart>& chart, Hertz a4) {
    const Compass compass = survey.scale.compass();
    PlotContent plot{.title = tr("Stretch"),
                     .x = Axis::ofKeys(compass),
                     .y = {tr("cents from\nequal temperament")},
                     .describe = describeKeyCents,
                     .placeholder = tr("Record a key to see the tuning curve.")};
    if (survey.scale.measuredCount() == 0 && !(chart && chart->pitchBy(&ChartRow::left))) {
        return plot;
    }
    // The y axis is fitted to the tuning and to most keys as found, but not to the reference curves, which rise
    // steeply in the treble.
    const Series found = pitchesAsFound(survey.scale, a4);
    std::vector<double> offsets(found.points.isEmpty() ? 1 : 0);
    std::ranges::transform(found.points, std::back_inserter(offsets), &QPointF::y);
    if (chart) {
        plot.series = {targetsOf(chart->typical ? tr("Typical curve") : tr("Tuning"), *chart)};
    }
    plot.fitY(std::min(-30.0, std::max(quantile(offsets, 0), quantile(offsets, 0.05) - 25)),
              std::max(30.0, std::min(quantile(offsets, 1), quantile(offsets, 0.95) + 25)));
    plot.series.insert(plot.series.begin(),
                       {lineOf(tr("Equal temperament"), Mark::Line, Ink::Muted, Curve(compass)),
                        lineOf(tr("6:3 octaves"), Mark::Dotted, Ink::Violet, survey.sixThree),
                        lineOf(tr("4:2 octaves"), Mark::Dashed, Ink::Blue, survey.fourTwo), found});
    if (chart && chart->nearBassLimit) {
        plot.annotations.push_back(
            {tr("stretch is at or near its limit at %1").arg(display::range(*chart->nearBassLimit)),
             chart->nearBassLimit->highest.midi + 0.5});
    }
    if (chart && chart->nearTrebleLimit) {
        plot.annotations.push_back({tr("stretch limit"), chart->nearTrebleLimit->lowest.midi - 0.5});
    }
    for (const QPointF& point : found.points) {
        if (point.y() < plot.y.from || point.y() > plot.y.to) {
            // A string beyond the view must not go unnoticed.
            const double edge =
                point.y() < plot.y.from ? plot.y.from : plot.y.to - 0.08 * (plot.y.to - plot.y.from);
            plot.annotations.push_back(
                {point.y() < plot.y.from ? QStringLiteral("↓") : QStringLiteral("↑"), point.x(), edge});
        }
    }
    return plot;
}

void PianoPlots::nameKeys(PlotContent& stretch, const std::vector<StrayKey>& keys, const Chart& chart) {
    constexpr std::size_t mostLabels = 6;
    for (const StrayKey& each : std::span(keys).first(std::min(keys.size(), mostLabels))) {
        stretch.annotations.push_back({display::key(each.key), static_cast<double>(each.key.midi),
                                       chart.rows[each.key].measuredOffset->value});
    }
}

PlotContent PianoPlots::result(const Scale& scale, const std::optional<Chart>& chart,
                               const Readings& readings) {
    PlotContent plot{.title = tr("Before and after"),
                     .x = Axis::ofKeys(scale.compass()),
                     .y = {tr("cents from\nequal temperament")},
                     .describe = describeKeyCents};
    if (chart) {
        plot.series = {pitchesAsFound(scale, chart->a4),
                       targetsOf(chart->typical ? tr("Typical curve") : tr("Target"), *chart),
                       {tr("As left"), Mark::Crosses, Ink::Text, pointsOf(readings, *chart)}};
        plot.fitY();
    }
    return plot;
}

PlotContent PianoPlots::inharmonicity(const Scale& scale) {
    PlotContent plot{.title = tr("Inharmonicity"),
                     .x = Axis::ofKeys(scale.compass()),
                     .y = {tr("inharmonicity (B)"), 1e-5, 0.1, Axis::Kind::Logarithmic},
                     .describe =
                         [](QPointF point) {
                             return display::key(keyAt(point.x())) + "   " +
                                    display::inharmonicity(Inharmonicity{point.y()});
                         },
                     .placeholder = scale.model.kind.harmonic ? tr("The notes have no inharmonicity.")
                                                              : tr("No key is recorded yet.")};
    if (scale.measuredCount() == 0 || scale.model.kind.harmonic) {
        return plot;
    }
    Series trend{tr("Trend"), Mark::Line, Ink::Blue};
    Series used{tr("Measured"), Mark::Dots, Ink::Accent};
    Series unsure{tr("Uncertain"), Mark::Rings, Ink::Muted};
    const auto add = [](Series& series, Key key, InharmonicityEstimate b) {
        series.points << QPointF(key.midi, b.value.value);
        series.doubt << QPointF(b.value.value * std::exp(-b.uncertainty),
                                b.value.value * std::exp(b.uncertainty));
    };
    for (const Key key : scale.compass().keys()) {
        add(trend, key, scale.model.trend[key]);
        if (const auto& measured = scale.keys[key].measurement; measured && measured->inharmonicity) {
            add(scale.keys[key].inharmonicityMeasured ? used : unsure, key,
                {*measured->inharmonicity, measured->inharmonicityUncertainty});
        }
    }
    plot.series = {trend, used};
    plot.fitY(1e-4, 1e-2);
    plot.series.insert(plot.series.begin() + 1, unsure);
    if (const std::optional<Key> last = scale.model.lastWoundKey) {
        plot.annotations.push_back({tr("wound strings up to %1").arg(display::key(*last)), last->midi + 0.5});
    }
    return plot;
}

PlotContent PianoPlots::spectrum(Key key, const Spectrum& spectrum, const Measurement& measurement) {
    const std::vector<Partial>& partials = measurement.partials;
    const Hertz spacing = measurement.firstPartial;
    const double loudest =
        *std::max_element(spectrum.power.begin() + spectrum.binAt(spacing * 0.8), spectrum.power.end());
    const auto levelAt = [&](int bin) { return powerLevel(spectrum.power[bin] / loudest).value; };
    PlotContent plot{
        .title = tr("Spectrum of %1").arg(display::key(key)),
        .x = {tr("Hz"), 0,
              (partials[std::min<std::size_t>(11, partials.size() - 1)].frequency + spacing * 0.6).value},
        .y = {tr("dB"), -90, 18},
        .describe = [](QPointF point) {
            return tr("%1   %2 dB").arg(display::frequency(Hertz{point.x()}), display::number(point.y(), 0));
        }};
    Series trace{tr("Sound"), Mark::Line, Ink::Blue};
    for (int bin = 1; bin <= spectrum.binAt(partials.back().frequency + spacing * 3); ++bin) {
        trace.points << QPointF((spectrum.binWidth * bin).value, levelAt(bin));
    }
    Series marks{tr("Partials"), Mark::Dots, Ink::Accent};
    for (const Partial& partial : partials) {
        double level = -300;
        for (int bin = spectrum.binAt(partial.frequency - spacing / 50);
             bin <= spectrum.binAt(partial.frequency + spacing / 50); ++bin) {
            level = std::max(level, levelAt(bin));
        }
        marks.points << QPointF(partial.frequency.value, level);
        plot.annotations.push_back({QString::number(partial.number), partial.frequency.value, level});
    }
    plot.series = {trace, marks};
    return plot;
}

PlotContent PianoPlots::entropy(const QList<QPointF>& trace) {
    PlotContent plot{.title = tr("Entropy"),
                     .x = {tr("random moves"), 0, trace.isEmpty() ? 1 : std::max(100.0, trace.back().x())},
                     .y = {tr("entropy (nats)")},
                     .describe = [](QPointF point) { return display::number(point.y(), 4); },
                     .placeholder = tr("Press Optimise to watch\nthe entropy fall.")};
    if (!trace.isEmpty()) {
        plot.series = {{display::number(trace.back().y(), 4), Mark::Line, Ink::Accent, trace}};
        plot.fitY();
    }
    return plot;
}

} // namespace railsback
