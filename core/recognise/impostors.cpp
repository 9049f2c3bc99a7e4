#include "core/recognise/impostors.h"

#include "core/base/statistics.h"
#include "core/dsp/peaks.h"
#include "core/music/key.h"
#include "core/music/typical_piano.h"
#include "core/recognise/note_splitter.h"

#include <array>

namespace railsback {

namespace {

constexpr std::size_t partialsWatched = 7;
/// A loud string settles by a few cents, and a wide unison seems to move; in the treble by several times this.
constexpr Cents mostDrift{7};
constexpr Decibels steepestFall{21};

/// What became of the loudest partials between the note's first stretch and its second.
struct Course {
    /// Their median.
    Cents drift;
    /// Of the one that fell least.
    Decibels fall;
};

Course courseOf(SoundView note, const Measurement& measurement) {
    const Seconds stretch = std::min(
        note.duration() / 2, Seconds{0.4 - 0.25 * ramp(midiPosition(measurement.firstPartial), 60, 96)});
    const Hertz highest = measurement.partials.back().frequency * 1.3 + Hertz{100};
    const Spectrum first = powerSpectrum(note.part(Seconds{0}, stretch), highest);
    const Spectrum second = powerSpectrum(note.part(stretch, stretch), highest);
    std::vector<Partial> loudest = measurement.partials;
    std::ranges::sort(loudest, std::greater{}, &Partial::level);
    loudest.resize(std::min(loudest.size(), partialsWatched));
    std::vector<Cents> drifts;
    Decibels fall{100};
    for (const Partial& partial : loudest) {
        const Hertz reach =
            std::min(measurement.firstPartial * 0.4, partial.frequency * 0.04 + first.resolution);
        const std::optional<Peak> before = strongestPeakNear(first, partial.frequency, reach, Decibels{0});
        const std::optional<Peak> after = strongestPeakNear(second, partial.frequency, reach, Decibels{0});
        drifts.push_back(before && after ? abs(interval(before->frequency, after->frequency)) : Cents{100});
        fall = before && after ? std::min(fall, before->level - after->level) : fall;
    }
    return {median(drifts), fall};
}

bool diesAway(SoundView note) {
    const Seconds third = note.duration() / 3;
    return levelOf(note.part(Seconds{0}, third).samples) - levelOf(note.part(third * 2).samples) >= Decibels{1};
}

} // namespace

bool isImpostor(SoundView note, const Measurement& measurement, bool expected) {
    const double position = midiPosition(measurement.firstPartial);
    const std::size_t count = measurement.partials.size();
    // A low string always sounds several partials; one or two lines down there are a knock or the room.
    if (count < (measurement.firstPartial < Hertz{200} ? 4 : measurement.firstPartial < Hertz{700} ? 2 : 1)) {
        return true;
    }
    const bool stiff =
        measurement.inharmonicity.value_or(Inharmonicity{}) > typical::inharmonicity(position) / 8;
    const bool brief = note.duration() < Seconds{1.2};
    if (!stiff && count > 2 && (brief || !diesAway(note))) {
        return true;
    }
    // So short a sound cannot be told from a syllable.
    if (position < 88 && note.duration() < Seconds{0.27}) {
        return true;
    }
    // Nothing but a string keeps so many partials on the stiff law for so long.
    if (stiff && !brief && count >= 5 && measurement.inharmonicityUncertainty < 0.03) {
        return false;
    }
    const Course course = courseOf(note, measurement);
    // The top octaves' few partials and wide unisons tell nothing by their drift.
    if (position < 88 && course.drift > mostDrift * (1 + 3 * ramp(position, 64, 80))) {
        return true;
    }
    const bool fleeting =
        course.fall > steepestFall || (note.duration() < Seconds{0.8} && measurement.clearance < Decibels{28});
    const bool excused = expected && position > 88;
    return count <= 2 && ((fleeting && !excused) || (!stiff && !diesAway(note)));
}

bool isMainsHum(const Measurement& measurement) {
    const auto isNear = [&](double mains) {
        return abs(interval(Hertz{mains}, measurement.firstPartial)) < Cents{10};
    };
    return std::ranges::any_of(std::array{50.0, 60.0, 100.0, 120.0}, isNear) &&
           measurement.inharmonicity.value_or(Inharmonicity{}) < Inharmonicity{5e-6};
}

} // namespace railsback
