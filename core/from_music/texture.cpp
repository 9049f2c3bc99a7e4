#include "core/from_music/texture.h"

#include "core/base/statistics.h"
#include "core/from_music/key_blows.h"
#include "core/from_music/piece_pitch.h"

#include <map>

namespace railsback {

namespace {

constexpr float surelyNew = 0.5F;

/// The keys of one onset.
struct Struck {
    Seconds start;
    Key lead;
    bool isChord = false;
};

float loudestIn(const Chord& chord) {
    float loudest = -300;
    for (const ChordPeak& peak : chord.peaks) {
        loudest = peak.newness > surelyNew ? std::max(loudest, peak.level) : loudest;
    }
    return loudest;
}

bool isSteady(const Chord& chord, const TextureLimits& limits) {
    const float loudest = loudestIn(chord);
    return std::ranges::any_of(chord.peaks, [&](const ChordPeak& peak) {
        return peak.level > loudest + limits.strongPeakDecibels && peak.newness > surelyNew &&
               peak.position > limits.lowestSteadyPeak &&
               frequencyAt(peak.position) * (peak.uncertainty / centsPerNeper) < limits.steadyWithin;
    });
}

std::optional<Struck> struckIn(const Chord& chord, const ChordReading& reading, const TextureLimits& limits) {
    // Each key's share of the chord's new power.
    std::map<int, double> powers;
    double total = 0;
    for (std::size_t i = 0; i < chord.peaks.size(); ++i) {
        const ChordPeak& peak = chord.peaks[i];
        if (peak.centre < limits.latestPeakSeconds) {
            const double power = peak.newness * powerOf(Decibels{peak.level});
            powers[reading.owners[i].midi] += power;
            total += power;
        }
    }
    std::vector<KeyInChord> keys;
    std::ranges::copy_if(reading.keys, std::back_inserter(keys), [&](const KeyInChord& each) {
        return isStruckAtOnset(each) && powers[each.key.midi] > limits.leastShareOfChord * total;
    });
    if (keys.empty()) {
        return std::nullopt;
    }
    const Key lead = std::ranges::max(keys, std::less{}, &KeyInChord::evidence).key;
    const bool isChord = std::ranges::any_of(keys, [&](const KeyInChord& other) {
        const int apart = std::abs(other.key - lead);
        return apart > 1 && apart < limits.widestChord && std::ranges::count(hidingIntervals, apart) == 0;
    });
    return Struck{chord.start, lead, isChord};
}

} // namespace

Texture textureOf(std::span<const Chord> chords, const TextureLimits& limits) {
    if (std::ssize(chords) < limits.fewestNotes) {
        return Texture::Unknown;
    }
    std::vector<float> levels;
    std::ranges::transform(chords, std::back_inserter(levels), loudestIn);
    const float softest = quantile(levels, 0.9) + limits.softestBlowDecibels;
    const ChordReader reader(typicalGuesses({}, pitchOfPiece(chords, {})));
    std::vector<Struck> notes;
    for (const Chord& chord : chords) {
        if (loudestIn(chord) > softest && isSteady(chord, limits)) {
            if (const std::optional<Struck> struck = struckIn(chord, reader.read(chord), limits)) {
                notes.push_back(*struck);
            }
        }
    }
    int turns = 0;
    int direction = 0;
    for (std::size_t i = 1; i < notes.size(); ++i) {
        // A key may be misread by an octave or a twelfth.
        const int step = notes[i].lead - notes[i - 1].lead;
        if (step != 0 && std::ranges::count(hidingIntervals, std::abs(step)) == 0) {
            turns += step * direction < 0 && notes[i].start - notes[i - 1].start < limits.quick ? 1 : 0;
            direction = step;
        }
    }
    const auto count = static_cast<double>(notes.size());
    if (count < limits.fewestNotes) {
        return Texture::Unknown;
    }
    const auto chordCount = static_cast<double>(std::ranges::count(notes, true, &Struck::isChord));
    return chordCount > limits.leastChordShare * count || turns > limits.leastTurnShare * count
               ? Texture::Music
               : Texture::SingleNotes;
}

} // namespace railsback
