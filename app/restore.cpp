#include "app/commands.h"
#include "app/console.h"
#include "core/project/backups.h"

#include <QDir>

namespace railsback {

namespace {

QString timeOf(const backups::Backup& backup) {
    return backup.made.toString("yyyy-MM-dd HH:mm:ss");
}

void restore(const Call& call) {
    const QString path = call.operands().front();
    const QList<backups::Backup> all = backups::of(path);
    if (all.isEmpty()) {
        throw Abort{
            ExitStatus::UnusableInput,
            Call::tr("%1 has no backup in the folder \"%2\" beside it.").arg(path, backups::folderName)};
    }
    if (call.has("list")) {
        for (qsizetype i = 0; i < all.size(); ++i) {
            print(QString("%1\t%2\t%3\n")
                      .arg(QString::number(i + 1), timeOf(all[i]), disk::shownPath(all[i].path))
                      .toUtf8());
        }
        return;
    }
    const backups::Backup& chosen = all[call.wholeNumber("backup", 1, all.size()).value_or(1) - 1];
    const QString displaced = orAbort(backups::restore(path, chosen));
    say(Call::tr("%1 is again as it was on %2.").arg(path, timeOf(chosen)));
    if (!displaced.isEmpty()) {
        say(Call::tr("The file that was there is kept as %1").arg(disk::shownPath(displaced)));
    }
}

} // namespace

Command restoreCommand() {
    return {.name = "restore",
            .operands = "FILE.piano",
            .summary = Call::tr("Bring a project back from a backup. The present file is kept beside it."),
            .example = "hall.piano --backup 2",
            .options = {{"list", Call::tr("Print each backup's number, time and file, and change nothing.")},
                        {"backup", Call::tr("Which one; 1, the newest, by default."), "N"}},
            .run = restore};
}

} // namespace railsback
