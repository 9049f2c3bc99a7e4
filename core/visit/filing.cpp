#include "core/visit/filing.h"

#include "core/visit/music_visits.h"
#include "core/visit/readings.h"
#include "core/visit/recordings.h"

namespace railsback {

Admission fileNote(Project& project, const Recording& note, Retake retake, const Day& day) {
    Project changed = project;
    chooseVisit(changed, day);
    const Admission admission = admitRecording(changed.visit(), changed.instrument.compass, note, retake);
    if (admission.kept) {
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
    return beginsAVisit;
}

void fileResults(Project& project, const KeyResults& results, const Chart& chart, const Day& day) {
    chooseVisit(project, day);
    for (const KeptReading& kept : results.readings) {
        keepReading(project.visit(), kept, chart);
    }
    for (const HeardBlow& blow : results.blows) {
        if (chart.rows.compass().contains(blow.recording.key)) {
            keepBlow(project.visit(), blow);
        }
    }
}

} // namespace railsback
