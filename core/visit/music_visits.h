#pragma once

#include "core/project/session.h"

/// Which visit music belongs to, and what it takes the place of. The takes that these are given may include
/// single notes.
namespace railsback {

/// To be called before the takes are added. Music begins a visit of its own if the piano was tuned in this one,
/// or stands elsewhere than it was found. Returns whether it did.
bool makeRoomForMusic(Project& project, const QList<Take>& takes);
/// Takes them out of the current session, into a new visit.
void moveMusicToItsOwnVisit(Project& project, const QList<Take>& takes);

/// Whether most of the music's keys were also played alone in the session, so that it shows next to nothing.
[[nodiscard]] bool isMostlyOutranked(const Session& session, const QList<Take>& takes);
/// How far the music lies from the same keys as the session found them. Empty if it is about the same, or if
/// too few keys can be compared.
[[nodiscard]] std::optional<Cents> disagreementOf(const Session& session, const QList<Take>& takes);

/// Removes those of these takes that may be scraps of music, and would outrank its measurement. A good take
/// of a key that was held alone stays.
void removeScrapsOfMusic(Session& session, const QList<QUuid>& takes);

} // namespace railsback
