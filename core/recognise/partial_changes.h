#pragma once

#include "core/measure/measurement.h"
#include "core/recognise/recognition.h"
#include "core/theory/stiff_string.h"

namespace railsback {

/// The length of a demodulator's window that resolves the partials of a string at this pitch.
[[nodiscard]] Seconds partingWindow(Hertz firstPartial);

/// A partial's amplitude just before a blow, just after it, and now.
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

/// The changes of those partials. Empty while the note is shorter than the window.
[[nodiscard]] PartialChanges changesOf(const BlowSound& sound, std::span<const Partial> partials,
                                       Seconds window);
/// The changes of a string's low partials, measured with that window, or else with partingWindow().
[[nodiscard]] PartialChanges changesOf(const BlowSound& sound, const StiffString& string, Seconds window);
[[nodiscard]] PartialChanges changesOf(const BlowSound& sound, const StiffString& string);

[[nodiscard]] Decibels loudestOf(const PartialChanges& changes, double PartialChange::*amplitude);
/// How much of the partials' sound after the blow is new, from 0 to 1.
[[nodiscard]] double freshShareOf(const PartialChanges& changes);

} // namespace railsback
