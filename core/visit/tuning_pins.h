#pragma once

#include "core/visit/visit.h"

#include <functional>

namespace railsback {

/// Telling from a key's pitch whether its tuning pin has been turned.

using TargetOf = std::function<Hertz(Key)>;

/// If a key was found further off than this, its tuned pitch could be mistaken for the untuned pitch of the
/// next key.
inline constexpr Cents furthestRecognisedPull{60};

/// Whether a key has moved towards `aim` by more than two hearings of an untouched key differ.
[[nodiscard]] bool wasPulled(Key key, Hertz before, Hertz now, Hertz aim);

/// Whether a key that is heard for the first time stands at its aim, among neighbours that were found off
/// pitch. It has then most likely been tuned while nothing listened.
[[nodiscard]] bool seemsTuned(const Visit& visit, Key key, Cents fromItsAim, const TargetOf& targetOf);

/// What has happened to a key's pin since the key was last heard. It is never Untouched: the caller decides
/// that.
[[nodiscard]] Observation::Pin pinSinceLastHeard(const Visit& visit, Key key, Hertz pitch, Hertz aim,
                                                 const TargetOf& targetOf);

} // namespace railsback
