#pragma once

#include "ui/window/file_actions.h"

#include <QMainWindow>

class QStackedWidget;
class QTabBar;

namespace railsback {

class RecordWorkspace;
class TuneWorkspace;

class MainWindow : public QMainWindow {
    Q_OBJECT

public:
    MainWindow();
    ~MainWindow() override;

    [[nodiscard]] Bench& bench() { return m_bench; }
    [[nodiscard]] FileActions& files() { return m_files; }

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;
    void closeEvent(QCloseEvent* event) override;

private:
    void addWorkspace(const QString& name, QWidget* workspace);
    void showWorkspace(QWidget* workspace);
    /// The start page while the visit is empty, and then the Curve workspace.
    [[nodiscard]] QWidget* makeCurvePage();
    void startTuning();
    /// Gives the whole screen to the workspace.
    void present(bool presenting);
    /// Enlarges all text, for a lesson on a projector.
    void presentLesson(bool presenting);
    void makeMenus();
    void addNoteNames(QMenu& menu);
    void fillHelpMenu(QMenu& menu);
    void showTitle();
    void showWarnings();

    Bench m_bench;
    FileActions m_files;
    QTabBar* m_tabs;
    QStackedWidget* m_workspaces;
    RecordWorkspace* m_record;
    TuneWorkspace* m_tune;
    QWidget* m_curve;
    QWidget* m_header;
    /// The piano that is being opened was chosen on the start page.
    bool m_openingToTune = false;
    QString m_warnings;
};

} // namespace railsback
