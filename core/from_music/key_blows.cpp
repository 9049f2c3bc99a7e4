#include "core/from_music/key_blows.h"

#include "core/base/parallel.h"

#include <algorithm>

namespace railsback {

namespace {

/// Each piece has its own clock, so times in different pieces say nothing.
bool showOneBlow(const Chord& one, const Chord& other, const BlowLimits& limits) {
    return one.piece == other.piece && abs(one.start - other.start) < limits.leastTimeBetweenBlows;
}

} // namespace

std::vector<ChordReading> readChords(std::span<const Chord> chords, const KeyGuesses& guesses) {
    const ChordReader reader(guesses);
    std::vector<ChordReading> readings(chords.size());
    forEachInParallel(chords.size(), [&](std::size_t i) { readings[i] = reader.read(chords[i]); });
    return readings;
}

bool isStruckAtOnset(const KeyInChord& key, const BlowLimits& limits) {
    return key.evidence >= limits.leastBlowEvidence && key.centre <= limits.latestCentre;
}

PerKey<std::vector<KeyBlow>> blowsIn(std::span<const Chord> chords, std::span<const ChordReading> readings,
                                     Compass compass, const BlowLimits& limits) {
    PerKey<std::vector<KeyBlow>> blows(compass);
    for (std::size_t i = 0; i < chords.size(); ++i) {
        for (const KeyInChord& each : readings[i].keys) {
            std::vector<KeyBlow>& own = blows[each.key];
            if (!isStruckAtOnset(each, limits) ||
                (!own.empty() && showOneBlow(chords[i], *own.back().chord, limits))) {
                continue;
            }
            const bool hidden = each.prominence < limits.faintestClearBlow ||
                                std::ranges::any_of(readings[i].keys, [&](const KeyInChord& other) {
                                    return std::ranges::count(hidingIntervals, each.key - other.key) > 0;
                                });
            own.push_back({&chords[i], &readings[i], each.evidence,
                           each.evidence * (hidden ? limits.hiddenBlowWeight : 1), !hidden,
                           each.centre <= limits.latestSureCentre});
        }
    }
    for (const Key key : compass.keys()) {
        std::ranges::stable_sort(blows[key], std::greater{}, &KeyBlow::weight);
    }
    return blows;
}

} // namespace railsback
