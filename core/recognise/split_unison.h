#pragma once

#include "core/recognise/recognition.h"
#include "core/recognise/string_pair.h"
#include "core/recognise/string_search.h"

namespace railsback {

/// The flattest and the sharpest string of a key whose strings stand far apart, as they do while a pitch raise
/// brings them up one by one. They are looked for within `range`, and are like the `known` one. Empty for one
/// string, and for strings that are nearer than `leastSplit`.
[[nodiscard]] std::optional<StringPair> findSplitUnison(const BlowSound& sound, PitchRange range,
                                                        const StiffString& known, Cents leastSplit);

} // namespace railsback
