#include "core/visit/visits.h"

#include <numeric>

namespace railsback {

namespace {

bool isBlank(const Visit& visit) {
    return !visit.hasHeardKeys() && visit.name.isEmpty() && visit.notes.isEmpty() && visit.forOwner.isEmpty();
}

/// One recording for each key, or the recordings would pile up from visit to visit.
QList<Recording> stringsOf(const Visit& visit) {
    QList<Recording> strings;
    for (const Recording& recording : visit.recordings) {
        if (&recording == visit.bestRecording(recording.key) && recording.note.isUsable()) {
            Recording& carried = strings.emplace_back(recording);
            carried.note.measurement = measurementOf(recording, visit.recordings);
            carried.note.measurement.earlier = true;
        }
    }
    return strings;
}

} // namespace

bool isOpen(const Visit& visit, const Day& day) {
    return visit.date == day.date || visit.id == day.continued;
}

std::optional<QDate> chooseVisit(Project& project, const Day& day) {
    const Visit left = project.visit();
    if (isOpen(left, day)) {
        return std::nullopt;
    }
    const QList<Visit> visits = project.visits;
    const auto ofThatDay =
        std::find_if(visits.rbegin(), visits.rend(), [&](const Visit& each) { return each.date == day.date; });
    if (ofThatDay == visits.rend()) {
        beginVisit(project, day.date);
    } else {
        project.goTo(ofThatDay->id);
    }
    return isBlank(left) ? std::nullopt : std::optional(left.date);
}

bool isFinished(const Visit& visit, const Day& day) {
    return !isOpen(visit, day) && visit.tuningHasBegun();
}

void moveSettingsToVisitOf(Project& project, const Day& day, const Visit& untouched) {
    TuningSettings wanted = project.visit().tuning().settings;
    const bool hasOtherPitch = wanted.a4 != untouched.tuning().settings.a4;
    project.visit().tunings = untouched.tunings;
    project.visit().currentTuning = untouched.currentTuning;
    project.visit().held = untouched.held;
    chooseVisit(project, day);
    Tuning& tuning = project.visit().tuning();
    wanted.overpull = tuning.settings.overpull;
    wanted.a4 = hasOtherPitch ? wanted.a4 : tuning.settings.a4;
    tuning.changeSettings(wanted);
}

bool mustAskWhereImportGoes(const Visit& visit, const Day& day, bool isFolder) {
    return visit.hasHeardKeys() && (isFolder || !isOpen(visit, day));
}

const Visit& lastVisitOf(const Project& project, QDate date) {
    const QList<int> order = visitsByDate(project);
    const Visit* last = &project.visits[order.front()];
    for (const int index : order) {
        const Visit& each = project.visits[index];
        last = each.date <= date && each.strings != Visit::Strings::Doubted ? &each : last;
    }
    return *last;
}

Visit visitAfter(const Visit& last, QDate date) {
    Visit next{.date = date,
               .technician = last.technician,
               .contact = last.contact,
               .recordings = stringsOf(last),
               .tunings = last.tunings,
               .currentTuning = last.currentTuning};
    for (Tuning& each : next.tunings) {
        TuningSettings settings = each.settings;
        settings.overpull = false;
        settings.a4 = std::exchange(each.usualA4, std::nullopt).value_or(settings.a4);
        each.changeSettings(settings);
    }
    return next;
}

void addVisit(Project& project, Visit added) {
    if (const Visit& last = lastVisitOf(project, added.date); isBlank(last)) {
        project.visits.removeAt(&last - project.visits.constData());
    }
    project.currentVisit = static_cast<int>(project.visits.size());
    project.visits << std::move(added);
}

void beginVisit(Project& project, QDate date, const QString& name) {
    Visit next = visitAfter(lastVisitOf(project, date), date);
    next.name = name;
    addVisit(project, std::move(next));
}

void removeVisit(Project& project, const QUuid& id) {
    const Visit current = project.visit();
    project.visits.removeIf([&](const Visit& each) { return each.id == id; });
    if (project.visits.isEmpty()) {
        project.visits << Visit{.date = current.date};
    }
    if (!project.goTo(current.id)) {
        project.currentVisit = visitsByDate(project).back();
    }
}

QList<int> visitsByDate(const Project& project) {
    QList<int> order(project.visits.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::less{},
                             [&](int index) { return project.visits[index].date.toJulianDay(); });
    return order;
}

} // namespace railsback
