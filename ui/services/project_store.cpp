#include "ui/services/project_store.h"

#include "core/disk/paths.h"
#include "core/import/open_piano.h"
#include "core/store/moving_visits.h"
#include "core/visit/other_piano.h"
#include "core/words/file_names.h"
#include "core/words/visit_text.h"

#include <QDir>
#include <QRegularExpression>
#include <QSettings>
#include <QStandardPaths>

namespace railsback {

namespace {

constexpr int mostRecentFiles = 200;
constexpr std::chrono::seconds betweenLooksAtFile{3};

/// For a worker: the settings are synced to a disk that may be busy with the project.
void remember(const QString& path, const QString& formerPath = {}) {
    QStringList recent = ProjectStore::recentFiles();
    recent.removeAll(formerPath);
    recent.prepend(path);
    QSettings().setValue("recentFiles", disk::withoutRepeats(recent).mid(0, mostRecentFiles));
}

QString automaticNameOf(const Project& project) {
    const Instrument& piano = project.instrument;
    return piano.title().isEmpty() && piano.owner.trimmed().isEmpty()
               ? ProjectStore::tr("Piano %1").arg(project.visits.front().date.toString(Qt::ISODate))
               : VisitText::fileNameOf(piano);
}

/// Whether Railsback chose the file's name and place, and not the user.
bool isNamedAutomatically(const ProjectFile& file) {
    const QFileInfo info(file.path());
    const QRegularExpression name(QRegularExpression::anchoredPattern(
        QRegularExpression::escape(automaticNameOf(file.project())) + R"(( \d+)?)"));
    return info.dir() == QDir(ProjectStore::pianosFolder()) && name.match(info.completeBaseName()).hasMatch();
}

QString freePathFor(const Project& project) {
    const QDir folder(ProjectStore::pianosFolder());
    folder.mkpath(".");
    return disk::freePath(folder.filePath(automaticNameOf(project)), ".piano");
}

Result<QString> write(std::optional<ProjectFile>& file, const Project& project) {
    if (file) {
        // A piano gets its file with its first key, and its owner often only later.
        const bool needsRenaming =
            automaticNameOf(project) != automaticNameOf(file->project()) && isNamedAutomatically(*file);
        const QString former = file->path();
        return file->save(project).map([&] {
            if (needsRenaming) {
                // If that fails, all is still saved under the former name.
                std::ignore = file->rename(freePathFor(project));
            }
            if (file->path() != former) {
                remember(file->path(), former);
            }
            return file->path();
        });
    }
    return ProjectFile::create(freePathFor(project), project).map([&](ProjectFile made) {
        remember(made.path());
        return file.emplace(std::move(made)).path();
    });
}

} // namespace

bool ProjectStore::OpenFile::isShared() {
    if (file && std::exchange(presentAt, file->path()) != file->path()) {
        presence.emplace(presentAt);
    }
    return presence && presence->isShared();
}

ProjectStore::ProjectStore(Document& document, Notices& notices) : m_document(document), m_notices(notices) {
    connect(&m_lookTimer, &QTimer::timeout, this, &ProjectStore::lookAtFile);
    m_lookTimer.setSingleShot(true);
    m_lookTimer.setInterval(betweenLooksAtFile);
    connect(&document, &Document::changed, this, [this] {
        const Project& project = m_document.project();
        const bool worthAFile =
            project.instrument != Instrument{} || project.visits.size() > 1 || !project.visit().isEmpty();
        m_dirty = !m_demo && !m_switching && (worthAFile || m_saving || !m_path.isEmpty());
        save();
    });
}

ProjectStore::~ProjectStore() {
    leave();
    m_writer.finish();
}

QString ProjectStore::pianosFolder() {
    return qEnvironmentVariable(
        "RAILSBACK_PIANOS", QStandardPaths::writableLocation(QStandardPaths::DocumentsLocation) + "/Railsback");
}

QStringList ProjectStore::recentFiles() {
    return QSettings().value("recentFiles").toStringList();
}

void ProjectStore::startNew() {
    switchTo(std::nullopt, Kind::Real);
}

void ProjectStore::startDemo() {
    switchTo(std::nullopt, Kind::Demo);
}

void ProjectStore::open(const QString& path) {
    m_opener.replace([this, path](const Job& job) {
        ProjectFile::isProject(path) ? openProject(job, path) : importPiano(job, path);
    });
}

void ProjectStore::openProject(const Job& job, const QString& path) {
    const Result<ProjectFile> read = ProjectFile::open(path);
    if (!read) {
        refuseToOpen(job, path, read.error());
        return;
    }
    remember(read->path());
    job.post([this, file = *read]() mutable {
        const QStringList warnings = file.takeWarnings();
        switchTo(file, Kind::Real);
        emit opened();
        tellOf(warnings);
    });
}

void ProjectStore::refuseToOpen(const Job& job, const QString& path, const QString& cause) {
    Notice notice{.text = cause, .isError = true};
    if (const QList<backups::Backup> all = backups::of(path); !all.isEmpty()) {
        // A ruined file may not say whose it was, so the user is shown what would come back.
        if (const QString piano = backups::pianoIn(all.front()); !piano.isEmpty()) {
            notice.text = tr("%1. The newest backup holds this piano: %2").arg(cause, piano);
        }
        notice.actionName = tr("Restore the backup of %1").arg(all.front().made.date().toString(Qt::ISODate));
        notice.action = [this, path, newest = all.front()] { restore(path, newest); };
    }
    job.post([this, notice] { m_notices.post("project", notice); });
}

void ProjectStore::findBackups() {
    m_writer.enqueue([this, open = m_file](const Job& job) {
        const QString path = open->file ? open->file->path() : QString();
        job.post([this, open, path, all = open->file ? backups::of(path) : QList<backups::Backup>()] {
            if (open == m_file) {
                emit backupsFound(path, all);
            }
        });
    });
}

void ProjectStore::tellOf(const QStringList& warnings) {
    if (!warnings.isEmpty()) {
        m_notices.post("project", {warnings.join('\n')});
    }
}

void ProjectStore::restore(const QString& path, const backups::Backup& backup) {
    // What could not be saved is only in memory, and its notice says what to do.
    if (!flush()) {
        return;
    }
    startNew();
    // On the writer, which has let go of the file by then.
    m_writer.enqueue([this, path, backup](const Job& job) {
        const Result<QString> displaced = backups::restore(path, backup);
        openProject(job, path);
        job.post([this, displaced] {
            if (!displaced) {
                m_notices.post("restoring", {.text = displaced.error(), .isError = true});
            } else if (!displaced->isEmpty()) {
                m_notices.post("restoring", {tr("The backup is restored. The file that was there is kept as %1")
                                                 .arg(QDir::toNativeSeparators(*displaced))});
            }
        });
    });
}

void ProjectStore::rename(const QString& name) {
    const QString stem = name.endsWith(".piano", Qt::CaseInsensitive) ? name.section('.', 0, -2) : name;
    m_writer.enqueue([this, open = m_file, fileName = asFileName(stem) + ".piano"](const Job& job) {
        const QString former = open->file ? open->file->path() : QString();
        const QString path = QFileInfo(former).dir().filePath(fileName);
        if (former.isEmpty() || path == former) {
            return;
        }
        const Result<> outcome =
            open->isShared()
                ? failure(tr("The piano cannot be renamed while another window or command has it open."))
                : open->file->rename(path);
        if (outcome) {
            remember(path, former);
        }
        job.post([this, open, path, outcome] {
            if (!outcome) {
                m_notices.post("project", {.text = outcome.error(), .isError = true});
            } else if (open == m_file) {
                m_notices.withdraw("project");
                m_path = path;
                emit stateChanged();
                lookAtFile();
            }
        });
    });
}

/// For what other programs do to the file between two changes.
void ProjectStore::lookAtFile() {
    m_lookTimer.stop();
    m_writer.enqueue([this, open = m_file, mayMend = !m_failed](const Job& job) {
        if (!open->file) {
            return;
        }
        const Result<QString> outcome =
            mayMend ? write(open->file, Project(open->file->project())) : open->file->path();
        job.post([this, open, outcome, shared = open->isShared(), warnings = open->file->takeWarnings()] {
            if (open != m_file) {
                return;
            }
            tellOf(warnings);
            if (std::exchange(m_shared, shared) != shared) {
                shared ? m_notices.post("shared", {Presence::warning()}) : m_notices.withdraw("shared");
            }
            if (!m_saving && outcome != m_path) {
                finishSaving(outcome);
            }
            m_lookTimer.start();
        });
    });
}

void ProjectStore::importPiano(const Job& job, const QString& path) {
    QStringList warnings;
    const Result<Project> read = readPiano(path, warnings);
    job.post([this, read, warnings] {
        if (read) {
            startNew();
            m_document.replace(*read);
        }
        if (!read || !warnings.isEmpty()) {
            m_notices.post("project", {.text = read ? warnings.join('\n') : read.error(), .isError = !read});
        }
    });
}

void ProjectStore::leave() {
    // What came in during the last save is still to be written.
    m_writer.enqueue(
        [open = m_file, dirty = std::exchange(m_dirty, false), project = m_document.project()](const Job&) {
            if (dirty) {
                std::ignore = write(open->file, project);
            }
            open->presence.reset();
        });
}

void ProjectStore::switchTo(const std::optional<ProjectFile>& file, Kind kind) {
    m_opener.cancel();
    leave();
    m_file = std::make_shared<OpenFile>();
    m_file->file = file;
    m_path = file ? file->path() : QString();
    m_demo = kind == Kind::Demo;
    m_saving = m_failed = m_shared = false;
    m_switching = true;
    m_document.replace(file ? file->project() : m_document.blankProject());
    m_switching = false;
    lookAtFile();
}

void ProjectStore::save() {
    if (m_dirty && !m_saving) {
        m_dirty = false;
        m_saving = true;
        m_writer.enqueue(
            [this, open = m_file, project = m_document.project()](const Job& job) {
                const Result<QString> outcome = write(open->file, project);
                job.post(
                    [this, open, outcome, warnings = open->file ? open->file->takeWarnings() : QStringList()] {
                        tellOf(warnings);
                        if (open == m_file) {
                            finishSaving(outcome);
                        }
                    });
            },
            [this, open = m_file](const QString& cause) {
                if (open == m_file) {
                    finishSaving(failure(cause));
                } else {
                    m_notices.post("project", {.text = cause, .isError = true});
                }
            });
    }
    emit stateChanged();
}

void ProjectStore::finishSaving(const Result<QString>& outcome) {
    m_saving = false;
    m_failed = !outcome;
    if (!outcome) {
        m_notices.post("saving",
                       {.text = tr("%1. What was saved before is safe, but the latest changes are only in "
                                   "memory. Try again, or use File, Save a copy to put them on another disk.")
                                    .arg(outcome.error()),
                        .isError = true,
                        .actionName = tr("Try again"),
                        .action = [this] { m_document.amend([](Project&) {}); }});
    } else {
        m_notices.withdraw("saving");
        if (std::exchange(m_path, *outcome) != *outcome) {
            lookAtFile();
        }
    }
    save();
}

bool ProjectStore::flush() {
    // A save with no change still writes back what a replaced file lacks.
    m_dirty |= m_failed || !m_path.isEmpty();
    m_copyFailed = false;
    save();
    do {
        m_writer.finishWithoutFreezing();
    } while (m_saving);
    return !m_failed && !m_copyFailed;
}

void ProjectStore::saveCopy(const QString& path) {
    if (disk::areSameFile(path, m_path)) {
        emit m_notices.mentioned(tr("That is this piano's own file, and every change is saved in it."));
        return;
    }
    m_writer.enqueue(
        [this, path, open = m_file, project = m_document.project()](const Job& job) {
            const Result<QStringList> outcome = ProjectFile::writeCopy(path, project, open->access());
            if (outcome) {
                remember(path);
            }
            job.post([this, path, outcome] { finishCopying(path, outcome); });
        },
        [this, path](const QString& cause) { finishCopying(path, failure(cause)); });
}

void ProjectStore::moveVisitTo(const QString& path) {
    if (disk::areSameFile(path, m_path)) {
        m_notices.post("project", {.text = tr("That is this piano's own file. Choose the other piano's."),
                                   .isError = true});
        return;
    }
    const Project before = m_document.project();
    Project rest = before;
    m_writer.enqueue([this, path, slot = m_file, before, moved = takeOutVisit(rest)](const Job& job) {
        const QString place = path.isEmpty() ? freePathFor({.visits = {moved}}) : path;
        job.post([this, before, place,
                  outcome = saveMovedVisit(place, moved, before.instrument.compass, slot->access())] {
            if (!outcome) {
                m_notices.post("project", {.text = outcome.error(), .isError = true});
                return;
            }
            // Only now is it safe to remove, and only if nothing more has been heard.
            if (m_document.visit().id == before.visit().id && m_document.visit().log == before.visit().log) {
                m_document.edit(tr("Move the visit"),
                                [](Project& project) { std::ignore = takeOutVisit(project); });
            }
            if (flush()) {
                open(place);
            }
        });
    });
}

void ProjectStore::finishCopying(const QString& path, const Result<QStringList>& outcome) {
    m_copyFailed = !outcome;
    if (!outcome) {
        m_notices.post("project", {.text = outcome.error(), .isError = true});
        return;
    }
    emit m_notices.mentioned(tr("A copy is saved in %1").arg(QDir::toNativeSeparators(path)));
    tellOf(*outcome);
}

} // namespace railsback
