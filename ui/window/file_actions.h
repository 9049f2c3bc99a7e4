#pragma once

#include "ui/dialogs/export_actions.h"
#include "ui/services/importer.h"

class QInputDialog;
class QMenu;

namespace railsback {

/// The File menu: what comes into the window and what leaves it.
class FileActions : public QObject {
    Q_OBJECT

public:
    FileActions(Bench& bench, QWidget& window);

    void fill(QMenu& menu);
    [[nodiscard]] RecordingImporter& importer() { return m_importer; }

    void openPaths(const QStringList& paths);
    void openDemo(const DemoPiano& piano);
    void chooseFolder();
    void chooseFiles();
    /// False if the project could not be saved, and the user would rather stay with it.
    [[nodiscard]] bool mayLeaveProject();

signals:
    void startPageRequested();

private:
    void chooseFilesAs(Playing playing);
    void fillRecent(QMenu& menu);
    [[nodiscard]] bool makeRoomFor(const QStringList& paths);

    [[nodiscard]] QInputDialog* question(const QString& title, const QString& text);
    void askForName();
    void askWhereToMoveTheVisit();
    void askForBackup(const QString& path, const QList<backups::Backup>& all);
    void askForKnownKey(const Recording& doubted, const QList<Recording>& recordings);
    void showRemarks(const QStringList& remarks);

    Bench& m_bench;
    QWidget& m_window;
    RecordingImporter m_importer;
    ExportActions m_exports;
};

} // namespace railsback
