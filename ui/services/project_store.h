#pragma once

#include "core/disk/presence.h"
#include "core/jobs/worker.h"
#include "core/store/backups.h"
#include "core/store/project_file.h"
#include "ui/models/document.h"
#include "ui/models/notices.h"

#include <QTimer>

namespace railsback {

/// Keeps the document on disk: every change is written at once, on a worker. A new piano gets a file in the
/// pianos' folder with its first key, and the file's name follows the piano's details.
class ProjectStore : public QObject {
    Q_OBJECT

public:
    ProjectStore(Document& document, Notices& notices);
    ~ProjectStore() override;

    /// RAILSBACK_PIANOS, or Railsback among the user's documents.
    [[nodiscard]] static QString pianosFolder();
    /// The newest first.
    [[nodiscard]] static QStringList recentFiles();

    [[nodiscard]] const QString& path() const { return m_path; }
    [[nodiscard]] bool isDemo() const { return m_demo; }
    [[nodiscard]] bool isSaving() const { return m_saving; }
    [[nodiscard]] bool hasFailed() const { return m_failed; }

    void startNew();
    void startDemo();
    /// A project, or an .ept file or a chart, which becomes a new piano. The present one stays if that fails.
    void open(const QString& path);
    void saveCopy(const QString& path);
    /// Moves the current visit to that project, or with no path to a new piano, and opens that.
    void moveVisitTo(const QString& path);
    /// Gives the file another name in its folder. ".piano" is added.
    void rename(const QString& name);
    /// Looks for the present piano's backups, and answers with backupsFound().
    void findBackups();
    /// Leaves the present piano, puts the backup in that project's place, and opens it.
    void restore(const QString& path, const backups::Backup& backup);
    /// Waits until all is written, while the window goes on painting. False if something could not be.
    [[nodiscard]] bool flush();

signals:
    void stateChanged();
    void opened();
    void backupsFound(const QString& path, const QList<railsback::backups::Backup>& all);

private:
    struct OpenFile {
        std::optional<ProjectFile> file;
        std::optional<Presence> presence;
        /// The path that `presence` stands for.
        QString presentAt;

        /// Whether another window or command has it open.
        [[nodiscard]] bool isShared();
        [[nodiscard]] disk::Access access() const { return file ? file->access() : disk::anyAccess; }
    };
    /// Only the worker touches what it holds.
    using Slot = std::shared_ptr<OpenFile>;
    /// A demo piano is not saved.
    enum class Kind { Real, Demo };

    void switchTo(const std::optional<ProjectFile>& file, Kind kind);
    void importPiano(const Job& job, const QString& path);
    void openProject(const Job& job, const QString& path);
    void refuseToOpen(const Job& job, const QString& path, const QString& cause);
    void save();
    void lookAtFile();
    void tellOf(const QStringList& warnings);
    void finishSaving(const Result<QString>& outcome);
    void finishCopying(const QString& path, const Result<QStringList>& outcome);
    void leave();

    Document& m_document;
    Notices& m_notices;
    Slot m_file = std::make_shared<Slot::element_type>();
    QString m_path;
    bool m_demo = false;
    bool m_dirty = false;
    bool m_saving = false;
    bool m_failed = false;
    bool m_copyFailed = false;
    bool m_switching = false;
    bool m_shared = false;
    QTimer m_lookTimer;
    Worker m_opener;
    Worker m_writer;
};

} // namespace railsback
