#include "core/base/statistics.h"
#include "core/theory/typical_piano.h"
#include "core/visit/pitches.h"
#include "tests/support/pianos.h"
#include "tests/support/playing.h"
#include "tests/support/program.h"
#include "tests/support/sounds.h"
#include "tests/support/sql.h"
#include "tests/support/suite.h"
#include "tests/ui/sound_buffer.h"
#include "tests/ui/window.h"
#include "ui/tune/strobe.h"

#include <QtWidgets>

using namespace railsback;
using namespace railsback::test;

/// Whole visits to a piano that has sunk, with a buffer for the microphone.
class VisitWindowTest : public QObject {
    Q_OBJECT

    const std::vector<int> m_surveyed{69, 57, 81, 45, 33, 93, 60, 64};
    const std::vector<int> m_tuned{53, 57, 60, 64, 65, 69};
    QString m_piano;
    std::optional<QTemporaryDir> m_folder;
    std::optional<SoundBuffer> m_audio;
    /// The analyser's figures for the recordings.
    std::optional<Csv> m_recorded;

    [[nodiscard]] Hertz recordedPitch(int midi) const { return Hertz{m_recorded->number(midi, "measured_hz")}; }
    [[nodiscard]] Sound noteAt(int midi, Hertz pitch) const {
        return bent(fromTheBlow(load(noteFileOf(m_piano, midi))), interval(recordedPitch(midi), pitch));
    }
    [[nodiscard]] Cents middleKeysAsRecorded() const {
        std::vector<Cents> offsets;
        for (const int midi : {57, 60, 64, 69, 81}) {
            offsets.push_back(interval(equalTempered(Key{midi}), recordedPitch(midi)));
        }
        return median(offsets);
    }
    static Hertz aimOf(Window& window, int midi) {
        return window.bench().curves.chart()->rows[Key{midi}].aim();
    }

    /// Until it has sounded, and the display has let go of it.
    void play(Window& window, const Performance& played) {
        m_audio->playThrough(played.sound());
        QVERIFY(window.settles());
    }

    /// Fast blows while the key is pulled, and one that rings.
    void pull(Performance& played, int midi, Hertz from, Hertz to) const {
        for (const double share : {0.0, 0.5, 0.9, 1.0}) {
            played.strike(noteAt(midi, from + (to - from) * share), Seconds{0.35});
        }
        played.strike(noteAt(midi, to), Seconds{0.8});
    }

    static QString reportOf(Window& window, const QString& path) {
        window.triggerWithFile("Save the report as PDF…", path);
        if (!window.bench().exporter.finish()) {
            return {};
        }
        if (const QString folder = qEnvironmentVariable("RAILSBACK_SCREENSHOTS"); !folder.isEmpty()) {
            QFile::remove(folder + '/' + QFileInfo(path).fileName());
            QFile::copy(path, folder + '/' + QFileInfo(path).fileName());
        }
        return runProgram("pdftotext", {"-layout", path, "-"}).out;
    }

    static QString figureIn(const QString& text, const QString& pattern) {
        return QRegularExpression(pattern).match(text.simplified()).captured(1);
    }

    static void enterDetails(Window& window, const QMap<QString, QString>& texts) {
        window.click("details");
        for (const auto& [field, text] : texts.asKeyValueRange()) {
            window.find<QLineEdit>(field)->setText(text);
        }
        window.findChild<QDialog*>()->accept();
    }

    /// Returns how many cents flat it says that the piano is.
    QString surveyANewPiano(Window& window) {
        window.click("Tune a new piano");
        Performance survey;
        for (const int midi : m_surveyed) {
            survey.strike(noteAt(midi, recordedPitch(midi)), Seconds{2});
        }
        if (!window.settles() ||
            window.find<Strobe>("Strobe")->facts().front().name != "Target, typical curve") {
            return {};
        }
        window.snapshot("visit-1-new");
        play(window, survey);
        window.snapshot("visit-2-surveyed");
        return figureIn(window.visibleText(), R"(The piano is (\d+) cents flat\. It needs a rough pass)");
    }

    void raiseAndFineTune(Window& window) {
        window.click("Begin a rough pass");
        QVERIFY(window.settles());
        const Chart rough = *window.bench().curves.chart();
        QCOMPARE_GT(rough.rows[keys::A4].overpull.value().value, 2);
        Performance raising;
        for (const int midi : m_tuned) {
            pull(raising, midi, recordedPitch(midi), aimOf(window, midi));
        }
        play(window, raising);
        window.snapshot("visit-3-rough");
        for (const ChartRow& row : window.bench().curves.chart()->rows) {
            QCOMPARE(std::pair(row.target, row.partialTarget),
                     std::pair(rough.rows[row.key].target, rough.rows[row.key].partialTarget));
        }
        QCOMPARE(window.bench().keys.progressOf(keys::C4), KeyState::Tuned);

        window.click("Begin a fine pass");
        QVERIFY(window.settles());
        QCOMPARE(window.bench().keys.progressOf(keys::C4), KeyState::Unrecorded);
        QCOMPARE(window.find<QListWidget>("Keys to revisit")->count(), 0);
        Performance fine;
        for (const int midi : m_tuned) {
            // E4 is left three cents sharp.
            pull(fine, midi, transposed(aimOf(window, midi), Cents{-2}),
                 transposed(aimOf(window, midi), Cents{midi == 64 ? 3.0 : 0}));
        }
        for (const int low : {53, 57}) {
            fine.strike(noteAt(low, aimOf(window, low)), Seconds{0.7}, 1, true)
                .strike(noteAt(low + 12, aimOf(window, low + 12)), Seconds{2.5});
        }
        play(window, fine);
        window.snapshot("visit-4-fine");
        QCOMPARE(window.bench().curves.result().misses.size(), m_tuned.size());
        QCOMPARE(window.bench().curves.result().toRevisit.at(0), Key{64});
    }

    void checkReport(Window& window, const QString& report, const QString& flatness) const {

        QCOMPARE(
            figureIn(
                report,
                R"(was found (\d+) cents flat .* 6 of its 88 keys were raised to pitch in a rough pass, and \w+ w\w+ then tuned finely\.)"),
            flatness);
        CHECK_NEAR(figureIn(report, R"(left at A4 = (\S+) Hz)").toDouble(), 440, 0.25);
        QVERIFY(report.simplified().contains(QRegularExpression("Still out of tune: [^.]*E4")));
        QVERIFY(report.contains("rough, 6 keys; fine, 6 keys") && report.contains("+49 30 1234"));
        const auto cellsOf = [&](const QString& key) {
            std::vector<double> cells;
            for (const QString& cell :
                 figureIn(report.section('\f', 1), ' ' + key + R"(\*?((?: [−+]?\d+\.\d)+) \d \d+\.\d\d )")
                     .split(' ', Qt::SkipEmptyParts)) {
                cells.push_back(QString(cell).replace("−", "-").toDouble());
            }
            return cells;
        };
        const Chart& chart = *window.bench().curves.chart();
        for (const int midi : {57, 60, 64}) {
            const std::vector<double> cells = cellsOf(QString::fromStdString(Key{midi}.name()));
            QCOMPARE(cells.size(), 3);
            const double missAsFound = cells[0] - interval(equalTempered(Key{midi}), recordedPitch(midi)).value;
            const double missAsLeft = cells[2] - cells[1] - (midi == 64 ? 3 : 0);
            qInfo("the report misses key %d by %.1f cent as found, and %.1f as left", midi, missAsFound,
                  missAsLeft);
            CHECK_NEAR(missAsFound, 0, 1);
            CHECK_NEAR(cells[1], chart.rows[Key{midi}].targetOffset.value, 0.051);
            CHECK_NEAR(missAsLeft, 0, 1.2);
        }
        // F4 was first heard when pins had been turned: it has a target and a figure as left, and none as
        // found.
        QCOMPARE(cellsOf("F4").size(), 2);
        CHECK_NEAR(cellsOf("F4")[0], chart.rows[Key{65}].targetOffset.value, 0.051);
    }

    static QString rowsOf(const QString& path, const QString& table, const QString& columns) {
        return sqlOn(path, QString("SELECT group_concat(line, '|') FROM (SELECT %2 AS line FROM %1 WHERE "
                                   "session = (SELECT id FROM "
                                   "sessions WHERE position = 0) ORDER BY line)")
                               .arg(table, columns))
            .toString();
    }

    static QStringList firstVisitIn(const QString& path) {
        return {rowsOf(path, "observations", "position || pass || pin || midi || f1_hz"),
                rowsOf(path, "takes", "id || midi || f1_hz"), rowsOf(path, "tunings", "settings || curve")};
    }

private slots:

    void initTestCase_data() { addPianoRows({"demo-spinet", "upright"}); }

    void init() {
        QFETCH_GLOBAL(QString, piano);
        REQUIRE_PIANO(piano)
        m_piano = piano;
        m_recorded = run({"tune", folderOf(m_piano)}).csv();
        qputenv("RAILSBACK_PIANOS", m_folder.emplace().filePath("pianos").toUtf8());
        QSettings().clear();
    }

    void twoVisitsFromTheFrontDoorToTheReport() {
        QString path;
        QString firstReport;
        {
            Window window;
            m_audio.emplace(window);
            const QString flatness = surveyANewPiano(window);
            CHECK_NEAR(flatness.toInt(), -middleKeysAsRecorded().value, 1.5);
            QCOMPARE(window.height(), 720);
            QVERIFY(window.visibleText().contains("found " + flatness + " cents flat"));
            QVERIFY(window.bench().curves.chart()->typical);
            window.click("Use this piano's curve");
            QVERIFY(window.settles() && !window.bench().curves.chart()->typical);
            enterDetails(window, {{"Make", "Upright"},
                                  {"Owner", "The school"},
                                  {"Technician", "The workshop"},
                                  {"Contact", "+49 30 1234"}});
            raiseAndFineTune(window);
            QVERIFY(!QTest::currentTestFailed());
            window.goTo("Pitch raise");
            QTRY_VERIFY(window.visibleText().contains("The piano was found " + flatness + " cents flat"));
            firstReport = reportOf(window, m_folder->filePath("first.pdf"));
            checkReport(window, firstReport, flatness);
            QVERIFY(window.close());
            path = window.bench().store.path();
        }
        QCOMPARE(QDir(m_folder->filePath("pianos")).entryList(QDir::Files),
                 QStringList{"The school - Upright.piano"});
        const QDate then = QDate::currentDate().addDays(-17);
        sqlOn(path, QString("UPDATE sessions SET date = '%1'").arg(then.toString(Qt::ISODate)));
        const QStringList firstVisit = firstVisitIn(path);
        QVERIFY(std::ranges::none_of(firstVisit, &QString::isEmpty));
        const Readings left = pitchesLeft(ProjectFile::open(path)->project().visit());

        Window window;
        m_audio.emplace(window);
        QCOMPARE(window.bench().document.visit().contact, "+49 30 1234");
        auto* recent = window.find<QListWidget>("Recent pianos");
        QTRY_COMPARE(recent->count(), 1);
        QCOMPARE(recent->item(0)->text(),
                 "Upright, The school\nLast tuned " + then.toString(Qt::ISODate) + ", 17 days ago");
        window.snapshot("visit-5-start-page");
        QTest::mouseClick(recent->viewport(), Qt::LeftButton, {},
                          recent->visualItemRect(recent->item(0)).center());
        QTRY_VERIFY(window.visibleText().contains("Last tuned") && window.settles());
        window.snapshot("visit-6-offer");
        window.click("Begin today's visit");
        QVERIFY(window.settles());
        window.goTo("Pitch raise");
        QVERIFY(window.visibleText().contains("No key has been heard yet") &&
                !window.visibleText().contains("cents flat"));
        window.snapshot("visit-7-returned");

        Performance check;
        for (const int midi : {57, 60, 65}) {
            check.strike(noteAt(midi, transposed(left.at(Key{midi}), Cents{-6})), Seconds{1.6});
        }
        pull(check, 69, transposed(left.at(keys::A4), Cents{-6}), standardPitch);
        play(window, check);
        const QString second = reportOf(window, m_folder->filePath("second.pdf"));
        // A piano's pitch is judged against a typical stretch, and a spinet's tenor is tuned lower than that.
        std::vector<double> flatness;
        for (const Key key : {Key{57}, Key{60}, Key{65}, keys::A4}) {
            flatness.push_back(6 -
                               (interval(equalTempered(key), left.at(key)) - typical::stretch(key.midi)).value);
        }
        CHECK_NEAR(figureIn(second, R"(was found (\d+) cents flat)").toInt(),
                   (quantile(flatness, 0.3) + quantile(flatness, 0.7)) / 2, 1);
        QVERIFY(second.contains("The workshop") && second.contains("fine, 4 keys"));

        QVERIFY(window.bench().store.flush());
        QCOMPARE(firstVisitIn(path), firstVisit);
        window.choose("Visit", then.toString(Qt::ISODate));
        QVERIFY(window.settles() && window.bench().devices.state() == SoundDevices::State::Off);
        QCOMPARE(reportOf(window, m_folder->filePath("again.pdf")).simplified(),
                 firstReport.replace(QDate::currentDate().toString(Qt::ISODate), then.toString(Qt::ISODate))
                     .simplified());
        window.click("pitch");
        window.type("Concert pitch", "442");
        QTRY_VERIFY(window.visibleText().contains("changed the targets of an earlier visit"));
        window.click("Start tuning");
        QCOMPARE(window.bench().document.settings().a4, Hertz{442});
        QVERIFY(window.settles() && window.bench().store.flush());
        QCOMPARE(firstVisitIn(path), firstVisit);
        QVERIFY(window.bench().document.project().visits.size() == 2 &&
                window.bench().document.project().currentVisit == 1);
    }

    void tunesWhereItStandsAndTellsOfADriftOnce() {
        Window window;
        m_audio.emplace(window);
        QVERIFY(!surveyANewPiano(window).isEmpty());
        window.click("keep-pitch");
        QVERIFY(window.settles());
        CHECK_NEAR(window.bench().document.settings().a4.value,
                   transposed(standardPitch, middleKeysAsRecorded()).value, 0.4);
        QVERIFY(window.visibleText().contains("found at pitch"));
        const std::vector<int> keys{53, 55, 57, 59, 60, 62, 65, 69};
        for (const double drift : {0, -4}) {
            Performance played;
            for (const int midi : keys) {
                played.strike(
                    fromTheBlow(synthesise(
                        {.string = {transposed(aimOf(window, midi), Cents{drift}),
                                    window.bench().curves.scale().keys[Key{midi}].inharmonicity.value}})),
                    Seconds{0.8});
            }
            play(window, played);
            QCOMPARE(window.find<QListWidget>("Keys to revisit")->count(), 0);
        }
        QTRY_COMPARE(window.visibleText().count("8 keys that were in tune have all drifted about"), 1);
        QCOMPARE(window.bench().keys.progressOf(keys::C4), KeyState::Drifted);
        window.snapshot("visit-drift");
    }

    void takesThePitchFirstOrOffersToRenameTheKeys() {
        const std::vector<int> keys{21, 33, 45, 57, 69};
        Performance baroque;
        for (const int midi : keys) {
            baroque.strike(noteAt(midi, transposed(recordedPitch(midi), Cents{-88})), Seconds{1.5});
        }
        for (const bool first : {true, false}) {
            Window window;
            m_audio.emplace(window);
            const auto setPitch = [&](const QString& button) {
                window.click(button);
                window.type("Concert pitch", "415");
            };
            const auto named = [&] {
                std::vector<int> midis;
                for (const Recording& recording : window.bench().document.visit().recordings) {
                    midis.push_back(recording.key.midi);
                }
                return midis;
            };
            if (first) {
                window.click("Set pitch and keys…");
                window.choose("Temperament", "Vallotti");
                window.type("Concert pitch", "415");
            }
            window.click("Start recording");
            HEAR_UNTIL(*m_audio, window.visibleText().contains("No signal"));
            QCoreApplication::processEvents();
            QCOMPARE(window.width(), 1280);
            m_audio->play(baroque.sound());
            HEAR_UNTIL(*m_audio, !named().empty());
            QVERIFY(!window.visibleText().contains("No signal"));
            HEAR_UNTIL(*m_audio, !named().empty() && named().back() >= 68);
            if (!first) {
                QVERIFY(named() != keys);
                setPitch("pitch");
                QTRY_VERIFY(window.visibleText().contains("the key recorded as G♯4 is really A4") &&
                            window.settles());
                window.snapshot("visit-rename");
                window.click("Rename the keys");
            }
            QCOMPARE(named(), keys);
            QCOMPARE(window.bench().document.settings().temperament.name, first ? "vallotti" : "equal");
        }
    }

    void doubtsAPianoThatSeemsFarSharp() {
        Window window;
        m_audio.emplace(window);
        window.click("Tune a new piano");
        QVERIFY(window.settles());
        Performance flat;
        // The user does not begin with A4.
        for (const int midi : {60, 57}) {
            flat.strike(noteAt(midi, transposed(equalTempered(Key{midi}), Cents{-78})), Seconds{2});
        }
        play(window, flat);
        QVERIFY(window.visibleText().contains("If that shows as G♯4, the piano is far flat"));
        QVERIFY(!window.find<QPushButton>("keep-pitch")->isVisible());
        window.snapshot("visit-far-flat");
        window.click("Name the keys a semitone higher");
        QVERIFY(window.settles());
        CHECK_NEAR(figureIn(window.visibleText(), R"(piano is (\d+) cents flat)").toInt(), 78, 3);
        QVERIFY(!window.visibleText().contains("seldom this sharp"));
    }

    void showsTheNotesInGermanAndSolfege() {
        Window window;
        m_audio.emplace(window);
        window.click("demo-upright");
        QVERIFY(window.settles());
        const auto nameOfB3 = [&] { return window.bench().keys.index(59 - 21, 0).data().toString(); };
        window.find<QAction>("German: A, B, H")->trigger();
        QCOMPARE(nameOfB3(), "H3");
        window.find<QAction>("Solfège: La, La♯, Si")->trigger();
        QCOMPARE(nameOfB3(), "Si3");
        QVERIFY(window.settles());
        window.snapshot("visit-solfege");
        window.goTo("Tune");
        window.bench().selection.choose(Key{68});
        window.snapshot("visit-solfege-tune");
        QVERIFY(reportOf(window, m_folder->filePath("solfege.pdf")).contains("Sol♯4"));
        window.find<QAction>("Copy the chart")->trigger();
        QVERIFY(QGuiApplication::clipboard()->text().contains("\tG#4\t"));
        window.find<QAction>("English: A, A♯, B")->trigger();
    }
};

RAILSBACK_TEST(VisitWindowTest)
#include "visit_window_test.moc"
