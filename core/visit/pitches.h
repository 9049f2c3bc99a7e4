#pragma once

#include "core/visit/visit.h"

/// Where a visit found the keys, where they stand, and where it left them.
namespace railsback {

/// The keys that were heard before any pin was turned, by a recording or by the live display.
[[nodiscard]] std::map<Key, HeardPitch> pitchesFound(const Visit& visit);
/// The keys of pitchesFound() that were played alone. Music is too rough a measure to tell by it whether a pin
/// was turned.
[[nodiscard]] std::map<Key, HeardPitch> pitchesFoundAlone(const Visit& visit);
/// The latest that is known of each key. One whose neighbours have been tuned is no longer where it was found.
[[nodiscard]] Readings pitchesStanding(const Visit& visit);
/// Each key's last reading, from whichever pass, unless a later rough pass has moved its neighbours.
[[nodiscard]] Readings pitchesLeft(const Visit& visit);
/// Whether a key's last reading is from a rough pass, so that the key has settled since.
[[nodiscard]] bool isLeftRough(const Visit& visit, Key key);

/// Keys this near each other are tuned together, and pull each other out of tune.
inline constexpr int neighbourhood = 6;

/// Whether a key that is heard for the first time stands at its target, among neighbours that were found off
/// pitch. It has then most likely been tuned while nothing listened.
[[nodiscard]] bool seemsTuned(const Visit& visit, Key key, Hertz pitch,
                              const std::function<Hertz(Key)>& targetOf);

/// If a key was found further off than this, its tuned pitch could be mistaken for the untuned pitch of the
/// next key.
inline constexpr Cents furthestRecognisedPull{60};

/// Whether a key has moved towards `aim` by more than two hearings of an untouched key differ.
[[nodiscard]] bool wasPulled(Key key, Hertz before, Hertz now, Hertz aim);

} // namespace railsback
