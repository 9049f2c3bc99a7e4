#include "core/live/heard_interval.h"

namespace railsback {

namespace {
constexpr int highestBeatingPartial = 8;
}

HeardInterval hearInterval(SoundView note, const StringPair& strings, Key low, Key high, const Aims& aims) {
    HeardInterval heard{low, lowestCoincidence(high - low)};
    if (heard.type.lowPartial > highestBeatingPartial) {
        return heard;
    }
    const BeatingPartial lower{strings[0], heard.type.lowPartial, aims[low].strings};
    const BeatingPartial upper{strings[1], heard.type.highPartial, aims[high].strings};
    const auto atAim = [&](Key key, const BeatingPartial& partial) {
        return partial.recorded
                   ? transposed(aims[key].target, partial.recorded->aboveFirst(partial.number))
                   : StiffString{aims[key].target, partial.string.inharmonicity}.partial(partial.number);
    };
    heard.beat = measureBeat(note, lower, upper);
    heard.planned = atAim(high, upper) - atAim(low, lower);
    return heard;
}

} // namespace railsback
