#include "ui/tune/pitch_raise_panel.h"

#include "core/visit/passes.h"
#include "core/words/text.h"
#include "core/words/visit_text.h"
#include "ui/views/live_plots.h"
#include "ui/widgets/parts.h"
#include "ui/widgets/setting_fields.h"

#include <QCheckBox>
#include <QGridLayout>

namespace railsback {

namespace {

/// With the overpull that a rough pass would have, whether or not this is one.
std::optional<Chart> roughChart(Bench& bench) {
    std::optional<Chart> chart = bench.curves.chart();
    if (chart && !bench.document.settings().overpull) {
        addOverpull(*chart, {bench.document.settings().overpullRules, bench.curves.scale().model});
    }
    return chart;
}

QString adviceOn(const Chart& chart, const PitchAdvice& advice) {
    const std::optional<Hertz> found = chart.pitchBy(&ChartRow::measured);
    if (!chart.tuningHasBegun) {
        return VisitText::of(advice);
    }
    const QString asFound = found ? VisitText::flatness(interval(*found, chart.a4)) : QString();
    const QString since = advice.flatness ? VisitText::flatness(*advice.flatness) : asFound;
    return (found ? PitchRaisePanel::tr("The piano was found %1.").arg(asFound)
                  : PitchRaisePanel::tr("The piano's pitch as found is not known, because no key was played "
                                        "before tuning began.")) +
           (since != asFound ? ' ' + PitchRaisePanel::tr("At the start of this pass it was %1.").arg(since)
                             : QString());
}

PlotContent overpullPlot(const std::optional<Chart>& chart) {
    PlotContent plot{.title = PitchRaisePanel::tr("Overpull"),
                     .y = {PitchRaisePanel::tr("cents")},
                     .describe = describeKeyCents};
    plot.placeholder = PitchRaisePanel::tr("Play a key to see the overpull.");
    if (chart && chart->pitchBy(&ChartRow::standing)) {
        const Compass compass = chart->rows.compass();
        plot.x = Axis::ofKeys(compass);
        const auto overpull = [&](Key key) { return chart->rows[key].overpull->value; };
        const auto capped = [&](Key key) {
            return chart->rows[key].overpullCapped ? std::optional(overpull(key)) : std::nullopt;
        };
        plot.series = {{PitchRaisePanel::tr("Limited by the cap"), Series::Mark::Crosses, Ink::Bad,
                        pointsOver(compass, capped)},
                       {PitchRaisePanel::tr("Above the target"), Series::Mark::Line, Ink::Accent,
                        pointsOver(compass, overpull)}};
        plot.fitY(0, 3);
    }
    return plot;
}

} // namespace

PitchRaisePanel::PitchRaisePanel(Bench& bench) {
    QLabel* advice = parts::paragraph();
    QLabel* risk = parts::paragraph({}, "doubt");
    auto* rough = new QCheckBox(tr("Overpull in this rough pass"));
    auto* tension = new QCheckBox(tr("Allow for the change in inharmonicity"));
    tension->setToolTip(tr("Pulling a string up lowers its inharmonicity. With this ticked, the curve is "
                           "computed for the strings as they will be at pitch."));
    connect(rough, &QCheckBox::clicked, this, [&bench](bool on) {
        bench.document.changeSettings(tr("Change the overpull"),
                                      [on](TuningSettings& settings) { settings.overpull = on; });
    });
    connect(tension, &QCheckBox::clicked, this, [&bench](bool on) {
        bench.document.changeSettings(tr("Allow for the change in inharmonicity"),
                                      [on](TuningSettings& settings) { settings.correctTension = on; });
    });

    auto* rules = new QGridLayout;
    const auto add = [&](const QString& name, double most, const QString& unit, const SettingOf& setting) {
        constexpr int rows = 3;
        const int index = rules->count() / 2;
        QDoubleSpinBox* box = settingBox(bench.document, name, 0, most, 0, unit, setting);
        box->setToolTip(unit == "%" ? tr("How far to pull past the target, as a share of how far off pitch "
                                         "that part of the piano is")
                                    : tr("The overpull never exceeds this, to protect the strings"));
        rules->addWidget(parts::label(name, "muted"), index % rows, index / rows * 2, Qt::AlignRight);
        rules->addWidget(box, index % rows, index / rows * 2 + 1);
    };
    add(tr("Overpull, wound strings"), mostOverpullPercent, "%",
        [](TuningSettings& s) -> double& { return s.overpullRules.woundPercent; });
    add(tr("Overpull, plain wire"), mostOverpullPercent, "%",
        [](TuningSettings& s) -> double& { return s.overpullRules.plainPercent; });
    add(tr("Overpull, high treble"), mostOverpullPercent, "%",
        [](TuningSettings& s) -> double& { return s.overpullRules.treblePercent; });
    add(tr("Overshoot when lowering"), mostOverpullPercent, "%",
        [](TuningSettings& s) -> double& { return s.overpullRules.loweringPercent; });
    add(tr("Cap, wound strings"), 50, tr("cents"),
        [](TuningSettings& s) -> double& { return s.overpullRules.woundCap.value; });
    add(tr("Cap, plain wire"), 50, tr("cents"),
        [](TuningSettings& s) -> double& { return s.overpullRules.plainCap.value; });

    Plot* plot = livePlot("overpull", bench, [&bench] { return overpullPlot(roughChart(bench)); });
    plot->follow(bench.selection);
    setLayout(parts::column(
        {parts::panel(parts::column({advice, risk, parts::row({rough, tension}), rules})), {plot, 1}}));
    onEveryChange(this, bench, [=, &bench] {
        const std::optional<Chart> chart = roughChart(bench);
        const PitchAdvice found = chart ? adviseOnPitch(*chart) : PitchAdvice{};
        advice->setText(chart ? adviceOn(*chart, adviseOnPitch(*bench.curves.chart())) : QString());
        risk->setText(Text::risksIn(found).join(' '));
        risk->setVisible(!risk->text().isEmpty());
        rough->setEnabled(passKindOf(bench.document.visit()) == Pass::Kind::Rough);
        rough->setChecked(bench.document.settings().overpull);
        tension->setChecked(bench.document.settings().correctTension);
    });
}

} // namespace railsback
