#include "app/commands.h"
#include "app/console.h"
#include "app/inputs.h"
#include "core/disk/paths.h"
#include "core/export/table.h"
#include "core/store/moving_visits.h"
#include "core/visit/other_piano.h"
#include "core/visit/pitches.h"
#include "core/visit/recordings.h"
#include "core/words/text.h"

namespace railsback {

namespace {

Table visitTable(const Project& project) {
    Table table{
        {"session", "date", "name", "keys_found", "keys_left", "tuned", "doubted", "current", "for_owner"}};
    for (int i = 0; i < project.visits.size(); ++i) {
        const Visit& visit = project.visits[i];
        table.rows.push_back({figure(i + 1), visit.date.toString(Qt::ISODate), visit.name,
                              figure(static_cast<int>(pitchesFound(visit).size())),
                              figure(static_cast<int>(pitchesLeft(visit).size())),
                              figure(visit.wasTuned() ? 1 : 0),
                              figure(visit.strings == Visit::Strings::Doubted ? 1 : 0),
                              figure(i == project.currentVisit ? 1 : 0), visit.forOwner});
    }
    return table;
}

void forgetKeys(const Call& call, Visit& visit) {
    for (const QString& name : call.texts("forget")) {
        const std::optional<Key> key = Text::toKey(name);
        if (!key || !hasHeard(visit, *key)) {
            call.reject("forget", Call::tr("a key that was heard at this visit"), name);
        }
        forgetKey(visit, *key);
    }
}

void moveVisit(const Call& call, Project& project) {
    const QString path = call.text("move-to");
    if (!ProjectFile::isProject(path) || disk::areSameFile(path, call.operands().front())) {
        call.reject("move-to", Call::tr("another project, with a name that ends in .piano"));
    }
    // It is saved there before it is removed here.
    warn(orAbort(saveMovedVisit(path, takeOutVisit(project), project.instrument.compass,
                                disk::accessForCopiesOf(call.operands().front()))));
    say(Call::tr("The visit is now in %1.").arg(disk::shownPath(path)));
}

void correctVisit(const Call& call) {
    ProjectFile file = openProject(call.operands().front());
    warn(file.takeWarnings());
    Project project = file.project();
    const QUuid current = project.visit().id;
    goToNamedVisit(call, project);
    if (call.has("date")) {
        project.visit().date = dayOf(call, project).date;
    }
    applyOwnerOption(call, project.visit());
    forgetKeys(call, project.visit());
    if (call.has("same-piano")) {
        confirmStrings(project.visit());
    }
    if (call.has("move-to")) {
        moveVisit(call, project);
    }
    project.goTo(current);
    orAbort(file.save(project));
    warn(file.takeWarnings());
    print(visitTable(project).toCsv());
}

} // namespace

Command visitCommand() {
    return {
        .name = "visit",
        .operands = "FILE.piano",
        .summary = Call::tr("List a project's visits, or correct one."),
        .example = "hall.piano --forget C#4",
        .options =
            Options{{{"visit"},
                     Call::tr("Which visit to correct, counted from 1; the current one by default."),
                     "N"},
                    {{"date"}, Call::tr("Give it this date, such as 2026-03-01."), "DATE"},
                    ownerOption(),
                    {{"forget"}, Call::tr("Remove all that it heard of this key. May be repeated."), "KEY"},
                    noteNamesOption(),
                    {{"same-piano"}, Call::tr("Its strings are this piano's, although they seem another's.")},
                    {{"move-to"}, Call::tr("Move it to another piano's project, or to a new one."), "FILE"}},
        .run = correctVisit};
}

} // namespace railsback
