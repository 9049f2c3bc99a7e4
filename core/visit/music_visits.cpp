#include "core/visit/music_visits.h"

#include "core/base/statistics.h"
#include "core/visit/admission.h"
#include "core/visit/pitches.h"
#include "core/visit/visits.h"

#include <QCoreApplication>

namespace railsback {

namespace {

/// The median of this many keys from music is sure within a cent.
constexpr std::size_t fewestKeysCompared = 4;
constexpr Cents sameVisitWithin{3};

void beginMusicVisit(Project& project) {
    beginVisit(project, QCoreApplication::translate("Visit", "Music"));
}

} // namespace

bool makeRoomForMusic(Project& project, const QList<Take>& takes) {
    const bool needsItsOwn = project.session().pinsTurned() || disagreementOf(project.session(), takes);
    if (needsItsOwn) {
        beginMusicVisit(project);
    }
    return needsItsOwn;
}

void moveMusicToItsOwnVisit(Project& project, const QList<Take>& takes) {
    QList<Take> music = takes;
    music.removeIf([](const Take& take) { return !take.isFromMusic(); });
    project.session().takes.removeIf(
        [&](const Take& take) { return std::ranges::count(std::as_const(music), take.id, &Take::id) > 0; });
    beginMusicVisit(project);
    addTakes(project.session(), music);
}

bool isMostlyOutranked(const Session& session, const QList<Take>& takes) {
    const std::map<Key, HeardPitch> alone = pitchesFoundAlone(session);
    return 2 * std::ranges::count_if(
                   takes, [&](const Take& take) { return take.isFromMusic() && alone.contains(take.key); }) >
           std::ranges::count_if(takes, &Take::isFromMusic);
}

std::optional<Cents> disagreementOf(const Session& session, const QList<Take>& takes) {
    const std::map<Key, HeardPitch> found = pitchesFound(session);
    std::vector<Cents> distances;
    for (const Take& take : takes) {
        if (take.isFromMusic() && found.contains(take.key)) {
            distances.push_back(interval(found.at(take.key).pitch, take.note.measurement.firstPartial));
        }
    }
    return distances.size() >= fewestKeysCompared && abs(median(distances)) > sameVisitWithin
               ? std::optional(median(distances))
               : std::nullopt;
}

void removeScrapsOfMusic(Session& session, const QList<QUuid>& takes) {
    // A little less than Record asks for.
    constexpr Seconds heldAlone{1.2};
    session.takes.removeIf([&](const Take& take) {
        return takes.contains(take.id) && (take.note.flaw != Flaw::None || take.note.duration < heldAlone);
    });
}

} // namespace railsback
