#include "core/words/text.h"

// The warnings about a chart or a pitch raise. The names of values are in text.cpp.

namespace railsback {

QStringList Text::risksIn(const PitchAdvice& advice) {
    QStringList risks;
    if (!advice.atRisk.empty()) {
        const QString where = advice.atRisk.size() > 3
                                  ? of(Compass{advice.atRisk.front().lowest, advice.atRisk.back().highest})
                                  : of(advice.atRisk);
        risks << (advice.kind == InstrumentKind::Harpsichord
                      ? tr("Strings may break at %1. Make sure that the instrument was built for this pitch.")
                      : tr("Strings may break at %1. On old or rusty wire, cap the overpull at 10 cents or "
                           "choose "
                           "a lower "
                           "pitch."))
                     .arg(where);
    }
    if (advice.kind == InstrumentKind::Harpsichord) {
        risks << noOverpull();
    } else if (advice.kind == InstrumentKind::Fortepiano) {
        risks << tr("The usual overpull is meant for a modern piano. A fortepiano's wire is weaker, so keep "
                    "the overpull caps low.");
    }
    if (advice.cappedKeys > 0) {
        risks << tr("Keys whose overpull is capped: %1. They will settle short of their targets.")
                     .arg(advice.cappedKeys);
    }
    return risks;
}

QString Text::noOverpull() {
    return tr("A harpsichord gets no overpull. Bring each key to its target, and go round again.");
}

QString Text::doubtAbout(const KnownKind& kind) {
    const bool measuresAsHarpsichord = kind.suggested == InstrumentKind::Harpsichord;
    if (!kind.suggested || (kind.given && kind.isHarpsichord() == measuresAsHarpsichord)) {
        return {};
    }
    if (!kind.given) {
        return measuresAsHarpsichord
                   ? tr("The strings measure like a harpsichord's, so the instrument is tuned as one: with "
                        "pure octaves by "
                        "default, "
                        "and no overpull. Set the kind of instrument to confirm or change that.")
                   : QString();
    }
    return measuresAsHarpsichord
               ? tr("The strings measure like a harpsichord's, but the instrument is tuned as a piano. "
                    "Check the kind of instrument.")
               : tr("The instrument is tuned as a harpsichord, but its strings measure like a piano's. "
                    "Check the kind of instrument.");
}

QString Text::typicalCurve() {
    return tr("The targets are those of a typical piano. They are not yet based on this piano's own strings.");
}

QStringList Text::warningsFor(const Chart& chart, const TuningSettings& settings) {
    QStringList warnings;
    const std::optional<Hertz> found = chart.tuningHasBegun ? std::nullopt : chart.pitchBy(&ChartRow::standing);
    if (chart.kind.harmonic) {
        warnings
            << tr("The notes have no inharmonicity, like those of an electric piano with reeds or tines.") +
                   ' ' +
                   (chart.unstretched
                        ? tr("The curve therefore has no stretch, whatever the method and the style.")
                        : tr("They need no stretch, but this curve has some. Optimise it again."));
    }
    if (settings.method.kind == Method::Kind::PaperEntropy && !chart.unstretched) {
        warnings << tr("The method of the 2012 paper is only for teaching: on real pianos it can leave keys "
                       "tens of cents off. Do not tune from it.");
    }
    if (settings.method.kind == Method::Kind::Entropy && settings.variant != EntropyVariant{}) {
        warnings << tr("This tuning uses a variant of the entropy method that is meant for study.");
    }
    if (const QString doubt = doubtAbout(chart.kind); !doubt.isEmpty()) {
        warnings << doubt;
    }
    if (chart.harpsichordOctaves && settings.style != Style{}) {
        warnings << tr(
            "A harpsichord gets pure octaves, so the style has no effect. For wider octaves, choose an "
            "octave type as the method.");
    }
    if (chart.typical) {
        warnings << typicalCurve();
    } else if (!chart.guessed.empty()) {
        warnings << tr("No recorded key is near %1, so the targets there are guesses from a typical piano. "
                       "Record a key in every octave.")
                        .arg(of(chart.guessed));
    }
    if (const Cents rise = settings.correctTension || !found ? Cents{} : interval(*found, settings.a4);
        rise > Cents{50}) {
        // The warning that can save a string comes first.
        warnings.prepend(
            tr("The piano stands %1 cents below the concert pitch. Pulling it up that far can break strings, "
               "and lowers their inharmonicity by %2 %. Raise it in rough passes.")
                .arg(rise.value, 0, 'f', 0)
                .arg(100 * (1 - frequencyRatio(rise * -2)), 0, 'f', 0));
    } else if (rise < Cents{-50}) {
        warnings << tr("The piano stands %1 cents above the concert pitch. Lower it in a rough pass, then "
                       "record it again.")
                        .arg(-rise.value, 0, 'f', 0);
    }
    return warnings;
}

} // namespace railsback
