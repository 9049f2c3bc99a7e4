#pragma once

#include "core/visit/visit.h"

/// Which visit music belongs to, and what it takes the place of. The recordings that these are given may
/// include single notes.
namespace railsback {

/// Music begins a visit of its own if tuning has begun in this one, or the piano stands elsewhere than it was
/// found.
[[nodiscard]] bool needsAVisitOfItsOwn(const Visit& visit, const QList<Recording>& recordings);
void beginMusicVisit(Project& project, QDate date);
/// Takes them out of the current visit, into a new one of the same day.
void moveMusicToItsOwnVisit(Project& project, const QList<Recording>& recordings);

/// Whether most of the music's keys were also played alone in the visit, so that it shows next to nothing.
[[nodiscard]] bool isMostlyOutranked(const Visit& visit, const QList<Recording>& recordings);
/// How far the music lies from the same keys as the visit found them. Empty if it is about the same, or if
/// too few keys can be compared.
[[nodiscard]] std::optional<Cents> disagreementOf(const Visit& visit, const QList<Recording>& recordings);

/// Removes those of these recordings that may be scraps of music, and would outrank its measurement. A good
/// recording of a key that was held alone stays.
void removeScrapsOfMusic(Visit& visit, const QList<QUuid>& recordings);

} // namespace railsback
