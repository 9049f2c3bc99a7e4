#pragma once

#include "core/visit/visit.h"

namespace railsback {

/// Which semitone a piano stands in. One that is a semitone flat sounds like one at pitch, played a key lower.
/// So the names have to come from a key that the user is known to have played, or from strings that are known.

/// How far a piano may stand above its concert pitch without suspicion. At A440 it is a little above A444, the
/// highest that is often asked for.
inline constexpr Cents seldomSharperThan{17};

/// Null until a key has been heard outside music.
[[nodiscard]] const Observation* firstKeyPlayedAlone(const Visit& visit);
/// Whether an earlier visit has left strings whose keys are known.
[[nodiscard]] bool isKnownPiano(const Visit& visit);
/// The key that the user is asked to play first. Empty once a key has been played alone, and for a known piano.
[[nodiscard]] std::optional<Key> keyToAskFor(const Visit& visit);
/// Whether the first note was that key, and the sound alone would have given it another name.
[[nodiscard]] bool restsOnTheAskedKey(const Visit& visit);

/// Only their sound has named the keys, and the piano may as well stand a semitone lower.
[[nodiscard]] bool isSemitoneOpen(const Visit& visit);
/// Only their sound has named the keys, and by those names the piano is improbably sharp. False once a pass has
/// begun.
[[nodiscard]] bool mayBeNamedASemitoneLow(const Visit& visit);

/// Names the keys that this visit has heard anew, so that the piano's own A4 lies near that pitch.
void nameKeysBy(Visit& visit, Compass compass, Hertz a4);
/// Names them anew if the strings of an earlier visit plainly fit other names. Returns by how many semitones.
int nameKeysByStrings(Visit& visit, Compass compass);
/// The same for a visit that was recorded apart from its piano's project, where `known` would have begun it.
/// Returns whether that has settled the semitone.
bool nameKeysLike(Visit& visit, Compass compass, const Visit& known);

} // namespace railsback
