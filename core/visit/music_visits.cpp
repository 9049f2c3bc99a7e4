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

bool makeRoomForMusic(Project& project, const QList<Recording>& recordings) {
    const bool needsItsOwn = project.visit().pinsTurned() || disagreementOf(project.visit(), recordings);
    if (needsItsOwn) {
        beginMusicVisit(project);
    }
    return needsItsOwn;
}

void moveMusicToItsOwnVisit(Project& project, const QList<Recording>& recordings) {
    QList<Recording> music = recordings;
    music.removeIf([](const Recording& recording) { return !recording.isFromMusic(); });
    project.visit().recordings.removeIf([&](const Recording& recording) {
        return std::ranges::count(std::as_const(music), recording.id, &Recording::id) > 0;
    });
    beginMusicVisit(project);
    addRecordings(project.visit(), music);
}

bool isMostlyOutranked(const Visit& visit, const QList<Recording>& recordings) {
    const std::map<Key, HeardPitch> alone = pitchesFoundAlone(visit);
    return 2 * std::ranges::count_if(recordings,
                                     [&](const Recording& recording) {
                                         return recording.isFromMusic() && alone.contains(recording.key);
                                     }) >
           std::ranges::count_if(recordings, &Recording::isFromMusic);
}

std::optional<Cents> disagreementOf(const Visit& visit, const QList<Recording>& recordings) {
    const std::map<Key, HeardPitch> found = pitchesFound(visit);
    std::vector<Cents> distances;
    for (const Recording& recording : recordings) {
        if (recording.isFromMusic() && found.contains(recording.key)) {
            distances.push_back(
                interval(found.at(recording.key).pitch, recording.note.measurement.firstPartial));
        }
    }
    return distances.size() >= fewestKeysCompared && abs(median(distances)) > sameVisitWithin
               ? std::optional(median(distances))
               : std::nullopt;
}

void removeScrapsOfMusic(Visit& visit, const QList<QUuid>& recordings) {
    // A little less than Record asks for.
    constexpr Seconds heldAlone{1.2};
    visit.recordings.removeIf([&](const Recording& recording) {
        return recordings.contains(recording.id) &&
               (recording.note.flaw != Flaw::None || recording.note.duration < heldAlone);
    });
}

} // namespace railsback
