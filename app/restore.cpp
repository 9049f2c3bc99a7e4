#include "app/commands.h"
#include "app/console.h"
#include "core/disk/paths.h"
#include "core/store/backups.h"

namespace railsback {

namespace {

QString timeOf(const backups::Backup& backup) {
    return backup.made.toString("yyyy-MM-dd HH:mm:ss");
}

void restore(const Call& call) {
    const QString path = call.operands().front();
    const QList<backups::Backup> all = backups::of(path);
    if (all.isEmpty()) {
        throw Abort{ExitStatus::UnusableInput, Call::tr("%1 has no backup in the folder \"%2\" beside it.")
                                                   .arg(disk::shownPath(path), backups::folderName)};
    }
    if (call.has("list")) {
        for (qsizetype i = 0; i < all.size(); ++i) {
            print(QString("%1\t%2\t%3\t%4\n")
                      .arg(QString::number(i + 1), timeOf(all[i]), disk::shownPath(all[i].path),
                           backups::pianoIn(all[i]))
                      .toUtf8());
        }
        return;
    }
    const backups::Backup& chosen = all[call.wholeNumber("backup", 1, all.size()).value_or(1) - 1];
    const QString displaced = orAbort(backups::restore(path, chosen));
    say(Call::tr("%1 was restored from its backup of %2.").arg(disk::shownPath(path), timeOf(chosen)));
    if (const QString piano = backups::pianoIn(chosen); !piano.isEmpty()) {
        say(Call::tr("It holds this piano: %1").arg(piano));
    }
    if (!displaced.isEmpty()) {
        say(Call::tr("The file that it replaced is kept as %1").arg(disk::shownPath(displaced)));
    }
}

} // namespace

Command restoreCommand() {
    return {
        .name = "restore",
        .operands = "FILE.piano",
        .summary = Call::tr("Restore a project from a backup. The file that it replaces is kept beside it."),
        .example = "hall.piano --backup 2",
        .options = {{{"list"},
                     Call::tr("Print each backup's number, time, file and piano, and change nothing.")},
                    {{"backup"},
                     Call::tr("Which backup to restore, as --list numbers them; the newest, 1, by default."),
                     "N"}},
        .run = restore};
}

} // namespace railsback
