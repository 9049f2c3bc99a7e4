#pragma once

#include "core/jobs/worker.h"
#include "core/project/project_file.h"
#include "ui/models/document.h"
#include "ui/models/notices.h"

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
    /// Waits until all is written. False if something could not be.
    [[nodiscard]] bool flush();

signals:
    void stateChanged();
    void opened();

private:
    /// Only the worker touches what it holds.
    using Slot = std::shared_ptr<std::optional<ProjectFile>>;

    void switchTo(const std::optional<ProjectFile>& file, bool demo);
    void importPiano(const Job& job, const QString& path);
    void save();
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
    Worker m_opener;
    Worker m_writer;
};

} // namespace railsback
