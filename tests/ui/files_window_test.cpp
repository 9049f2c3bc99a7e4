#include "core/dsp/resample.h"
#include "core/visit/recordings.h"
#include "tests/support/program.h"
#include "tests/support/projects.h"
#include "tests/support/sounds.h"
#include "tests/support/sql.h"
#include "tests/support/suite.h"
#include "tests/support/virtual_audio.h"
#include "tests/ui/window.h"
#include "ui/report/exports.h"

#include <QtWidgets>

using namespace railsback;
using namespace railsback::test;

/// The window's dealings with files and devices that change behind its back.
class FilesWindowTest : public QObject {
    Q_OBJECT

    std::optional<QTemporaryDir> m_folder;
    QString m_path;

    [[nodiscard]] QString path(const QString& name) const { return m_folder->filePath(name); }

    static void open(Window& window, const QString& file) {
        window.files().openPaths({file});
        QVERIFY(window.settles());
    }

    static void record(Window& window, int midi) {
        window.bench().document.editVisit("Record",
                                          [midi](Visit& visit) { addRecordings(visit, {recordingOf(midi)}); });
        QVERIFY(window.settles());
    }

    static void answerInput(Window& window, const QString& action, const QString& text = {}) {
        window.find<QAction>(action)->trigger();
        window.catchUp();
        auto* dialog = window.findChildren<QInputDialog*>().constLast();
        if (!text.isEmpty()) {
            dialog->setTextValue(text);
        }
        window.snapshot("files-" + action.left(6));
        dialog->accept();
        QVERIFY(window.settles());
    }

    /// Returns the question that followed the file dialog, if any did.
    static QString saveAnswering(Window& window, const QString& action, const QString& file,
                                 const QString& button) {
        QString asked;
        QTimer watch;
        connect(&watch, &QTimer::timeout, [&] {
            if (const auto* question = window.findChild<QMessageBox*>();
                question != nullptr && question->isVisible()) {
                asked = question->text();
                window.click(button);
            }
        });
        watch.start(20);
        window.triggerWithFile(action, file);
        return window.settles() ? asked : "it does not settle";
    }

private slots:
    void opensAFileThatTheSystemHandsOver() {
        const QTemporaryDir folder;
        Project project;
        project.instrument.owner = "By event";
        QVERIFY(ProjectFile::create(folder.filePath("handed.piano"), project));
        Window window;
        QFileOpenEvent event(folder.filePath("handed.piano"));
        QCoreApplication::sendEvent(qApp, &event);
        QTRY_COMPARE(window.bench().document.instrument().owner, "By event");
    }

    void tellsCopiesApartAmongTheRecentPianos() {
        Project project;
        project.instrument.owner = "Twin";
        QSettings().setValue("recentFiles",
                             QStringList{path("one.piano"), path("two (before restoring).piano")});
        QVERIFY(ProjectFile::create(path("one.piano"), project) &&
                ProjectFile::create(path("two (before restoring).piano"), project));
        Window window;
        const auto* recent = window.find<QListWidget>("Recent pianos");
        QTRY_COMPARE_GE(recent->count(), 2);
        QVERIFY(recent->item(0)->text().endsWith("\none.piano") &&
                recent->item(1)->text().endsWith("\ntwo (before restoring).piano"));
        QCOMPARE(recent->textElideMode(), Qt::ElideMiddle);
        window.snapshot("files-copies");
    }

    void init() {
        m_path = m_folder.emplace().filePath("a.piano");
        QVERIFY(ProjectFile::create(m_path, projectWithKeys({69})));
    }

    void writesBackWhatASyncClientTookAway() {
        Window window;
        open(window, m_path);
        const QByteArray older = contentsOf(m_path);
        record(window, 70);
        replaceFile(m_path, older);
        QTRY_VERIFY_WITH_TIMEOUT(window.visibleText().contains("written back"), patience);
        QCOMPARE(soundKeysIn(m_path), (QList{69, 70}));
        window.snapshot("files-written-back");
        replaceFile(m_path, older);
        QVERIFY(window.close());
        QCOMPARE(soundKeysIn(m_path), (QList{69, 70}));
    }

    void twoWindowsWarnOfEachOther() {
        Window first;
        open(first, m_path);
        QVERIFY(!first.visibleText().contains("also open"));
        {
            Window second;
            open(second, m_path);
            QTRY_VERIFY(second.visibleText().contains("also open"));
            QTRY_VERIFY_WITH_TIMEOUT(first.visibleText().contains("also open"), patience);
            answerInput(second, "Rename…", "b");
            QTRY_VERIFY(second.visibleText().contains("cannot be renamed"));
            second.snapshot("files-shared");
        }
        QTRY_VERIFY_WITH_TIMEOUT(!first.visibleText().contains("also open"), patience);
    }

    void renamesAndCopiesWithADotInTheName() {
        Window window;
        QVERIFY(!window.find<QAction>("Rename…")->isEnabled());
        QVERIFY(QFile::setPermissions(m_path, disk::ownerOnly));
        open(window, m_path);
        QCOMPARE(saveAnswering(window, "Save a copy…", path("St. Mary"), "Cancel"), "");
        QCOMPARE(QFile::permissions(path("St. Mary.piano")), disk::ownerOnly);
        QCOMPARE(soundKeysIn(path("St. Mary.piano")), QList{69});
        QVERIFY(saveAnswering(window, "Save a copy…", path("St. Mary"), "Cancel")
                    .contains("St. Mary.piano exists"));

        answerInput(window, "Rename…", "St. Mary");
        QTRY_VERIFY(window.visibleText().contains("a file of that name already"));
        answerInput(window, "Rename…", "St. Anne");
        record(window, 70);
        QVERIFY(window.visibleText().contains("Saved in St. Anne.piano"));
        QCOMPARE(filesIn(m_folder->path()), (QStringList{"St. Anne.piano", "St. Mary.piano"}));
        QCOMPARE(soundKeysIn(path("St. Anne.piano")), (QList{69, 70}));
        QCOMPARE(ProjectStore::recentFiles().front(), path("St. Anne.piano"));
    }

    void asksBeforeItReplacesAKeyboardMapping() {
        Window window;
        open(window, m_path);
        write(path("out.kbm"), "mine");
        QVERIFY(saveAnswering(window, "export", path("out.scl"), "Cancel").contains("out.kbm"));
        QVERIFY(contentsOf(path("out.kbm")) == "mine" && !QFile::exists(path("out.scl")));
        QVERIFY(saveAnswering(window, "export", path("out.scl"), "Replace").contains("out.kbm"));
        QVERIFY(contentsOf(path("out.kbm")) != "mine" && QFile::exists(path("out.scl")));
    }

    void namesDamageAndRestoresABackup() {
        {
            Window window;
            open(window, m_path);
            window.bench().visit.begin({});
            record(window, 70);
        }
        sqlOn(m_path, "UPDATE takes SET f1_hz = 0 WHERE midi = 70");
        Window window;
        open(window, m_path);
        QTRY_VERIFY(window.visibleText().contains("a recording of A#4"));
        window.snapshot("files-damaged");
        answerInput(window, "Restore a backup…");
        QCOMPARE(window.bench().document.project().visits.size(), 1);
        QTRY_VERIFY(window.visibleText().contains("a (before restoring).piano"));
        window.snapshot("files-restored");

        window.find<QAction>("New piano")->trigger();
        replaceFile(m_path, "ruined");
        window.files().openPaths({m_path});
        QTRY_VERIFY(window.visibleText().contains("not a Railsback project"));
        window.click("Restore the backup of " + QDate::currentDate().toString(Qt::ISODate));
        QTRY_COMPARE_WITH_TIMEOUT(window.bench().store.path(), m_path, patience);
        QCOMPARE(soundKeysIn(m_path), QList{69});
    }

    void findsAMicrophonePluggedInLaterAndWarnsOfAHeadset() {
        VirtualAudio audio;
        Window window;
        open(window, m_path);
        window.goTo("Record");
        window.click("Start recording");
        QVERIFY(window.listens());
        QCOMPARE(window.find<QComboBox>("Channel")->currentText(), "Automatic");
        VirtualAudio::plugIn("later");
        window.choose("Microphone", "Look for new devices");
        QTRY_VERIFY_WITH_TIMEOUT(window.find<QComboBox>("Microphone")->findText("later") >= 0, patience);
        QCOMPARE(window.find<QComboBox>("Microphone")->currentText(), "System default");
        QVERIFY(window.listens());

        audio.play(resampled(noise(Seconds{8}, Decibels{-50}).view(), Hertz{16000}));
        QTRY_VERIFY_WITH_TIMEOUT(window.visibleText().contains("no sound above 8 kHz"), patience);
        window.snapshot("files-headset");
    }

    void keepsADrawingsCurvesInsideItsPlot() {
        PlotContent plot{.title = "Steep", .x = {{}, 0, 10}, .y = {{}, 0, 1}};
        plot.series.push_back(
            {.ink = Ink::Accent, .points = {{-5, 0.5}, {2, 0.5}, {4, 9}, {6, -9}, {8, 0.5}, {30, 0.6}}});
        plot.series.push_back({.mark = Series::Mark::Dots,
                               .ink = Ink::Accent,
                               .points = {{5, 1.05}, {7, 0.9}},
                               .doubt = {{1, 2}, {-1, 2}}});
        QVERIFY(exportPlots(path("plot.svg"), {plot}) && exportPlots(path("plot.png"), {plot}));
        // The picture is clipped by its painter, so the drawing must have no ink where the picture has none.
        const auto inkedArea = [](const QImage& picture) {
            QRect area;
            for (int y = 0; y < picture.height(); ++y) {
                for (int x = 0; x < picture.width(); ++x) {
                    area |= picture.pixelColor(x, y) == colourOf(Ink::Accent, Theme::Light) ? QRect(x, y, 1, 1)
                                                                                            : QRect();
                }
            }
            return area;
        };
        const QImage picture(path("plot.png"));
        QImageReader reader(path("plot.svg"));
        reader.setScaledSize(picture.size());
        const QRect drawn = inkedArea(reader.read());
        QVERIFY(drawn.height() > picture.height() / 2 && drawn.width() > picture.width() / 2);
        QVERIFY(inkedArea(picture).adjusted(-4, -4, 4, 4).contains(drawn));
    }

    void asksBeforeItImportsTwoPianosAsOne() {
        QVERIFY(QDir().mkdir(path("mixed")));
        for (const QString piano : {"demo-grand", "demo-spinet"}) {
            for (int midi = 21; midi < 90; midi += 3) {
                QFile::link(noteFileOf(piano, midi), path(QString("mixed/%1 %2.flac").arg(piano).arg(midi)));
            }
        }
        Window window;
        window.drop(path("mixed"));
        QTRY_VERIFY_WITH_TIMEOUT(window.visibleText().contains("2 different pianos"), patience);
        QVERIFY(window.bench().document.visit().isEmpty());
        window.click("Which files belong together");
        window.snapshot("files-two-pianos");
        QVERIFY(
            window.findChildren<QPlainTextEdit*>().constLast()->toPlainText().contains("Piano 2, 23 notes"));
        window.click("It is one piano");
        QVERIFY(window.settles());
        QCOMPARE(window.bench().document.visit().recordings.size(), 46);
        QCOMPARE(window.bench().document.visit().strings, Visit::Strings::Confirmed);
    }
};

RAILSBACK_TEST(FilesWindowTest)
#include "files_window_test.moc"
