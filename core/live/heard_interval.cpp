#include "core/live/heard_interval.h"

#include "core/measure/key_pitch.h"
#include "core/measure/measure.h"

#include <array>

namespace railsback {

namespace {

constexpr int highestBeatingPartial = 8;
/// Widths are named up to the 10:5 octave, the 9:3 twelfth and the 8:2 double octave.
constexpr int highestNamingPartial = 10;
constexpr Cents pureWithin{0.5};
/// By custom an octave is heard as 6:3 while its lower key is below C3, as 4:2 below C5, and as 2:1 from there
/// up.
constexpr Key sixThreeBelow{48};
constexpr Key fourTwoBelow{72};

IntervalType customaryType(Key low, Key high) {
    const IntervalType lowest = lowestCoincidence(high - low);
    return lowest == intervals::octave ? lowest.at(low < sixThreeBelow  ? 3
                                                   : low < fourTwoBelow ? 2
                                                                        : 1)
                                       : lowest;
}

/// Names the width of an interval that is `mistuning` wide at the partials of `type`. Its widths at the other
/// coinciding partials are derived by B alone, which keeps them in order.
IntervalWidth widthOf(const StringPair& strings, IntervalType type, Cents mistuning) {
    const auto widthAt = [&](IntervalType at) {
        return interval(strings[0].partial(at.lowPartial), strings[1].partial(at.highPartial));
    };
    const IntervalType lowest = lowestCoincidence(type.semitones);
    std::vector<Cents> widths;
    for (int order = 1; order * lowest.lowPartial <= highestNamingPartial; ++order) {
        widths.push_back(mistuning + widthAt(lowest.at(order)) - widthAt(type));
    }
    const auto orderAt = [&](auto place) { return static_cast<int>(place - widths.begin()) + 1; };
    const auto purest = std::ranges::min_element(widths, std::less{}, [](Cents width) { return abs(width); });
    if (abs(*purest) <= pureWithin) {
        return {lowest.at(orderAt(purest))};
    }
    const auto narrow = std::ranges::find_if(widths, [](Cents width) { return width < Cents{}; });
    if (narrow == widths.begin()) {
        return {lowest, IntervalWidth::Fit::Narrower};
    }
    return {lowest.at(orderAt(narrow) - 1),
            narrow == widths.end() ? IntervalWidth::Fit::Wider : IntervalWidth::Fit::Between};
}

} // namespace

HeardInterval hearInterval(SoundView note, const StringPair& strings, Key low, Key high, const Aims& aims) {
    HeardInterval heard{low, customaryType(low, high)};
    const IntervalType type = heard.type;
    if (type.lowPartial > highestBeatingPartial) {
        return heard;
    }
    const SoundingKey lower{strings[0], aims[low].strings};
    const SoundingKey upper{strings[1], aims[high].strings};
    heard.beat = measureBeat(measuringSpectrum(note, strings[0].firstPartial), lower, upper, type);

    const auto atAim = [&](Key key, SoundingKey sounding, int number) {
        const Hertz aim = aims[key].aim();
        sounding.string = {
            sounding.recorded && number > 1 ? fittedPitchOf(key, sounding.recorded->measurement, aim) : aim,
            sounding.recorded ? sounding.recorded->inharmonicity.value : sounding.string.inharmonicity};
        return sounding;
    };
    const std::array aimed{atAim(low, lower, type.lowPartial), atAim(high, upper, type.highPartial)};
    const Hertz meeting = aimed[0].partial(type.lowPartial);
    heard.planned = aimed[1].partial(type.highPartial) - meeting;
    if (const IntervalType lowest = lowestCoincidence(high - low);
        lowest.highPartial == 1 && lowest != intervals::seventeenth) {
        const auto widthFor = [&](Hertz beat) {
            return widthOf({aimed[0].string, aimed[1].string}, type, interval(meeting, meeting + beat));
        };
        heard.plannedWidth = widthFor(*heard.planned);
        heard.width = heard.beat ? std::optional(widthFor(heard.beat->rate)) : std::nullopt;
    }
    return heard;
}

} // namespace railsback
