#include "core/visit/filing.h"

#include "core/visit/music_visits.h"
#include "core/visit/readings.h"
#include "core/visit/recordings.h"
#include "core/visit/semitone.h"

namespace railsback {

Admission fileNote(Project& project, const Recording& note, Retake retake, const Day& day) {
    Project changed = project;
    chooseVisit(changed, day);
    Admission admission = admitRecording(changed.visit(), changed.instrument.compass, note, retake);
    if (admission.kept) {
        const int shift = nameKeysByStrings(changed.visit(), changed.instrument.compass);
        admission.key = admission.key + shift;
        admission.renamedOthers |= shift != 0;
        project = std::move(changed);
    }
    return admission;
}

bool fileRecordings(Project& project, const QList<Recording>& recordings, const Day& day,
                    const QList<QUuid>& replaced) {
    chooseVisit(project, day);
    removeRecordings(project.visit(), replaced);
    const bool beginsAVisit = needsAVisitOfItsOwn(project.visit(), recordings);
    if (beginsAVisit) {
        beginMusicVisit(project, day.date);
    }
    addRecordings(project.visit(), recordings);
    nameKeysByStrings(project.visit(), project.instrument.compass);
    return beginsAVisit;
}

int fileResults(Project& project, const KeyResults& results, const Chart& chart, const Day& day) {
    chooseVisit(project, day);
    for (const KeptReading& kept : results.readings) {
        if (kept.key == keyToAskFor(project.visit())) {
            nameKeysBy(project.visit(), project.instrument.compass, kept.firstShown);
        }
        keepReading(project.visit(), kept, chart);
    }
    for (const HeardBlow& blow : results.blows) {
        if (chart.rows.compass().contains(blow.recording.key)) {
            keepBlow(project.visit(), blow);
        }
    }
    return nameKeysByStrings(project.visit(), project.instrument.compass);
}

} // namespace railsback
