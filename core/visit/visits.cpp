#include "core/visit/visits.h"

namespace railsback {

namespace {

qsizetype indexOfLastVisit(const Project& project) {
    qsizetype last = 0;
    for (qsizetype i = 1; i < project.visits.size(); ++i) {
        last = project.visits[i].date >= project.visits[last].date ? i : last;
    }
    return last;
}

/// One recording for each key, or the recordings would pile up from visit to visit.
QList<Recording> stringsOf(const Visit& visit) {
    QList<Recording> strings;
    for (const Recording& recording : visit.recordings) {
        if (&recording == visit.bestRecording(recording.key) && recording.note.isUsable()) {
            Recording& carried = strings.emplace_back(recording);
            carried.note.measurement = measurementOf(recording, visit.recordings);
            carried.note.measurement.earlier = true;
            carried.sinceTuning = false;
        }
    }
    return strings;
}

} // namespace

bool hasHeardKeys(const Visit& visit) {
    return visit.hasReadings() || std::ranges::any_of(visit.recordings, [](const Recording& recording) {
               return recording.when() != Recording::When::EarlierVisit;
           });
}

const Visit& lastVisitOf(const Project& project) {
    return project.visits[indexOfLastVisit(project)];
}

bool isOfAnotherDay(const Visit& visit) {
    return visit.date != QDate::currentDate();
}

void beginVisit(Project& project, const QString& name) {
    const Visit last = lastVisitOf(project);
    Visit next{.name = name,
               .technician = last.technician,
               .contact = last.contact,
               .recordings = stringsOf(last),
               .tunings = last.tunings,
               .currentTuning = last.currentTuning};
    for (Tuning& each : next.tunings) {
        each.settings.overpull = false;
    }
    if (!hasHeardKeys(last) && last.name.isEmpty() && last.notes.isEmpty()) {
        project.visits.removeAt(indexOfLastVisit(project));
    }
    project.currentVisit = static_cast<int>(project.visits.size());
    project.visits << next;
}

void moveSettingsToTodaysVisit(Project& project, const Visit& untouched) {
    TuningSettings wanted = project.visit().tuning().settings;
    project.visit().tunings = untouched.tunings;
    project.visit().currentTuning = untouched.currentTuning;
    project.visit().held = untouched.held;
    goToTodaysVisit(project);
    wanted.overpull = project.visit().tuning().settings.overpull;
    project.visit().tuning().changeSettings(wanted);
}

void goToTodaysVisit(Project& project) {
    const auto& visits = std::as_const(project.visits);
    const auto todays = std::find_if_not(visits.rbegin(), visits.rend(), isOfAnotherDay);
    if (todays == visits.rend()) {
        beginVisit(project);
    } else {
        project.currentVisit = static_cast<int>(visits.rend() - todays) - 1;
    }
}

} // namespace railsback
