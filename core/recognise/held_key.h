#pragma once

#include "core/recognise/partial_changes.h"
#include "core/recognise/sounding_key.h"

namespace railsback {

/// Whether one of the string's low partials stands clear of the noise at the end of `sound`.
[[nodiscard]] bool soundsAtEndOf(SoundView sound, const StiffString& string);

/// Whether `held`, which sounded before the blow, still sounds together with `struck`: no damper has fallen on
/// it, and it is loud enough to beat. It is judged by the partials that it does not share with `struck`.
[[nodiscard]] bool stillSounds(const BlowSound& sound, const StiffString& held, const StiffString& struck);

/// Whether most of the string's sound came with the blow, to judge by the partials that it does not share with
/// `other`. True if it shares them all.
[[nodiscard]] bool beganAtTheBlow(const BlowSound& sound, const StiffString& string, const StiffString& other);

/// The test of stillSounds() for an `upper` key whose partials lie among those of the struck key (see
/// hidesIn()). Empty if the sound does not tell.
[[nodiscard]] std::optional<bool> hiddenKeyStillSounds(const BlowSound& sound, const SoundingKey& struck,
                                                       const StiffString& upper);

} // namespace railsback
