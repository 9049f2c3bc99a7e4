#include "ui/tune/pitch_raise_panel.h"

#include "core/formats/text.h"
#include "core/formats/visit_text.h"
#include "core/visit/passes.h"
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
    if (chart) {
        addOverpull(*chart, bench.document.settings().overpullRules, bench.curves.scale().model);
    }
    return chart;
}

QString adviceOn(const Chart& chart, const PitchAdvice& advice) {
    const std::optional<Hertz> found = chart.pitchBy(&ChartRow::measured);
    if (!chart.pinsTurned) {
        return VisitText::of(advice);
    }
    const QString asFound = found ? VisitText::flatness(interval(*found, chart.a4)) : QString();
    const QString since = advice.flatness ? VisitText::flatness(*advice.flatness) : asFound;
    return (found ? PitchRaisePanel::tr("The piano was found %1.").arg(asFound)
                  : PitchRaisePanel::tr("No key was heard before the pins were turned.")) +
           (since != asFound ? ' ' + PitchRaisePanel::tr("This pass found it %1.").arg(since) : QString());
}

PlotContent overpullPlot(const std::optional<Chart>& chart) {
    PlotContent plot{.title = PitchRaisePanel::tr("Overpull"),
                     .y = {PitchRaisePanel::tr("cents")},
                     .describe = describeKeyCents};
    plot.placeholder = PitchRaisePanel::tr("The overpull appears with the first key.");
    if (chart && chart->pitchBy(&ChartRow::standing)) {
        const Compass compass = chart->rows.compass();
        const auto overpull = [&](bool cappedOnly) {
            return pointsOver(compass, [&](Key key) {
                return !cappedOnly || chart->rows[key].overpullCapped
                           ? std::optional(chart->rows[key].overpull->value)
                           : std::nullopt;
            });
        };
        plot.x = Axis::ofKeys(compass);
        plot.series = {
            {PitchRaisePanel::tr("Capped"), Series::Mark::Crosses, Ink::Bad, overpull(true)},
            {PitchRaisePanel::tr("Above the target"), Series::Mark::Line, Ink::Accent, overpull(false)}};
        plot.fitY(0, 3);
    }
    return plot;
}

} // namespace

PitchRaisePanel::PitchRaisePanel(Bench& bench) {
    QLabel* advice = parts::paragraph();
    QLabel* risk = parts::paragraph({}, "doubt");
    auto* rough = new QCheckBox(tr("Overpull in this rough pass"));
    auto* tension = new QCheckBox(tr("Correct B for the new tension"));
    connect(rough, &QCheckBox::clicked, this, [&bench](bool on) {
        bench.document.changeSettings(tr("Change the overpull"),
                                      [on](TuningSettings& settings) { settings.overpull = on; });
    });
    connect(tension, &QCheckBox::clicked, this, [&bench](bool on) {
        bench.document.changeSettings(tr("Correct B"),
                                      [on](TuningSettings& settings) { settings.correctTension = on; });
    });

    auto* rules = new QGridLayout;
    const auto add = [&](const QString& name, double most, const QString& unit, const SettingOf& setting) {
        const int index = rules->count() / 2;
        rules->addWidget(parts::label(name, "muted"), index % 2, index / 2 * 2, Qt::AlignRight);
        rules->addWidget(settingBox(bench.document, name, 0, most, 0, unit, setting), index % 2,
                         index / 2 * 2 + 1);
    };
    add(tr("Wound"), 60, "%", [](TuningSettings& s) -> double& { return s.overpullRules.woundPercent; });
    add(tr("Plain"), 60, "%", [](TuningSettings& s) -> double& { return s.overpullRules.plainPercent; });
    add(tr("Treble"), 60, "%", [](TuningSettings& s) -> double& { return s.overpullRules.treblePercent; });
    add(tr("Lowering"), 60, "%", [](TuningSettings& s) -> double& { return s.overpullRules.loweringPercent; });
    add(tr("Cap, wound"), 50, tr("cents"),
        [](TuningSettings& s) -> double& { return s.overpullRules.woundCap.value; });
    add(tr("Cap, plain"), 50, tr("cents"),
        [](TuningSettings& s) -> double& { return s.overpullRules.plainCap.value; });

    Plot* plot = livePlot("overpull", bench, [&bench] { return overpullPlot(roughChart(bench)); });
    plot->follow(bench.selection);
    setLayout(parts::column(
        {parts::panel(parts::column({advice, risk, parts::row({rough, tension}), rules})), {plot, 1}}));
    onEveryChange(this, bench, [=, &bench] {
        const std::optional<Chart> chart = roughChart(bench);
        const PitchAdvice found = chart ? adviseOnPitch(*chart) : PitchAdvice{};
        advice->setText(chart ? adviceOn(*chart, found) : QString());
        risk->setText(Text::risksIn(found).join(' '));
        risk->setVisible(!risk->text().isEmpty());
        rough->setEnabled(passKindOf(bench.document.session()) == Pass::Kind::Rough);
        rough->setChecked(bench.document.settings().overpull);
        tension->setChecked(bench.document.settings().correctTension);
    });
}

} // namespace railsback
