#pragma once

#include "core/music/key.h"
#include "core/recognise/hearing.h"
#include "core/recognise/string_pair.h"

namespace railsback {

struct TwoStrings {
    /// The one that has more of the sound, and the other.
    StiffString main;
    StiffString other;
    /// The other is surely a key that was struck. If not, it may also be a duplex scale, or a string that
    /// rings in sympathy.
    bool certain = false;
    /// The main one has most of the sound, so that it can be measured all the same.
    bool oneIsMain = false;
};

/// The strings of two keys that were struck together, if they explain a hearing clearly better than its one
/// string does. An upper key whose partials all lie among the lower's, as in an octave, is seldom found here.
[[nodiscard]] std::optional<TwoStrings> findTwoStrings(const Hearing& hearing, Compass compass);

/// The string that was held, if the other key was only brushed and its damper fell at once.
[[nodiscard]] std::optional<StiffString> heldAlone(SoundView note, const TwoStrings& strings);

} // namespace railsback
