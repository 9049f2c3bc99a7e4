#include "ui/window/file_actions.h"

#include "core/import/open_piano.h"
#include "core/visit/visits.h"
#include "core/words/file_names.h"
#include "core/words/visit_text.h"

#include "core/disk/paths.h"
#include "ui/dialogs/file_dialogs.h"
#include "ui/style/display.h"
#include "ui/widgets/parts.h"

#include <QDialog>
#include <QDir>
#include <QFileInfo>
#include <QInputDialog>
#include <QMenu>
#include <QMessageBox>
#include <QPlainTextEdit>

namespace railsback {

FileActions::FileActions(Bench& bench, QWidget& window)
    : m_bench(bench), m_window(window), m_importer(bench), m_exports(bench, window) {
    connect(&m_importer, &RecordingImporter::remarksRequested, this, &FileActions::showRemarks);
    connect(&m_bench.store, &ProjectStore::backupsFound, this, &FileActions::askForBackup);
    connect(&m_importer, &RecordingImporter::knownKeyRequested, this, &FileActions::askForKnownKey);
    connect(&bench.visit, &VisitKeeper::moveRequested, this, &FileActions::askWhereToMoveTheVisit);
}

void FileActions::fill(QMenu& menu) {
    menu.addAction(tr("&New piano"), QKeySequence::New, this, [this] {
        if (mayLeaveProject()) {
            m_bench.store.startNew();
            emit startPageRequested();
        }
    });
    menu.addAction(tr("&Open…"), QKeySequence::Open, this, [this] {
        openPaths(askForFiles(m_window, tr("Open a piano"),
                              {tr("Pianos, Entropy Piano Tuner's files and charts (*.piano *.ept *.csv)"),
                               tr("All files (*)")},
                              ProjectStore::pianosFolder())
                      .mid(0, 1));
    });
    QMenu* recent = menu.addMenu(tr("Open &recent"));
    recent->setObjectName("recent");
    connect(recent, &QMenu::aboutToShow, this, [this, recent] { fillRecent(*recent); });
    QMenu* demos = menu.addMenu(tr("&Demo piano"));
    for (const DemoPiano& piano : DemoPiano::all()) {
        demos->addAction(display::demo(piano.name), this, [this, &piano] { openDemo(piano); });
    }
    menu.addAction(tr("&Save a copy…"), QKeySequence("Ctrl+Shift+S"), this, [this] {
        const QString path =
            askWhereToSave(m_window, tr("Save a copy"), VisitText::fileNameOf(m_bench.document.instrument()),
                           {tr("Pianos (*.piano)")});
        if (!path.isEmpty()) {
            m_bench.store.saveCopy(path);
        }
    });
    const QList<QAction*> forAFile{
        menu.addAction(tr("Rena&me…"), this, &FileActions::askForName),
        menu.addAction(tr("Restore a &backup…"), &m_bench.store, &ProjectStore::findBackups)};
    const auto refresh = [this, forAFile] {
        for (QAction* action : forAFile) {
            action->setEnabled(!m_bench.store.path().isEmpty());
        }
    };
    connect(&m_bench.store, &ProjectStore::stateChanged, this, refresh);
    refresh();
    menu.addSeparator();
    menu.addAction(tr("&Import a folder…"), QKeySequence("Ctrl+I"), this, &FileActions::chooseFolder)
        ->setObjectName("import-folder");
    menu.addAction(tr("Import &files…"), QKeySequence("Ctrl+Shift+I"), this, &FileActions::chooseFiles);
    QMenu* importAs = menu.addMenu(tr("Import files &as"));
    importAs->addAction(tr("&Music…"), this, [this] { chooseFilesAs(Playing::Music); });
    importAs->addAction(tr("&Single notes…"), this, [this] { chooseFilesAs(Playing::SingleNotes); });
    menu.addSeparator();
    m_exports.fill(menu);
    menu.addSeparator();
    // Also the window's own, so that it works in full screen, where the menus are hidden.
    m_window.addAction(menu.addAction(tr("&Quit"), QKeySequence("Ctrl+Q"), &m_window, &QWidget::close));
}

void FileActions::fillRecent(QMenu& menu) {
    menu.clear();
    for (const QString& path : ProjectStore::recentFiles().mid(0, 10)) {
        menu.addAction(QFileInfo(path).fileName().replace('&', "&&"), this, [this, path] { openPaths({path}); })
            ->setStatusTip(path);
    }
    if (menu.isEmpty()) {
        menu.addAction(tr("None yet"))->setEnabled(false);
    }
}

bool FileActions::mayLeaveProject() {
    return m_bench.store.flush() ||
           QMessageBox::warning(&m_window, tr("Not saved"),
                                tr("This piano's latest changes could not be saved. To keep them, press "
                                   "Cancel, and then use File, Save a copy to put them on another disk."),
                                QMessageBox::Discard | QMessageBox::Cancel,
                                QMessageBox::Cancel) == QMessageBox::Discard;
}

bool FileActions::makeRoomFor(const QStringList& paths) {
    if (m_bench.store.isDemo()) {
        m_bench.store.startNew();
    }
    if (!mustAskWhereImportGoes(m_bench.document.visit(), m_bench.visit.day(), disk::isFolder(paths.front()))) {
        return true;
    }
    QMessageBox question(QMessageBox::NoIcon, tr("Import"),
                         tr("This visit has recordings already. Where do the new ones belong?"),
                         QMessageBox::Cancel, &m_window);
    const QPushButton* more = question.addButton(tr("This visit"), QMessageBox::AcceptRole);
    QPushButton* visit = question.addButton(tr("Another visit"), QMessageBox::AcceptRole);
    const QPushButton* piano = question.addButton(tr("Another piano"), QMessageBox::AcceptRole);
    if (!m_bench.visit.isOpen()) {
        question.setDefaultButton(visit);
    }
    question.exec();
    if (question.clickedButton() == piano && mayLeaveProject()) {
        m_bench.store.startNew();
        return true;
    }
    if (question.clickedButton() == visit) {
        m_bench.visit.begin(pianoNameFrom(paths.front()));
    }
    if (question.clickedButton() == more) {
        m_bench.visit.continueVisit();
    }
    return question.clickedButton() == visit || question.clickedButton() == more;
}

void FileActions::askWhereToMoveTheVisit() {
    m_bench.devices.stopListeningAndWait();
    QMessageBox question(
        QMessageBox::NoIcon, tr("Move the visit"),
        tr("Which piano was heard on %1?").arg(m_bench.document.visit().date.toString(Qt::ISODate)),
        QMessageBox::Cancel, &m_window);
    const QPushButton* known = question.addButton(tr("One of my pianos…"), QMessageBox::AcceptRole);
    const QPushButton* fresh = question.addButton(tr("A new piano"), QMessageBox::AcceptRole);
    question.exec();
    const QStringList paths = question.clickedButton() == known
                                  ? askForFiles(m_window, tr("Move the visit to"), {tr("Pianos (*.piano)")},
                                                ProjectStore::pianosFolder())
                                  : QStringList();
    if (question.clickedButton() == fresh || !paths.isEmpty()) {
        m_bench.store.moveVisitTo(paths.value(0));
    }
}

void FileActions::openPaths(const QStringList& paths) {
    if (paths.isEmpty()) {
        return;
    }
    if (holdsPiano(paths.front())) {
        if (mayLeaveProject()) {
            m_bench.store.open(paths.front());
        }
    } else if (makeRoomFor(paths)) {
        m_importer.importPaths(paths);
    }
}

void FileActions::openDemo(const DemoPiano& piano) {
    if (mayLeaveProject()) {
        m_bench.store.startDemo();
        m_importer.importDemo(piano);
    }
}

void FileActions::chooseFolder() {
    openPaths(askForFolder(m_window, tr("Import a folder of recordings")));
}

void FileActions::chooseFiles() {
    openPaths(askForSoundFiles(m_window, tr("Import recordings")));
}

void FileActions::chooseFilesAs(Playing playing) {
    if (const QStringList paths = askForSoundFiles(m_window, tr("Import recordings"));
        !paths.isEmpty() && makeRoomFor(paths)) {
        m_importer.importPaths(paths, playing);
    }
}

QInputDialog* FileActions::question(const QString& title, const QString& text) {
    auto* dialog = new QInputDialog(&m_window);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setWindowTitle(title);
    dialog->setLabelText(display::literal(text));
    return dialog;
}

void FileActions::askForName() {
    const QFileInfo file(m_bench.store.path());
    QInputDialog* dialog =
        question(tr("Rename"), tr("New name of this piano's file in %1:").arg(file.dir().dirName()));
    dialog->setTextValue(file.suffix().toLower() == "piano" ? file.completeBaseName() : file.fileName());
    dialog->setOkButtonText(tr("Rename"));
    connect(dialog, &QInputDialog::textValueSelected, this, [this](const QString& name) {
        if (!name.trimmed().isEmpty()) {
            m_bench.store.rename(name);
        }
    });
    dialog->open();
}

void FileActions::askForBackup(const QString& path, const QList<backups::Backup>& all) {
    if (all.isEmpty()) {
        m_bench.notices.post(
            "project",
            {tr("This piano has no backup yet. A backup is made whenever you begin another visit.")});
        return;
    }
    QStringList times;
    for (const backups::Backup& backup : all) {
        times << backup.made.toString("yyyy-MM-dd  HH:mm:ss");
    }
    QInputDialog* dialog =
        question(tr("Restore a backup"),
                 tr("Choose the backup to restore. The piano's present file will be kept under another name."));
    dialog->setComboBoxItems(times);
    dialog->setOkButtonText(tr("Restore"));
    connect(dialog, &QInputDialog::textValueSelected, this,
            [=, this](const QString& time) { m_bench.store.restore(path, all[times.indexOf(time)]); });
    dialog->open();
}

void FileActions::askForKnownKey(const Recording& doubted, const QList<Recording>& recordings) {
    constexpr int reach = 2;
    const Key lowest = doubted.key - reach;
    QStringList names;
    for (const Key key : Compass{lowest, lowest + 2 * reach}.keys()) {
        names << display::key(key);
    }
    QInputDialog* dialog =
        question(tr("Name one key"), tr("Which key was played at %1 s in the file %2?")
                                         .arg(display::number(doubted.start.value, 0), doubted.fileName()));
    dialog->setComboBoxItems(names);
    dialog->setTextValue(names[reach]);
    connect(dialog, &QInputDialog::textValueSelected, this, [=, this](const QString& name) {
        m_importer.shiftKeys(recordings, static_cast<int>(names.indexOf(name)) - reach);
    });
    dialog->open();
}

void FileActions::showRemarks(const QStringList& remarks) {
    auto* dialog = new QDialog(&m_window);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setWindowTitle(tr("Remarks"));
    auto* text = new QPlainTextEdit(remarks.join("\n\n"));
    text->setReadOnly(true);
    text->setAccessibleName(tr("Remarks"));
    dialog->setLayout(parts::column(
        {text, parts::row({parts::Stretch{}, parts::button(tr("Close"), [dialog] { dialog->close(); })})}));
    dialog->layout()->setContentsMargins(12, 12, 12, 12);
    dialog->resize(760, 400);
    dialog->show();
}

} // namespace railsback
