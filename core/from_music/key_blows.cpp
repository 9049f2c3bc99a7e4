#include "core/from_music/key_blows.h"

#include "core/base/parallel.h"

#include <algorithm>

namespace railsback {

namespace {

/// In log-likelihood: about what one good partial is worth.
constexpr double leastBlowEvidence = 3;
/// Empirical: a key whose temporal centroid is later than this was struck after the chord.
constexpr Seconds latestCentre{0.245};
/// A key whose centroid is no later than this was surely struck with the chord.
constexpr Seconds latestSureCentre{0.215};
/// Two chords closer than this show the same blow.
constexpr Seconds leastTimeBetweenBlows{0.2};
/// Empirical: a line further under the strongest is as likely a high partial of some other key.
constexpr Decibels faintestClearBlow{-18};
/// When blows are ranked, the evidence of a clear one is multiplied by this.
constexpr double clearBlowPreference = 2;

/// Each piece has its own clock, so times in different pieces say nothing.
bool showOneBlow(const Chord& one, const Chord& other) {
    return one.piece == other.piece && abs(one.start - other.start) < leastTimeBetweenBlows;
}

} // namespace

std::vector<ChordReading> readChords(std::span<const Chord> chords, const KeyGuesses& guesses) {
    const ChordReader reader(guesses);
    std::vector<ChordReading> readings(chords.size());
    forEachInParallel(chords.size(), [&](std::size_t i) { readings[i] = reader.read(chords[i]); });
    return readings;
}

bool isStruckAtOnset(const KeyInChord& key) {
    return key.evidence >= leastBlowEvidence && key.centre <= latestCentre;
}

PerKey<std::vector<KeyBlow>> blowsIn(std::span<const Chord> chords, std::span<const ChordReading> readings,
                                     Compass compass) {
    PerKey<std::vector<KeyBlow>> blows(compass);
    for (std::size_t i = 0; i < chords.size(); ++i) {
        for (const KeyInChord& each : readings[i].keys) {
            std::vector<KeyBlow>& own = blows[each.key];
            if (!isStruckAtOnset(each) || (!own.empty() && showOneBlow(chords[i], *own.back().chord))) {
                continue;
            }
            const bool hidden = each.prominence < faintestClearBlow ||
                                std::ranges::any_of(readings[i].keys, [&](const KeyInChord& other) {
                                    return std::ranges::count(hidingIntervals, each.key - other.key) > 0;
                                });
            own.push_back({&chords[i], &readings[i], each.evidence, !hidden, each.centre <= latestSureCentre});
        }
    }
    for (const Key key : compass.keys()) {
        std::ranges::stable_sort(blows[key], std::greater{}, [](const KeyBlow& blow) {
            return blow.evidence * (blow.clear ? clearBlowPreference : 1);
        });
    }
    return blows;
}

} // namespace railsback
