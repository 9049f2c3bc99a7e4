#pragma once

#include "core/visit/visit.h"

/// The sound alone cannot tell a piano that is a semitone flat from the key below, so keys can need other
/// names.
namespace railsback {

/// Gives all that a visit holds the keys so many semitones higher, for good. Recordings that their sound named
/// are named anew, since the keyboard's end may have forced two of them onto one key.
void shiftKeys(Visit& visit, Compass compass, int semitones);
/// The same for only what this visit has heard. The strings that it took over keep their keys.
void shiftHeardKeys(Visit& visit, Compass compass, int semitones);
/// The same for only those of these recordings that the visit still has under the same keys. False if it has
/// none.
bool shiftRecordings(Visit& visit, const QList<Recording>& recordings, Compass compass, int semitones);

/// By how many semitones the keys should be shifted to suit the concert pitch; 0 if only the compass asks for
/// other names. Empty if they suit it, or if someone has named or tuned a key.
[[nodiscard]] std::optional<int> renamingFor(const Visit& visit, Compass compass);

} // namespace railsback
