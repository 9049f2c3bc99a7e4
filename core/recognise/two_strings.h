#pragma once

#include "core/recognise/hearing.h"
#include "core/recognise/string_pair.h"
#include "core/theory/key.h"

namespace railsback {

struct TwoStrings {
    /// `main` has more of the sound than `other`.
    StiffString main;
    StiffString other;
    /// `other` is surely a key that was struck. If false, it may also be a duplex scale, or a string that rings
    /// in sympathy.
    bool certain = false;
    /// `main` has so much of the sound that it can be measured in spite of `other`.
    bool oneIsMain = false;
};

/// The strings of two keys that were struck together, if they explain a hearing clearly better than its one
/// string does. An upper key whose partials all lie among the lower's, as in an octave, is seldom found here.
[[nodiscard]] std::optional<TwoStrings> findTwoStrings(const Hearing& hearing, Compass compass);

/// The string that was held, if the other key was only brushed and its damper fell at once.
[[nodiscard]] std::optional<StiffString> heldAlone(SoundView note, const TwoStrings& strings);

} // namespace railsback
