#include "ui/tune/target_facts.h"

#include "core/audio/calibration.h"
#include "core/words/note_names.h"
#include "core/words/text.h"
#include "ui/style/display.h"

#include <QLocale>

namespace railsback {

QList<Strobe::Fact> targetFacts(const Bench& bench, std::optional<Cents> overpull) {
    const std::optional<Chart>& chart = bench.curves.chart();
    const Key key = bench.selection.key();
    if (!chart || !chart->rows.compass().contains(key)) {
        return {};
    }
    ChartRow row = chart->rows[key];
    if (overpull && chart->overpull) {
        row.overpull = overpull;
        row.overpullCapped = chart->overpull->isCapped(key, *overpull);
    }
    const Temperament& temperament = bench.document.settings().temperament;
    const auto inCents = [](Cents offset, int decimals = 1) {
        return Strobe::tr("%1 cents").arg(display::offset(offset, decimals));
    };
    QList<Strobe::Fact> facts{{chart->typical ? Strobe::tr("Target, typical curve")
                               : bench.curves.aimedScale().keys[key].measurement
                                   ? Strobe::tr("Target")
                                   : Strobe::tr("Target, estimated"),
                               inCents(row.targetOffset), chart->typical}};
    if (row.overpull) {
        facts << Strobe::Fact{.name =
                                  row.overpullCapped ? Strobe::tr("Overpull, capped") : Strobe::tr("Overpull"),
                              .value = row.overpull == Cents{} ? Strobe::tr("none") : inCents(*row.overpull),
                              .unusual = true};
    }
    facts << Strobe::Fact{Strobe::tr("Partial %1").arg(row.partial),
                          display::frequency(row.partialTarget * (row.aim() / row.target))}
          << Strobe::Fact{Strobe::tr("Concert pitch"),
                          pitchClassNameOf(keys::A4) + QLocale().toString(chart->a4.value, 'g', 6),
                          chart->a4 != standardPitch}
          << Strobe::Fact{Strobe::tr("Temperament"), Text::of(temperament),
                          temperament.degrees != Temperament{}.degrees};
    if (const Cents clock = clockErrorOf(Stream::Direction::Input, bench.devices.input()); clock != Cents{}) {
        facts << Strobe::Fact{.name = Strobe::tr("Calibration"), .value = inCents(clock, 2), .unusual = true};
    }
    return facts;
}

} // namespace railsback
