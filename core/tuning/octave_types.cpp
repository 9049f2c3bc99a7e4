#include "core/tuning/octave_types.h"

#include "core/base/statistics.h"

#include <array>

namespace railsback {

namespace {

/// By the octave's lower key, from the low bass up.
constexpr std::array registers{Compass{keys::C0, Key{32}}, Compass{Key{33}, Key{44}},
                               Compass{Key{45}, Key{56}},  Compass{Key{57}, Key{68}},
                               Compass{Key{69}, Key{80}},  Compass{Key{81}, keys::B8}};
/// Above this, partials are too faint and die too soon for a beat to be counted.
constexpr Hertz highestCountedBeat{5000};
/// An octave is called pure within the first, unless it beats faster than the second, as it can in the treble.
constexpr Cents calledPureWithin{0.5};
constexpr Hertz calledPureBeat{0.2};
/// It is a little wide or narrow within this share of the way to the next type.
constexpr double aLittleOfTheWay = 1.0 / 3;

struct TypicalOctave {
    Cents width;
    Hertz beat;
    Hertz meeting;
};

TypicalOctave typicalOctave(const Scale& scale, const Chart& chart, Compass lowerKeys, int order) {
    const IntervalType type = intervals::octave.at(order);
    std::vector<Cents> widths;
    std::vector<Hertz> beats;
    std::vector<Hertz> meetings;
    for (const Key low : lowerKeys.keys()) {
        const Key high = low + type.semitones;
        const Hertz lower = transposed(chart.rows[low].target, scale.keys[low].byLaw(type.lowPartial));
        const Hertz upper = transposed(chart.rows[high].target, scale.keys[high].byLaw(type.highPartial));
        widths.push_back(interval(lower, upper));
        beats.push_back(upper - lower);
        meetings.push_back(lower);
    }
    return {median(widths), median(beats), median(meetings)};
}

/// `octaves` has the types from 2:1 up, each narrower than the one before.
RegisterOctaves::Fit fitOf(const std::vector<TypicalOctave>& octaves, std::size_t nearest) {
    using Fit = RegisterOctaves::Fit;
    const Cents width = octaves[nearest].width;
    if (abs(width) <= calledPureWithin && abs(octaves[nearest].beat) <= calledPureBeat) {
        return Fit::Pure;
    }
    const bool wide = width > Cents{};
    const bool againstTheNext = nearest == 0 || (wide && nearest + 1 < octaves.size());
    const Cents step = abs(width - octaves[againstTheNext ? nearest + 1 : nearest - 1].width);
    if (abs(width) <= std::max(calledPureWithin, step * aLittleOfTheWay)) {
        return wide ? Fit::ALittleWide : Fit::ALittleNarrow;
    }
    if (nearest == (wide ? octaves.size() - 1 : 0)) {
        return wide ? Fit::Wide : Fit::Narrow;
    }
    return Fit::Between;
}

} // namespace

std::vector<RegisterOctaves> octavesOf(const Scale& scale, const Chart& chart) {
    const Compass compass = chart.rows.compass();
    std::vector<RegisterOctaves> all;
    for (std::size_t i = 0; i < registers.size(); ++i) {
        const Compass lowerKeys{std::max(registers.at(i).lowest, compass.lowest),
                                std::min(registers.at(i).highest, compass.highest - 12)};
        if (lowerKeys.size() < 1) {
            continue;
        }
        RegisterOctaves found{.where = static_cast<Register>(i), .lowerKeys = lowerKeys};
        std::vector<TypicalOctave> octaves;
        for (int order = 1; order <= widestOctaveOrder; ++order) {
            octaves.push_back(typicalOctave(scale, chart, lowerKeys, order));
            if (octaves.back().meeting <= highestCountedBeat) {
                found.beats.push_back(octaves.back().beat);
            }
        }
        const auto nearest =
            std::ranges::min_element(octaves, std::less{},
                                     [](const TypicalOctave& each) { return abs(each.width); }) -
            octaves.begin();
        found.fit = fitOf(octaves, nearest);
        const bool isWiderOfTwo =
            found.fit == RegisterOctaves::Fit::Between && octaves[nearest].width < Cents{};
        found.type = intervals::octave.at(static_cast<int>(nearest) + (isWiderOfTwo ? 0 : 1));
        all.push_back(found);
    }
    return all;
}

} // namespace railsback
