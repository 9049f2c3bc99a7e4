#pragma once

#include "core/recognise/partial_changes.h"
#include "core/recognise/sounding_key.h"

namespace railsback {

/// Whether one of the string's low partials stands clear of the noise at the end of `sound`.
[[nodiscard]] bool soundsAtEndOf(SoundView sound, const StiffString& string);

/// Whether `held`, which sounded before the blow, still does beside `struck`: no damper has fallen on it, and
/// it is loud enough to beat. Only its partials that are not also those of `struck` can tell.
[[nodiscard]] bool stillSounds(const BlowSound& sound, const StiffString& held, const StiffString& struck);

/// The same for an `upper` key that hides in the one that was struck. Empty where that cannot be told.
[[nodiscard]] std::optional<bool> isHeldUnder(const BlowSound& sound, const SoundingKey& struck,
                                              const StiffString& upper);

} // namespace railsback
