#include "core/from_music/texture.h"

#include "core/base/statistics.h"
#include "core/from_music/key_blows.h"
#include "core/from_music/piece_pitch.h"

#include <map>

namespace railsback {

namespace {

constexpr int fewestNotes = 12;
/// Dampers, pedals and beats make onsets too, but far softer ones than the blows.
constexpr float softestBlowDecibels = -24;
/// A note has a strong peak above middle C that keeps its pitch. The peaks of speech glide, which widens them.
constexpr float strongPeakDecibels = -20;
constexpr float lowestSteadyPeak = 6000;
constexpr Hertz steadyWithin{0.25};
constexpr float surelyNew = 0.5F;
/// A peak whose temporal centroid is later than this may belong to the next note.
constexpr float latestPeakSeconds = 0.225F;
/// A key counts as part of a chord if it has this share of the chord's new power.
constexpr double leastShareOfChord = 0.05;
/// In semitones. Two keys this far apart or further may be one key and a high partial of it.
constexpr int widestChord = 30;
/// A change of direction counts only between notes that follow each other within this time.
constexpr Seconds quick{0.7};
/// The shares of the notes that must be chords, or changes of direction. Empirical: scales stay below half of
/// either share, also with pedal, repeated blows or talk.
constexpr double leastChordShare = 0.15;
constexpr double leastTurnShare = 0.14;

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

bool isSteady(const Chord& chord) {
    const float loudest = loudestIn(chord);
    return std::ranges::any_of(chord.peaks, [&](const ChordPeak& peak) {
        return peak.level > loudest + strongPeakDecibels && peak.newness > surelyNew &&
               peak.position > lowestSteadyPeak &&
               frequencyAt(peak.position) * (peak.uncertainty / centsPerNeper) < steadyWithin;
    });
}

std::optional<Struck> struckIn(const Chord& chord, const ChordReading& reading) {
    // Each key's share of the chord's new power.
    std::map<int, double> powers;
    double total = 0;
    for (std::size_t i = 0; i < chord.peaks.size(); ++i) {
        const ChordPeak& peak = chord.peaks[i];
        if (peak.centre < latestPeakSeconds) {
            const double power = peak.newness * powerOf(Decibels{peak.level});
            powers[reading.owners[i].midi] += power;
            total += power;
        }
    }
    std::vector<KeyInChord> keys;
    std::ranges::copy_if(reading.keys, std::back_inserter(keys), [&](const KeyInChord& each) {
        return isStruckAtOnset(each) && powers[each.key.midi] > leastShareOfChord * total;
    });
    if (keys.empty()) {
        return std::nullopt;
    }
    const Key lead = std::ranges::max(keys, std::less{}, &KeyInChord::evidence).key;
    const bool isChord = std::ranges::any_of(keys, [&](const KeyInChord& other) {
        const int apart = std::abs(other.key - lead);
        return apart > 1 && apart < widestChord && std::ranges::count(hidingIntervals, apart) == 0;
    });
    return Struck{chord.start, lead, isChord};
}

} // namespace

Texture textureOf(std::span<const Chord> chords) {
    if (std::ssize(chords) < fewestNotes) {
        return Texture::Unknown;
    }
    std::vector<float> levels;
    std::ranges::transform(chords, std::back_inserter(levels), loudestIn);
    const float softest = quantile(levels, 0.9) + softestBlowDecibels;
    const ChordReader reader(typicalGuesses({}, pitchOfPiece(chords, {})));
    std::vector<Struck> notes;
    for (const Chord& chord : chords) {
        if (loudestIn(chord) > softest && isSteady(chord)) {
            if (const std::optional<Struck> struck = struckIn(chord, reader.read(chord))) {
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
            turns += step * direction < 0 && notes[i].start - notes[i - 1].start < quick ? 1 : 0;
            direction = step;
        }
    }
    const auto count = static_cast<double>(notes.size());
    if (count < fewestNotes) {
        return Texture::Unknown;
    }
    const auto chordCount = static_cast<double>(std::ranges::count(notes, true, &Struck::isChord));
    return chordCount > leastChordShare * count || turns > leastTurnShare * count ? Texture::Music
                                                                                  : Texture::SingleNotes;
}

} // namespace railsback
