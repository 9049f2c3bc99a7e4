#include "core/visit/visits.h"

namespace railsback {

namespace {

qsizetype indexOfLastVisit(const Project& project) {
    qsizetype last = 0;
    for (qsizetype i = 1; i < project.sessions.size(); ++i) {
        last = project.sessions[i].date >= project.sessions[last].date ? i : last;
    }
    return last;
}

/// One take for each key, or the takes would pile up from visit to visit.
QList<Take> stringsOf(const Session& session) {
    QList<Take> strings;
    for (const Take& take : session.takes) {
        if (&take == session.bestTake(take.key) && take.note.isUsable()) {
            Take& carried = strings.emplace_back(take);
            carried.note.measurement = measurementOf(take, session.takes);
            carried.note.measurement.earlier = true;
            carried.sinceTuning = false;
        }
    }
    return strings;
}

} // namespace

bool hasHeardKeys(const Session& session) {
    return session.hasReadings() || std::ranges::any_of(session.takes, [](const Take& take) {
               return take.when() != Take::When::EarlierVisit;
           });
}

const Session& lastVisitOf(const Project& project) {
    return project.sessions[indexOfLastVisit(project)];
}

bool isOfAnotherDay(const Session& session) {
    return session.date != QDate::currentDate();
}

void beginVisit(Project& project, const QString& name) {
    const Session last = lastVisitOf(project);
    Session next{.name = name,
                 .technician = last.technician,
                 .contact = last.contact,
                 .takes = stringsOf(last),
                 .tunings = last.tunings,
                 .currentTuning = last.currentTuning};
    for (Tuning& each : next.tunings) {
        each.settings.overpull = false;
    }
    if (!hasHeardKeys(last) && last.name.isEmpty() && last.notes.isEmpty()) {
        project.sessions.removeAt(indexOfLastVisit(project));
    }
    project.currentSession = static_cast<int>(project.sessions.size());
    project.sessions << next;
}

void moveSettingsToTodaysVisit(Project& project, const Session& untouched) {
    TuningSettings wanted = project.session().tuning().settings;
    project.session().tunings = untouched.tunings;
    project.session().currentTuning = untouched.currentTuning;
    project.session().held = untouched.held;
    goToTodaysVisit(project);
    wanted.overpull = project.session().tuning().settings.overpull;
    project.session().tuning().changeSettings(wanted);
}

void goToTodaysVisit(Project& project) {
    const auto& sessions = std::as_const(project.sessions);
    const auto todays = std::find_if_not(sessions.rbegin(), sessions.rend(), isOfAnotherDay);
    if (todays == sessions.rend()) {
        beginVisit(project);
    } else {
        project.currentSession = static_cast<int>(sessions.rend() - todays) - 1;
    }
}

} // namespace railsback
