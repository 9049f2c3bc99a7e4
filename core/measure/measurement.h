#pragma once

#include "core/theory/stiff_string.h"

#include <algorithm>
#include <bitset>
#include <optional>
#include <vector>

namespace railsback {

inline constexpr int highestPartial = 30;

/// Indexed by partial number.
using PartialSet = std::bitset<highestPartial + 1>;

/// The partials that a key shares with one whose first partial is its `number`th.
[[nodiscard]] inline PartialSet multiplesOf(int number) {
    PartialSet set;
    for (int each = number; each <= highestPartial; each += number) {
        set.set(each);
    }
    return set;
}

struct Partial {
    /// 1 is the fundamental.
    int number = 1;
    Hertz frequency;
    /// Against the note's loudest partial.
    Decibels level;
    Cents uncertainty;

    friend bool operator==(const Partial&, const Partial&) = default;
};

/// What one note says about its key. Uncertainties are one standard deviation.
struct Measurement {
    /// Fitted to all partials, so it is known even where the fundamental does not sound.
    Hertz firstPartial;
    Cents pitchUncertainty;
    /// Empty where too few partials sound.
    std::optional<Inharmonicity> inharmonicity;
    /// As a fraction of B.
    double inharmonicityUncertainty = 0;
    /// Ascending, with gaps where a partial was not found. None at all where only the figures were imported.
    std::vector<Partial> partials;
    /// Of the clearest partial above the noise around it.
    Decibels clearance;
    /// From an earlier visit: its B still holds, but its pitch does not.
    bool earlier = false;
    /// The blows behind a measurement from music; 0 for a single note.
    int musicBlows = 0;
    /// Only after atTensionOf(): B has been divided by this.
    double tensionRatio = 1;
    /// Only after measurementOf(): its recording was clipped, which makes harmonics that can pass for partials.
    bool clipped = false;

    friend bool operator==(const Measurement&, const Measurement&) = default;

    [[nodiscard]] bool isFromMusic() const { return musicBlows > 0; }

    [[nodiscard]] const Partial* partial(int number) const {
        for (const Partial& each : partials) {
            if (each.number == number) {
                return &each;
            }
        }
        return nullptr;
    }
    /// Up to `count` partials, the loudest first.
    [[nodiscard]] std::vector<Partial> loudest(std::size_t count) const {
        std::vector<Partial> sorted = partials;
        std::ranges::stable_sort(sorted, std::greater{}, &Partial::level);
        sorted.resize(std::min(sorted.size(), count));
        return sorted;
    }
    /// How far a spectrum must reach to hold all partials, and the noise around the highest. There must be one.
    [[nodiscard]] Hertz bandwidth() const { return partials.back().frequency * 1.3 + Hertz{100}; }
};

} // namespace railsback
