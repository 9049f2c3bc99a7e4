#include "ui/models/project_store.h"

#include "core/formats/open_piano.h"
#include "core/formats/visit_text.h"
#include "ui/models/preferences.h"

#include <QDir>
#include <QRegularExpression>
#include <QSettings>
#include <QStandardPaths>

namespace railsback {

namespace {

constexpr int mostRecentFiles = 200;

/// For a worker: the settings are synced to a disk that may be busy with the project.
void remember(const QString& path, const QString& formerPath = {}) {
    QStringList recent = ProjectStore::recentFiles();
    recent.removeAll(formerPath);
    recent.prepend(path);
    recent.removeDuplicates();
    QSettings().setValue("recentFiles", recent.mid(0, mostRecentFiles));
}

QString automaticNameOf(const Project& project) {
    const Instrument& piano = project.instrument;
    return piano.title().isEmpty() && piano.owner.trimmed().isEmpty()
               ? ProjectStore::tr("Piano %1").arg(project.sessions.front().date.toString(Qt::ISODate))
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
    const QString name = automaticNameOf(project);
    QString path = folder.filePath(name + ".piano");
    for (int number = 2; QFileInfo::exists(path); ++number) {
        path = folder.filePath(name + ' ' + QString::number(number) + ".piano");
    }
    return path;
}

Result<QString> write(std::optional<ProjectFile>& file, const Project& project) {
    if (file) {
        // A piano gets its file with its first key, and its owner often only later.
        const bool needsRenaming =
            automaticNameOf(project) != automaticNameOf(file->project()) && isNamedAutomatically(*file);
        return file->save(project).map([&] {
            // If that fails, all is still saved under the former name.
            if (const QString former = file->path(); needsRenaming && file->rename(freePathFor(project))) {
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

ProjectStore::ProjectStore(Document& document, Notices& notices) : m_document(document), m_notices(notices) {
    connect(&document, &Document::changed, this, [this] {
        const Project& project = m_document.project();
        const bool worthAFile =
            project.instrument != Instrument{} || project.sessions.size() > 1 || !project.session().isEmpty();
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
    switchTo(std::nullopt, false);
}

void ProjectStore::startDemo() {
    switchTo(std::nullopt, true);
}

void ProjectStore::open(const QString& path) {
    m_opener.replace([this, path](const Job& job) {
        if (!ProjectFile::hasProjectName(path)) {
            importPiano(job, path);
            return;
        }
        const Result<ProjectFile> read = ProjectFile::open(path);
        if (read) {
            remember(read->path());
        }
        job.post([this, file = Result<ProjectFile>(read)]() mutable {
            if (!file) {
                m_notices.post("project", {file.error(), true});
                return;
            }
            const QStringList warnings = file->takeWarnings();
            switchTo(*file, false);
            emit opened();
            if (!warnings.isEmpty()) {
                m_notices.post("project", {warnings.join('\n')});
            }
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
            m_notices.post("project", {read ? warnings.join('\n') : read.error(), !read});
        }
    });
}

void ProjectStore::leave() {
    // What came in during the last save is still to be written.
    m_writer.enqueue(
        [file = m_file, dirty = std::exchange(m_dirty, false), project = m_document.project()](const Job&) {
            if (dirty) {
                std::ignore = write(*file, project);
            }
            if (*file) {
                (*file)->discardDeletedSounds();
            }
        });
}

void ProjectStore::switchTo(const std::optional<ProjectFile>& file, bool demo) {
    m_opener.cancel();
    leave();
    m_file = std::make_shared<Slot::element_type>(file);
    m_path = file ? file->path() : QString();
    m_demo = demo;
    m_saving = m_failed = false;
    m_switching = true;
    Project project = file ? file->project() : Project{};
    if (!file) {
        preferences::sign(project.session());
    }
    m_document.replace(project);
    m_switching = false;
}

void ProjectStore::save() {
    if (m_dirty && !m_saving) {
        m_dirty = false;
        m_saving = true;
        m_writer.enqueue(
            [this, file = m_file, project = m_document.project()](const Job& job) {
                const Result<QString> outcome = write(*file, project);
                job.post([this, file, outcome, warnings = *file ? (*file)->takeWarnings() : QStringList()] {
                    if (!warnings.isEmpty()) {
                        m_notices.post("project", {warnings.join('\n')});
                    }
                    if (file == m_file) {
                        finishSaving(outcome);
                    }
                });
            },
            [this, file = m_file](const QString& cause) {
                if (file == m_file) {
                    finishSaving(failure(cause));
                } else {
                    m_notices.post("project", {cause, true});
                }
            });
    }
    emit stateChanged();
}

void ProjectStore::finishSaving(const Result<QString>& outcome) {
    m_saving = false;
    m_failed = !outcome;
    if (!outcome) {
        m_notices.post("saving", {tr("%1. What was saved before is safe; the rest is only in memory, and Save "
                                     "a copy can put it on another disk.")
                                      .arg(outcome.error()),
                                  true, tr("Try again"), [this] { m_document.amend([](Project&) {}); }});
    } else {
        m_notices.withdraw("saving");
        m_path = *outcome;
    }
    save();
}

bool ProjectStore::flush() {
    m_dirty |= m_failed;
    m_copyFailed = false;
    save();
    do {
        m_writer.finish();
    } while (m_saving);
    return !m_failed && !m_copyFailed;
}

void ProjectStore::saveCopy(const QString& path) {
    if (QFileInfo::exists(path) && QFileInfo(path) == QFileInfo(m_path)) {
        emit m_notices.mentioned(tr("That is this piano's own file, and every change is saved in it."));
        return;
    }
    m_writer.enqueue(
        [this, path, project = m_document.project()](const Job& job) {
            const Result<QStringList> outcome = ProjectFile::writeCopy(path, project);
            if (outcome) {
                remember(path);
            }
            job.post([this, path, outcome] { finishCopying(path, outcome); });
        },
        [this, path](const QString& cause) { finishCopying(path, failure(cause)); });
}

void ProjectStore::finishCopying(const QString& path, const Result<QStringList>& outcome) {
    m_copyFailed = !outcome;
    if (!outcome) {
        m_notices.post("project", {outcome.error(), true});
        return;
    }
    emit m_notices.mentioned(tr("A copy is saved in %1").arg(path));
    if (!outcome->isEmpty()) {
        m_notices.post("project", {outcome->join('\n')});
    }
}

} // namespace railsback
