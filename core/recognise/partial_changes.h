#pragma once

#include "core/music/stiff_string.h"
#include "core/recognise/recognition.h"

namespace railsback {

/// The length of the demodulator's window under which a string's partials come apart.
[[nodiscard]] Seconds partingWindow(Hertz firstPartial);

/// A partial just before a blow, just after it and now, in amplitudes.
struct PartialChange {
    int number = 1;
    Hertz frequency;
    double before = 0;
    double after = 0;
    /// The part of `after` that is not the old sound ringing on.
    double fresh = 0;
    double now = 0;
};

using PartialChanges = std::vector<PartialChange>;

/// Of a string's low partials, under a window of this length or else of the least that parts them.
[[nodiscard]] PartialChanges changesOf(const BlowSound& sound, const StiffString& string, Seconds window);
[[nodiscard]] PartialChanges changesOf(const BlowSound& sound, const StiffString& string);

[[nodiscard]] Decibels loudestOf(const PartialChanges& changes, double PartialChange::*amplitude);
/// How much of their sound is new, from 0 to 1.
[[nodiscard]] double freshShareOf(const PartialChanges& changes);

} // namespace railsback
