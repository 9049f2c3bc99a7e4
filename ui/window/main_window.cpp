#include "ui/window/main_window.h"

#include "core/visit/recordings.h"
#include "core/words/text.h"
#include "ui/compare/compare_workspace.h"
#include "ui/curve/curve_workspace.h"
#include "ui/dialogs/details_dialog.h"
#include "ui/learn/learn_workspace.h"
#include "ui/models/preferences.h"
#include "ui/record/record_workspace.h"
#include "ui/style/display.h"
#include "ui/style/theme.h"
#include "ui/tune/tune_workspace.h"
#include "ui/widgets/keyboard.h"
#include "ui/widgets/notice_bar.h"
#include "ui/widgets/parts.h"
#include "ui/window/layout_memory.h"
#include "ui/window/manual.h"
#include "ui/window/piano_header.h"
#include "ui/window/status_bar.h"
#include "ui/window/welcome_page.h"

#include <QActionGroup>
#include <QApplication>
#include <QDropEvent>
#include <QFileOpenEvent>
#include <QMenuBar>
#include <QMessageBox>
#include <QMimeData>
#include <QPointer>
#include <QSettings>
#include <QStackedWidget>
#include <QTabBar>

namespace railsback {

namespace {

QStringList localPathsIn(const QMimeData& data) {
    QStringList paths;
    for (const QUrl& url : data.urls()) {
        if (url.isLocalFile()) {
            paths << url.toLocalFile();
        }
    }
    return paths;
}

} // namespace

MainWindow::MainWindow()
    : m_files(m_bench, *this), m_tabs(new QTabBar), m_workspaces(new QStackedWidget),
      m_record(new RecordWorkspace(m_bench)), m_tune(new TuneWorkspace(m_bench)) {
    Worker::tellFailuresTo([window = QPointer(this)](const QString& cause) {
        if (window) {
            window->m_bench.notices.post(
                "failure",
                {.text = tr("%1. Everything that was already saved is safe.").arg(cause), .isError = true});
        }
    });
    qApp->installEventFilter(this);
    m_tabs->setObjectName("workspaces");
    m_tabs->setAccessibleName(tr("Workspaces"));
    m_tabs->setUsesScrollButtons(false);
    connect(m_tabs, &QTabBar::currentChanged, m_workspaces, &QStackedWidget::setCurrentIndex);
    addWorkspace(tr("Record"), m_record);
    m_curve = makeCurvePage();
    addWorkspace(tr("Curve"), m_curve);
    addWorkspace(tr("Tune"), m_tune);
    auto* compare = new CompareWorkspace(m_bench);
    addWorkspace(tr("Compare"), compare);
    connect(compare, &CompareWorkspace::openRequested, &m_files, &FileActions::openPaths);
    auto* learn = new LearnWorkspace(m_bench);
    addWorkspace(tr("Learn"), learn);
    connect(learn, &LearnWorkspace::presentingChanged, this, &MainWindow::presentLesson);
    showWorkspace(m_curve);

    auto* keyboard = new Keyboard(m_bench.keys, m_bench.selection);
    m_header = parts::holding(parts::row({m_tabs, {new PianoHeader(m_bench), 1}}));
    setCentralWidget(
        parts::holding(parts::column({m_header, new NoticeBar(m_bench.notices), {m_workspaces, 1}, keyboard})));
    centralWidget()->layout()->setContentsMargins(10, 0, 10, 0);
    connect(m_tune, &TuneWorkspace::fullScreenChanged, keyboard, [this, keyboard](bool fullScreen) {
        present(fullScreen);
        keyboard->setVisible(!fullScreen);
        if (!fullScreen) {
            keyboard->setFocus();
        }
    });
    makeMenus();
    setStatusBar(new StatusBar(m_bench, m_files.importer()));
    connect(&m_bench.store, &ProjectStore::stateChanged, this, &MainWindow::showTitle);
    showTitle();
    setAcceptDrops(true);
    keyboard->setFocus();
    connect(m_workspaces, &QStackedWidget::currentChanged, keyboard, [this, keyboard, learn] {
        keyboard->setVisible(m_workspaces->currentWidget() != learn);
        keyboard->showMarks(m_workspaces->currentWidget() == m_tune ? Keyboard::Marks::TuningProgress
                                                                    : Keyboard::Marks::RecordingQuality);
        // The arrow keys choose keys at once; a user who is tabbing through the workspaces keeps the focus.
        if (!m_tabs->hasFocus() && keyboard->isVisible()) {
            keyboard->setFocus();
        }
    });

    connect(&m_bench.visit, &VisitKeeper::answered, this, [this] {
        if (m_workspaces->currentWidget() == m_record) {
            m_record->start();
        } else {
            startTuning();
        }
    });
    connect(&m_files.importer(), &RecordingImporter::musicImported, this, [this] { showWorkspace(m_record); });
    connect(&m_files, &FileActions::startPageRequested, this, [this] { showWorkspace(m_curve); });
    connect(&m_bench.document, &Document::aboutToBeReplaced, &m_bench.notices, &Notices::withdrawAll);

    connect(&m_bench.curves, &CurveKeeper::chartChanged, this, &MainWindow::showWarnings);
    resize(1280, 720);
    recallLayout(*this);
}

MainWindow::~MainWindow() {
    // The views must go before the models that they show.
    delete centralWidget();
    for (QObject* model : std::initializer_list<QObject*>{&m_bench.document, &m_bench.curves, &m_bench.store,
                                                          &m_bench.devices, &m_files.importer()}) {
        model->disconnect();
    }
}

void MainWindow::addWorkspace(const QString& name, QWidget* workspace) {
    m_workspaces->addWidget(workspace);
    m_tabs->addTab(name);
}

void MainWindow::showWorkspace(QWidget* workspace) {
    m_tabs->setCurrentIndex(m_workspaces->indexOf(workspace));
}

QWidget* MainWindow::makeCurvePage() {
    auto* welcome = new WelcomePage;
    connect(welcome, &WelcomePage::recordRequested, this, [this] {
        showWorkspace(m_record);
        m_record->start();
    });
    connect(welcome, &WelcomePage::musicRequested, this, [this] {
        showWorkspace(m_record);
        m_record->listenToMusic();
    });
    connect(welcome, &WelcomePage::filesRequested, &m_files, &FileActions::chooseFiles);
    connect(welcome, &WelcomePage::tuneRequested, this, &MainWindow::startTuning);
    connect(welcome, &WelcomePage::pianoChosen, this, [this](const QString& path) {
        m_openingToTune = true;
        m_files.openPaths({path});
    });
    connect(&m_bench.store, &ProjectStore::opened, this, [this] {
        if (std::exchange(m_openingToTune, false)) {
            showWorkspace(m_tune);
        }
    });
    connect(welcome, &WelcomePage::detailsRequested, this, [this] { editDetails(m_bench, this); });
    connect(welcome, &WelcomePage::lessonsRequested, this,
            [this] { m_tabs->setCurrentIndex(m_tabs->count() - 1); });
    connect(welcome, &WelcomePage::importRequested, &m_files, &FileActions::chooseFolder);
    connect(welcome, &WelcomePage::demoRequested, this,
            [this](const DemoPiano* piano) { m_files.openDemo(*piano); });
    auto* page = new QStackedWidget;
    page->addWidget(welcome);
    page->addWidget(new CurveWorkspace(m_bench));
    connect(&m_bench.document, &Document::changed, page,
            [this, page] { page->setCurrentIndex(m_bench.document.visit().isEmpty() ? 0 : 1); });
    return page;
}

void MainWindow::startTuning() {
    showWorkspace(m_tune);
    m_tune->start();
}

void MainWindow::present(bool presenting) {
    for (QWidget* frame : std::initializer_list<QWidget*>{menuBar(), m_header, statusBar()}) {
        frame->setVisible(!presenting);
    }
    centralWidget()->layout()->setContentsMargins(10, presenting ? 10 : 0, 10, presenting ? 10 : 0);
    setWindowState(windowState().setFlag(Qt::WindowFullScreen, presenting));
}

void MainWindow::presentLesson(bool presenting) {
    const QSize room = screen()->size();
    scaleText(presenting ? std::clamp(std::min(room.width() / 1200.0, room.height() / 680.0), 1.0, 3.0) : 1);
    present(presenting);
}

void MainWindow::makeMenus() {
    m_files.fill(*menuBar()->addMenu(tr("&File")));

    QMenu* edit = menuBar()->addMenu(tr("&Edit"));
    edit->addAction(m_bench.document.history().createUndoAction(this));
    edit->actions().back()->setShortcut(QKeySequence::Undo);
    edit->addAction(m_bench.document.history().createRedoAction(this));
    edit->actions().back()->setShortcuts(QKeySequence::Redo);

    edit->addSeparator();
    edit->addAction(tr("&Piano and visit details…"), QKeySequence("Ctrl+D"), this,
                    [this] { editDetails(m_bench, this); });
    edit->addAction(tr("New &visit"), this, [this] { m_bench.visit.begin(); });
    QAction* forget = edit->addAction(tr("&Forget this key"), QKeySequence("Ctrl+Delete"), this, [this] {
        m_bench.visit.keepAllResults();
        const Key key = m_bench.selection.key();
        const bool heard = hasHeard(m_bench.document.visit(), key);
        m_bench.document.editVisit(tr("Forget %1").arg(display::key(key)),
                                   [key](Visit& visit) { forgetKey(visit, key); });
        emit m_bench.notices.mentioned(
            (heard ? tr("All that this visit heard of %1 is removed. Edit, Undo brings it back.")
                   : tr("This visit has not heard %1."))
                .arg(display::key(key)));
    });
    addAction(forget); // so that it works in full screen, where the menus are hidden
    edit->addAction(tr("&Measure all recordings again"), &m_files.importer(), &RecordingImporter::measureAgain);

    QMenu* view = menuBar()->addMenu(tr("&View"));
    for (int i = 0; i < m_tabs->count(); ++i) {
        view->addAction(m_tabs->tabText(i), QKeySequence(QString("Ctrl+%1").arg(i + 1)), this,
                        [this, i] { m_tabs->setCurrentIndex(i); });
    }
    view->addSeparator();
    QAction* light = view->addAction(tr("&Light colours"), QKeySequence("Ctrl+L"), this, [](bool on) {
        QSettings().setValue("window/light", on);
        applyTheme(on ? Theme::Light : Theme::Dark);
    });
    addAction(light); // so that it works in full screen, where the menus are hidden
    light->setCheckable(true);
    light->setChecked(currentTheme() == Theme::Light);
    addNoteNames(*view->addMenu(tr("&Note names")));

    fillHelpMenu(*menuBar()->addMenu(tr("&Help")));
}

void MainWindow::fillHelpMenu(QMenu& menu) {
    menu.addAction(tr("Technician's &guide"), QKeySequence(Qt::Key_F1), this,
                   [this] { showManual("guide.md", this); });
    menu.addAction(tr("&Teacher's guide"), this, [this] { showManual("teaching.md", this); });
    menu.addSeparator();
    menu.addAction(tr("&About Railsback"), this, [this] {
        QMessageBox::about(this, tr("About Railsback"),
                           tr("Railsback %1 measures a piano, computes a tuning for its strings, and helps you "
                              "tune it.\n\nIt is free software under the GNU "
                              "General Public License, version 3 or later, and comes with no warranty.")
                               .arg(RAILSBACK_VERSION));
    });
}

void MainWindow::addNoteNames(QMenu& menu) {
    auto* group = new QActionGroup(&menu);
    for (const auto& [names, text] : {std::pair{NoteNames::English, tr("English: A, A♯, B")},
                                      {NoteNames::German, tr("German: A, B, H")},
                                      {NoteNames::Solfege, tr("Solfège: La, La♯, Si")}}) {
        QAction* action = group->addAction(menu.addAction(text, this, [this, names = names] {
            preferences::chooseNoteNames(names);
            emit m_bench.document.changed();
            emit m_bench.curves.surveyChanged();
            emit m_bench.curves.chartChanged();
            centralWidget()->update();
        }));
        action->setCheckable(true);
        action->setChecked(names == noteNamesInUse());
    }
}

void MainWindow::showTitle() {
    // Qt takes "[*]" in a title for the place of its "modified" mark, unless it is doubled.
    const QString piano = m_bench.document.instrument().title().replace("[*]", "[*][*]");
    setWindowTitle(piano.isEmpty() ? "Railsback" : piano + QStringLiteral(" – Railsback"));
}

void MainWindow::showWarnings() {
    // While keys are being recorded, a warning about unrecorded ones would only distract.
    if (m_bench.curves.isBusy() || m_record->isListening()) {
        return;
    }
    // Every view of a typical curve already labels it as such.
    const std::optional<Chart>& chart = m_bench.curves.chart();
    QStringList warnings = chart ? Text::warningsFor(*chart, m_bench.document.settings()) : QStringList();
    warnings.removeAll(Text::typicalCurve());
    // The warnings would be wrong if the keys are about to be renamed.
    if (m_bench.notices.all().contains("renaming")) {
        warnings.clear();
    }
    if (!m_bench.curves.problem().isEmpty()) {
        warnings.prepend(m_bench.curves.problem() + '.');
    }
    // A warning that was dismissed stays away until it changes.
    if (const QString text = warnings.join(' '); std::exchange(m_warnings, text) != text) {
        text.isEmpty() ? m_bench.notices.withdraw("curve") : m_bench.notices.post("curve", {text});
    }
}

/// macOS hands over a file that was double-clicked as an event to the application, and not as an argument.
bool MainWindow::eventFilter(QObject* watched, QEvent* event) {
    if (event->type() != QEvent::FileOpen) {
        return QMainWindow::eventFilter(watched, event);
    }
    m_files.openPaths({static_cast<QFileOpenEvent*>(event)->file()});
    return true;
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event) {
    event->setAccepted(!localPathsIn(*event->mimeData()).isEmpty());
}

void MainWindow::dropEvent(QDropEvent* event) {
    m_files.openPaths(localPathsIn(*event->mimeData()));
    event->setDropAction(Qt::CopyAction);
    event->accept();
}

void MainWindow::closeEvent(QCloseEvent* event) {
    // An export that fails now must leave its notice in view.
    const bool exported = m_bench.exporter.finish();
    m_bench.devices.stopListeningAndWait();
    if (!exported || !m_files.mayLeaveProject()) {
        event->ignore();
        return;
    }
    rememberLayout(*this);
    QMainWindow::closeEvent(event);
}

} // namespace railsback
