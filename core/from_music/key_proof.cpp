#include "core/from_music/key_proof.h"

#include "core/base/statistics.h"

namespace railsback {

namespace {

/// Two partials always fit a string exactly, so they prove nothing.
constexpr std::size_t fewestPartials = 3;

/// A fit's own uncertainty is scaled by how badly its partials follow the law, and how badly they do on the
/// whole piano, as where the unisons are out. With these factors about 19 errors in 20 are within two
/// deviations.
constexpr double uncertaintyPerOwnMisfit = 1.6;
constexpr double uncertaintyPerUsualMisfit = 2.4;
/// A string sounds sharp just after the blow, which is the only part of a note that is measured in music.
constexpr Cents attackUncertainty{0.3};
constexpr double leastInharmonicityUncertainty = 0.005;

bool hasEnoughCoverage(const KeyFit& fit, const ProofLimits& limits) {
    return std::min(fit.coverage, fit.ownCoverage) > limits.leastCoverage;
}

bool hasEnoughPartials(Key key, const KeyEvidence& evidence) {
    const std::optional<KeyFit>& fit = evidence.fits[key];
    return fit && fit->measurement.partials.size() >= fewestPartials &&
           hasEnoughCoverage(*fit, evidence.limits);
}

double clearBlowsIn(std::span<const KeyBlow> blows) {
    return static_cast<double>(std::ranges::count(blows, true, &KeyBlow::clear));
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

/// The keys below it that seem to have been played, and whose partials would include its own.
std::vector<Key> keysHiding(Key key, const KeyEvidence& evidence) {
    std::vector<Key> hiding;
    for (const int below : hidingIntervals) {
        if (evidence.fits.compass().contains(key - below) && hasEnoughPartials(key - below, evidence)) {
            hiding.push_back(key - below);
        }
    }
    return hiding;
}

/// How many of the key's partials lie on none of the lower key's.
std::ptrdiff_t distinctPartialsOf(Key key, Key below, const KeyEvidence& evidence) {
    const Measurement& lower = evidence.fits[below]->measurement;
    return std::ranges::count_if(evidence.fits[key]->measurement.partials, [&](const Partial& partial) {
        const int number = partial.number * partialAt(key - below);
        const Hertz theirs = lower.partial(number) != nullptr
                                 ? lower.partial(number)->frequency
                                 : StiffString{lower.firstPartial, *lower.inharmonicity}.partial(number);
        return abs(interval(theirs, partial.frequency)) > evidence.limits.samePartialWithin;
    });
}

/// Whether the key is more than the partials of a lower key that went unnoticed in some chords. Its own
/// partials can show that. But the few of a soft note all lie on those of a well-tuned octave below, and then
/// it must have sounded alone too often for that.
bool standsApart(Key key, const KeyEvidence& evidence) {
    return std::ranges::all_of(keysHiding(key, evidence), [&](Key lower) {
        const double missed =
            evidence.limits.mostMissedPerBlow * static_cast<double>(evidence.blows[lower].size());
        return distinctPartialsOf(key, lower, evidence) > 0 || clearBlowsIn(evidence.blows[key]) > missed;
    });
}

double deviationOf(const Measurement& measured, const KeyGuess& guess) {
    return std::log(*measured.inharmonicity / guess.string.inharmonicity);
}

/// The other proven keys within that many semitones.
std::vector<Key> provenNear(Key key, const Measurements& proven, int reach) {
    std::vector<Key> near = Compass{key - reach, key + reach}.keys();
    std::erase_if(
        near, [&](Key other) { return other == key || !proven.compass().contains(other) || !proven[other]; });
    return near;
}

/// Whether the key has proven neighbours, and its B differs from that of each by more than makes of piano
/// differ at that key. One that agrees is enough, since B jumps at the bass break and where the wire changes.
bool differsFromNeighbours(Key key, const Measurements& proven, const KeyEvidence& evidence) {
    const std::vector<Key> near = provenNear(key, proven, evidence.limits.neighbourReach);
    return !near.empty() && std::ranges::all_of(near, [&](Key other) {
        const double apart = deviationOf(*proven[key], evidence.typical[key]) -
                             deviationOf(*proven[other], evidence.typical[other]);
        return std::abs(apart) >
               evidence.typical[key].inharmonicityUncertainty +
                   std::hypot(proven[key]->inharmonicityUncertainty, proven[other]->inharmonicityUncertainty);
    });
}

/// Whether its B is more like that of a lower key's partials than like its neighbours'.
bool resemblesALowerKey(Key key, const Measurements& proven, const KeyEvidence& evidence) {
    std::vector<double> usual;
    for (int step = 1; step < proven.compass().size() && usual.size() < evidence.limits.nearestNeighbours;
         ++step) {
        for (const Key other : {key - step, key + step}) {
            if (proven.compass().contains(other) && proven[other]) {
                usual.push_back(deviationOf(*proven[other], evidence.typical[other]));
            }
        }
    }
    const Measurement& own = *proven[key];
    const double excess = usual.empty() ? 0 : deviationOf(own, evidence.typical[key]) - median(usual);
    return excess > evidence.limits.suspectStiffness &&
           std::ranges::any_of(keysHiding(key, evidence), [&](Key below) {
               const Measurement& lower = evidence.fits[below]->measurement;
               const int number = partialAt(key - below);
               const Hertz pitch = StiffString{lower.firstPartial, *lower.inharmonicity}.partial(number);
               return abs(interval(pitch, own.firstPartial)) < evidence.limits.samePartialWithin * 2 &&
                      std::abs(std::log(*own.inharmonicity / (*lower.inharmonicity * square(number)))) < excess;
           });
}

bool hasAPianosInharmonicity(Key key, const KeyEvidence& evidence) {
    const KeyGuess& typical = evidence.typical[key];
    return std::abs(deviationOf(evidence.fits[key]->measurement, typical)) <
           evidence.limits.furthestFromTypical * typical.inharmonicityUncertainty;
}

/// Whether its pitch is steady, and the fit says more of B than was known before. The few partials of a soft
/// note say little more, and the model of the scale weighs that B accordingly.
bool isPrecise(Key key, const KeyEvidence& evidence) {
    const KeyFit& fit = *evidence.fits[key];
    return fit.measurement.inharmonicityUncertainty < evidence.typical[key].inharmonicityUncertainty &&
           fit.scatter < evidence.limits.mostScatter;
}

/// The further tests for a key when another instrument plays, whose notes may pass for a piano's.
bool passesEnsembleTests(Key key, const KeyEvidence& evidence) {
    const KeyFit& fit = *evidence.fits[key];
    const EnsembleLimits& limits = evidence.limits.ensemble;
    return fit.coverage > limits.leastCoverage &&
           fit.measurement.inharmonicityUncertainty < limits.mostInharmonicityUncertainty &&
           std::ssize(fit.measurement.partials) >= limits.distinctPartials &&
           std::ranges::all_of(keysHiding(key, evidence),
                               [&](Key lower) {
                                   return distinctPartialsOf(key, lower, evidence) >= limits.distinctPartials;
                               }) &&
           abs(interval(evidence.expected[key].string.firstPartial, fit.measurement.firstPartial)) <
               limits.furthestPitch;
}

bool lacksNeighbours(Key key, const Measurements& proven, const EnsembleLimits& limits) {
    return std::ssize(provenNear(key, proven, limits.neighbourReach)) < limits.fewestNeighbours;
}

} // namespace

bool isSurelyPlayed(Key key, const KeyEvidence& evidence) {
    const std::span<const KeyBlow> blows = evidence.blows[key];
    const bool hasGoodBlow = std::ranges::any_of(blows, [&](const KeyBlow& blow) {
        return blow.clear && blow.evidence >= evidence.limits.leastBestEvidence;
    });
    return hasEnoughPartials(key, evidence) && hasGoodBlow &&
           clearEvidenceOf(blows) >= evidence.limits.leastEvidence;
}

bool isPromising(Key key, const KeyEvidence& evidence) {
    const KeyFit& fit = *evidence.fits[key];
    const KeyGuess& expected = evidence.expected[key];
    return isSurelyPlayed(key, evidence) ||
           (hasEnoughCoverage(fit, evidence.limits) &&
            std::abs(deviationOf(fit.measurement, expected)) < 2 * expected.inharmonicityUncertainty);
}

bool hasOtherInstrument(const KeyEvidence& evidence) {
    const EnsembleLimits& limits = evidence.limits.ensemble;
    int played = 0;
    int others = 0;
    for (const Key key : evidence.fits.compass().keys()) {
        if (isSurelyPlayed(key, evidence)) {
            const Measurement& measured = evidence.fits[key]->measurement;
            const bool tooHarmonic =
                deviationOf(measured, evidence.typical[key]) < 0 && !hasAPianosInharmonicity(key, evidence);
            ++played;
            others += tooHarmonic && measured.partials.size() >= limits.otherPartials ? 1 : 0;
        }
    }
    return others >= limits.otherNotes && others >= limits.otherShare * played;
}

Measurements provenKeys(const KeyEvidence& evidence) {
    const Compass compass = evidence.fits.compass();
    const bool inEnsemble = hasOtherInstrument(evidence);
    Measurements proven(compass);
    for (const Key key : compass.keys()) {
        if (isSurelyPlayed(key, evidence) && isPrecise(key, evidence) &&
            hasAPianosInharmonicity(key, evidence) && standsApart(key, evidence) &&
            (!inEnsemble || passesEnsembleTests(key, evidence))) {
            proven[key] = evidence.fits[key]->measurement;
        }
    }
    Measurements agreeing = proven;
    for (const Key key : compass.keys()) {
        if (proven[key] &&
            (differsFromNeighbours(key, proven, evidence) || resemblesALowerKey(key, proven, evidence) ||
             (inEnsemble && lacksNeighbours(key, proven, evidence.limits.ensemble)))) {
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
        const double factor = std::hypot(uncertaintyPerOwnMisfit * evidence.fits[key]->misfit,
                                         uncertaintyPerUsualMisfit * usualMisfit,
                                         1 / std::sqrt(clearBlowsIn(evidence.blows[key])));
        Measurement& measured = *proven[key];
        measured.pitchUncertainty.value =
            std::hypot(factor * measured.pitchUncertainty.value, attackUncertainty.value);
        measured.inharmonicityUncertainty =
            std::hypot(factor * measured.inharmonicityUncertainty, leastInharmonicityUncertainty);
    }
    return proven;
}

} // namespace railsback
