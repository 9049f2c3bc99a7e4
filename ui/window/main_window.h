#pragma once

#include "ui/window/file_actions.h"

#include <QMainWindow>

class QLabel;
class QStackedWidget;
class QTabBar;

namespace railsback {

class MainWindow : public QMainWindow {
    Q_OBJECT

public:
    MainWindow();
    ~MainWindow() override;

    [[nodiscard]] Bench& bench() { return m_bench; }
    [[nodiscard]] FileActions& files() { return m_files; }

protected:
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;
    void closeEvent(QCloseEvent* event) override;

private:
    void addWorkspace(const QString& name, QWidget* workspace);
    [[nodiscard]] QWidget* makeCurvePage();
    void makeMenus();
    void makeStatusBar();
    void showProject();
    void showWarnings();

    Bench m_bench;
    FileActions m_files;
    QTabBar* m_tabs;
    QStackedWidget* m_workspaces;
    QLabel* m_title;
    QLabel* m_summary;
    QString m_warnings;
};

} // namespace railsback
