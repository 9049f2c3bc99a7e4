#include "core/from_music/key_proof.h"

#include "core/base/statistics.h"

namespace railsback {

namespace {

// The constants here are empirical, from music played on four recordings of three pianos, with and without
// pedal.

/// Two partials always fit a string exactly, so they prove nothing.
constexpr std::size_t fewestPartials = 3;
constexpr double leastCoverage = 0.45;
/// A key below a chord has many of the chord's partials, but few that are neither even nor multiples of three.
constexpr double leastOwnCoverage = 0.35;
constexpr double mostInharmonicityUncertainty = 0.12;
/// The limit up to C5. It doubles from there to F#6.
constexpr Cents mostPitchUncertainty{1.8};
/// The log-likelihood that a key's clear blows must add up to.
constexpr double leastClearEvidence = 8;
/// The same for a key with only one blow.
constexpr double leastEvidenceOfOneBlow = 15;
/// The same for a key with only one partial apart from a lower key's, since that lower key may have gone
/// unnoticed in a chord.
constexpr double leastEvidenceOfOneDistinctPartial = 20;
/// One clear blow must reach this alone. Many faint blows prove nothing: the same chance match recurs whenever
/// the same chord does.
constexpr double leastBestEvidence = 6;
constexpr Cents samePartialWithin{6};
/// A voice or a bow does not return to the same pitch.
constexpr Cents mostScatter{4};
/// How far ln B may lie from a typical piano's, in standard deviations.
constexpr double furthestFromTypical = 2.7;
/// How far ln B may lie from its neighbours', on the side that agrees better.
constexpr double furthestFromNeighbours = 0.3;
constexpr int neighbourReach = 6;
constexpr std::size_t neighboursCompared = 3;
/// Every second or third partial of a key also fits a string, which has a higher B than the real key at that
/// pitch. A key is suspected of being such a fit if its ln B lies this far above its nearest neighbours', and
/// its pitch within `suspectPitchWithin` of the lower key's partial.
constexpr double suspectStiffness = 0.2;
constexpr std::size_t nearestNeighbours = 5;
constexpr Cents suspectPitchWithin{12};
/// Another instrument plays too if this many notes, and this share of all, have this many partials and a far
/// lower B than a piano's.
constexpr int notesOfAnotherInstrument = 2;
constexpr double shareOfAnotherInstrument = 0.05;
constexpr std::size_t partialsOfAnotherInstrument = 5;
/// The stricter limits for a key in an ensemble, that is, when another instrument plays too.
constexpr double leastCoverageInEnsemble = 0.6;
constexpr Cents furthestPitchInEnsemble{8};
constexpr double mostInharmonicityUncertaintyInEnsemble = 0.04;
constexpr int distinctPartialsInEnsemble = 4;
/// In a register that only the other instrument plays, one of its notes now and then passes for a piano's, but
/// the notes around it do not. So a key needs this many proven keys within this many semitones.
constexpr int fewestNeighboursInEnsemble = 2;
constexpr int neighbourReachInEnsemble = 4;

/// A fit's own uncertainty is scaled by how badly its partials follow the law, and how badly they do on the
/// whole piano, as where the unisons are out. With these factors about 19 errors in 20 are within two
/// deviations.
constexpr double uncertaintyPerOwnMisfit = 1.6;
constexpr double uncertaintyPerUsualMisfit = 2.4;
/// A string sounds sharp just after the blow, which is the only part of a note that is measured in music.
constexpr Cents attackUncertainty{0.3};
constexpr double leastInharmonicityUncertainty = 0.005;

bool hasEnoughPartials(const KeyFit& fit) {
    return fit.measurement.partials.size() >= fewestPartials && fit.coverage > leastCoverage &&
           fit.ownCoverage > leastOwnCoverage;
}

double clearEvidenceOf(std::span<const KeyBlow> blows) {
    double sum = 0;
    for (const KeyBlow& blow : blows) {
        sum += blow.clear ? blow.evidence : 0;
    }
    return sum;
}

/// Which partial of a key lies that many semitones above it.
int partialAt(int semitones) {
    return static_cast<int>(std::lround(std::exp2(semitones / 12.0)));
}

/// The fewest of the key's partials that lie on none of a lower key's, over the keys that could hide it.
int distinctPartialsOf(Key key, const KeyFits& fits) {
    const std::vector<Partial>& partials = fits[key]->measurement.partials;
    auto fewest = std::ssize(partials);
    for (const int below : hidingIntervals) {
        if (!fits.compass().contains(key - below) || !fits[key - below] ||
            !hasEnoughPartials(*fits[key - below])) {
            continue;
        }
        const Measurement& lower = fits[key - below]->measurement;
        const int multiple = partialAt(below);
        fewest = std::min(fewest, std::ranges::count_if(partials, [&](const Partial& partial) {
                              const int number = partial.number * multiple;
                              const Hertz theirs =
                                  lower.partial(number) != nullptr
                                      ? lower.partial(number)->frequency
                                      : StiffString{lower.firstPartial, *lower.inharmonicity}.partial(number);
                              return abs(interval(theirs, partial.frequency)) > samePartialWithin;
                          }));
    }
    return static_cast<int>(fewest);
}

double deviationOf(const Measurement& measured, const KeyGuess& guess) {
    return std::log(*measured.inharmonicity / guess.string.inharmonicity);
}

/// Whether the key's B differs from its neighbours' on both sides. B jumps at the bass break, but there the
/// neighbours on one side agree.
bool differsFromNeighbours(Key key, const Measurements& proven, const KeyGuesses& typical) {
    const double own = deviationOf(*proven[key], typical[key]);
    std::optional<double> nearest;
    for (const int side : {-1, 1}) {
        std::vector<double> distances;
        for (int step = 1; step <= neighbourReach && distances.size() < neighboursCompared; ++step) {
            if (const Key other = key + side * step; proven.compass().contains(other) && proven[other]) {
                distances.push_back(std::abs(own - deviationOf(*proven[other], typical[other])));
            }
        }
        if (!distances.empty()) {
            nearest = std::min(median(distances), nearest.value_or(INFINITY));
        }
    }
    return nearest > furthestFromNeighbours + proven[key]->inharmonicityUncertainty;
}

/// Whether its B is more like that of a lower key's partials than like its neighbours'.
bool resemblesALowerKey(Key key, const Measurements& proven, const KeyEvidence& evidence) {
    std::vector<double> usual;
    for (int step = 1; step < proven.compass().size() && usual.size() < nearestNeighbours; ++step) {
        for (const Key other : {key - step, key + step}) {
            if (proven.compass().contains(other) && proven[other]) {
                usual.push_back(deviationOf(*proven[other], evidence.typical[other]));
            }
        }
    }
    const Measurement& own = *proven[key];
    const double excess = usual.empty() ? 0 : deviationOf(own, evidence.typical[key]) - median(usual);
    return excess > suspectStiffness && std::ranges::any_of(hidingIntervals, [&](int below) {
               if (!proven.compass().contains(key - below) || !evidence.fits[key - below] ||
                   !hasEnoughPartials(*evidence.fits[key - below])) {
                   return false;
               }
               const Measurement& lower = evidence.fits[key - below]->measurement;
               const int number = partialAt(below);
               const Hertz pitch = StiffString{lower.firstPartial, *lower.inharmonicity}.partial(number);
               return abs(interval(pitch, own.firstPartial)) < suspectPitchWithin &&
                      std::abs(std::log(*own.inharmonicity / (*lower.inharmonicity * square(number)))) < excess;
           });
}

bool hasAPianosInharmonicity(const KeyFit& fit, const KeyGuess& typical) {
    return std::abs(deviationOf(fit.measurement, typical)) <
           furthestFromTypical * typical.inharmonicityUncertainty;
}

bool isPrecise(Key key, const KeyFit& fit) {
    const Cents mostUncertainty =
        mostPitchUncertainty * (1 + ramp(key.midi, keys::C6.midi - 12, keys::C6.midi + 6));
    return fit.measurement.inharmonicityUncertainty < mostInharmonicityUncertainty &&
           fit.measurement.pitchUncertainty < mostUncertainty && fit.scatter < mostScatter;
}

/// The further tests for a key when another instrument plays, whose notes may pass for a piano's.
bool passesEnsembleTests(Key key, const KeyEvidence& evidence) {
    const KeyFit& fit = *evidence.fits[key];
    return fit.coverage > leastCoverageInEnsemble &&
           fit.measurement.inharmonicityUncertainty < mostInharmonicityUncertaintyInEnsemble &&
           distinctPartialsOf(key, evidence.fits) >= distinctPartialsInEnsemble &&
           abs(interval(evidence.expected[key].string.firstPartial, fit.measurement.firstPartial)) <
               furthestPitchInEnsemble;
}

bool lacksNeighbours(Key key, const Measurements& proven) {
    const std::vector<Key> near =
        Compass{key - neighbourReachInEnsemble, key + neighbourReachInEnsemble}.keys();
    return std::ranges::count_if(near, [&](Key other) {
               return other != key && proven.compass().contains(other) && proven[other];
           }) < fewestNeighboursInEnsemble;
}

} // namespace

bool isSurelyPlayed(const KeyFit& fit, std::span<const KeyBlow> blows) {
    const bool hasGoodBlow = std::ranges::any_of(
        blows, [](const KeyBlow& blow) { return blow.clear && blow.evidence >= leastBestEvidence; });
    return hasEnoughPartials(fit) && hasGoodBlow &&
           clearEvidenceOf(blows) >= (blows.size() > 1 ? leastClearEvidence : leastEvidenceOfOneBlow);
}

bool isPromising(Key key, const KeyEvidence& evidence) {
    const KeyFit& fit = *evidence.fits[key];
    const KeyGuess& expected = evidence.expected[key];
    return distinctPartialsOf(key, evidence.fits) > 0 &&
           (isSurelyPlayed(fit, evidence.blows[key]) ||
            (fit.coverage > leastOwnCoverage &&
             std::abs(deviationOf(fit.measurement, expected)) < 2 * expected.inharmonicityUncertainty));
}

bool hasOtherInstrument(const KeyEvidence& evidence) {
    int played = 0;
    int others = 0;
    for (const Key key : evidence.fits.compass().keys()) {
        if (const std::optional<KeyFit>& fit = evidence.fits[key];
            fit && isSurelyPlayed(*fit, evidence.blows[key])) {
            const KeyGuess& typical = evidence.typical[key];
            const bool tooHarmonic =
                deviationOf(fit->measurement, typical) < 0 && !hasAPianosInharmonicity(*fit, typical);
            ++played;
            others += tooHarmonic && fit->measurement.partials.size() >= partialsOfAnotherInstrument ? 1 : 0;
        }
    }
    return others >= notesOfAnotherInstrument && others >= shareOfAnotherInstrument * played;
}

Measurements provenKeys(const KeyEvidence& evidence) {
    const Compass compass = evidence.fits.compass();
    const bool inEnsemble = hasOtherInstrument(evidence);
    Measurements proven(compass);
    for (const Key key : compass.keys()) {
        const std::optional<KeyFit>& fit = evidence.fits[key];
        if (!fit || !isSurelyPlayed(*fit, evidence.blows[key]) || !isPrecise(key, *fit) ||
            !hasAPianosInharmonicity(*fit, evidence.typical[key]) ||
            (inEnsemble && !passesEnsembleTests(key, evidence))) {
            continue;
        }
        const int distinct = distinctPartialsOf(key, evidence.fits);
        if (distinct > 1 ||
            (distinct == 1 && clearEvidenceOf(evidence.blows[key]) >= leastEvidenceOfOneDistinctPartial)) {
            proven[key] = fit->measurement;
        }
    }
    Measurements agreeing = proven;
    for (const Key key : compass.keys()) {
        if (proven[key] &&
            (differsFromNeighbours(key, proven, evidence.typical) ||
             resemblesALowerKey(key, proven, evidence) || (inEnsemble && lacksNeighbours(key, proven)))) {
            agreeing[key].reset();
        }
    }
    return agreeing;
}

Measurements withWidenedUncertainties(Measurements proven, const KeyEvidence& evidence) {
    std::vector<Key> keys = proven.compass().keys();
    std::erase_if(keys, [&](Key key) { return !proven[key]; });
    std::vector<double> misfits;
    std::ranges::transform(keys, std::back_inserter(misfits),
                           [&](Key key) { return evidence.fits[key]->misfit; });
    const double usualMisfit = misfits.empty() ? 0 : median(misfits);
    for (const Key key : keys) {
        const auto clearBlows =
            static_cast<double>(std::ranges::count(evidence.blows[key], true, &KeyBlow::clear));
        const double factor = std::hypot(uncertaintyPerOwnMisfit * evidence.fits[key]->misfit,
                                         uncertaintyPerUsualMisfit * usualMisfit, 1 / std::sqrt(clearBlows));
        Measurement& measured = *proven[key];
        measured.pitchUncertainty.value =
            std::hypot(factor * measured.pitchUncertainty.value, attackUncertainty.value);
        measured.inharmonicityUncertainty =
            std::hypot(factor * measured.inharmonicityUncertainty, leastInharmonicityUncertainty);
    }
    return proven;
}

} // namespace railsback
