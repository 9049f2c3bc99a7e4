#include "core/visit/music_visits.h"

#include "core/base/statistics.h"
#include "core/measure/key_pitch.h"
#include "core/visit/pitches.h"
#include "core/visit/recordings.h"
#include "core/visit/visits.h"

#include <QCoreApplication>

namespace railsback {

namespace {

/// The median of this many keys from music is sure within a cent.
constexpr std::size_t fewestKeysCompared = 4;
constexpr Cents sameVisitWithin{3};

} // namespace

bool needsAVisitOfItsOwn(const Visit& visit, const QList<Recording>& recordings) {
    return std::ranges::any_of(recordings, &Recording::isFromMusic) &&
           (visit.tuningHasBegun() || disagreementOf(visit, recordings));
}

void beginMusicVisit(Project& project, QDate date) {
    beginVisit(project, date, QCoreApplication::translate("Visit", "Music"));
}

void moveMusicToItsOwnVisit(Project& project, const QList<Recording>& recordings) {
    QList<Recording> music = recordings;
    music.removeIf([](const Recording& recording) { return !recording.isFromMusic(); });
    removeRecordings(project.visit(), idsOf(music));
    beginMusicVisit(project, project.visit().date);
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
                interval(found.at(recording.key).pitch, pitchOf(recording.key, recording.note.measurement)));
        }
    }
    return distances.size() >= fewestKeysCompared && abs(median(distances)) > sameVisitWithin
               ? std::optional(median(distances))
               : std::nullopt;
}

void removeScrapsOfMusic(Visit& visit, const QList<QUuid>& recordings) {
    // A little less than Record asks for.
    constexpr Seconds heldAlone{1.2};
    QList<Recording> scraps = visit.recordings;
    scraps.removeIf([&](const Recording& each) {
        return !recordings.contains(each.id) ||
               (each.note.flaw == Flaw::None && each.note.duration >= heldAlone);
    });
    removeRecordings(visit, idsOf(scraps));
}

} // namespace railsback
