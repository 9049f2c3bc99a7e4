#include "core/dsp/random.h"
#include "core/visit/pitches.h"
#include "core/visit/recordings.h"
#include "tests/support/pianos.h"
#include "tests/support/playing.h"
#include "tests/support/program.h"
#include "tests/support/projects.h"
#include "tests/support/sounds.h"
#include "tests/support/suite.h"
#include "tests/ui/sound_buffer.h"

#include <QAction>
#include <QDialogButtonBox>
#include <QLineEdit>
#include <QListWidget>
#include <QMessageBox>
#include <QPushButton>
#include <QSettings>
#include <QTemporaryDir>
#include <QTimer>

using namespace railsback;
using namespace railsback::test;

/// A known piano on later days: the window beside the commands, and what a technician has to put right.
class WholeVisitWindowTest : public QObject {
    Q_OBJECT

    const QDate m_firstDay{2026, 3, 1};
    QDate m_today;
    std::optional<QTemporaryDir> m_folder;
    QString m_path;

    void recordFirstVisit(const QString& piano, int step = 3) {
        QStringList call{"tune", "-o", m_path, "--a4", "441", "--date", m_firstDay.toString(Qt::ISODate)};
        for (int midi = 21; midi <= 108; midi += step) {
            call << noteFileOf(piano, midi);
        }
        QCOMPARE(run(call).status, 0);
    }

    void open(Window& window) {
        window.bench().document.setClock([this] { return m_today; });
        window.drop(m_path);
        QVERIFY(window.settles());
    }

    static Sound ringing(const QString& piano, const std::vector<int>& midis, Cents by = {}) {
        Performance played;
        for (const int midi : midis) {
            played.strike(bent(fromTheBlow(load(noteFileOf(piano, midi))), by), Seconds{2.2});
        }
        return played.sound();
    }

    /// Without what differs between any two runs, and the place of a recording's sound.
    static Visit comparable(Visit visit) {
        visit.id = {};
        std::ranges::for_each(visit.log, [](Observation& each) { each.id = {}; });
        for (QList<Recording>* recordings : {&visit.recordings, &visit.held.value()}) {
            for (Recording& each : *recordings) {
                each = {.id = {}, .key = each.key, .namedBySound = each.namedBySound, .note = each.note};
            }
        }
        return visit;
    }

private slots:
    void init() {
        qputenv("RAILSBACK_PIANOS", m_folder.emplace().filePath("pianos").toUtf8());
        QSettings().clear();
        m_path = m_folder->filePath("hall.piano");
        m_today = m_firstDay.addMonths(6);
    }

    void givesTheSameRecordsAsTheCommands_data() { addPianoRows({"demo-spinet", "upright"}); }

    /// A check, a rough pass and a fine one.
    void givesTheSameRecordsAsTheCommands() {
        FETCH_PIANO()
        Random random(seeds(1).back());
        recordFirstVisit(piano);
        const QString copy = m_folder->filePath("copy.piano");
        QVERIFY(QFile::copy(m_path, copy));
        const Csv recorded = run({"tune", folderOf(piano)}).csv();

        Window window;
        SoundBuffer audio(window);
        open(window);
        window.click("Begin today's visit");
        const auto doInBoth = [&](const Sound& played, const QStringList& options) {
            const QString file = m_folder->filePath("pass.wav");
            Sound sound = played;
            mixInto(sound, noise(Seconds{4}, Decibels{-70}), played.duration());
            save(file, sound);
            QCOMPARE(run(QStringList{"follow", file, "--piano", copy, "--save", "--date",
                                     m_today.toString(Qt::ISODate)} +
                         options)
                         .status,
                     0);
            audio.playThrough(load(file));
            window.click("Stop tuning");
        };
        const auto pulls = [&](const std::function<Hertz(const ChartRow&)>& from) {
            Performance played;
            for (int midi = 52 + random.below(3); midi < 72; midi += 1 + random.below(4)) {
                const ChartRow& row = window.bench().curves.chart()->rows[Key{midi}];
                const Sound note = fromTheBlow(load(noteFileOf(piano, midi)));
                for (const double share : {0.0, 0.0, 0.6, 1.0, 1.0}) {
                    const Hertz pitch = from(row) + (row.aim() - from(row)) * share;
                    played.strike(bent(note, interval(Hertz{recorded.number(midi, "measured_hz")}, pitch)),
                                  Seconds{random.uniform(0.5, 1.8)});
                }
            }
            return played.sound();
        };
        QVERIFY(window.settles());
        doInBoth(ringing(piano, {69, 57, 82, 46, 34, 61}, Cents{-4}), {});
        window.click("Begin a rough pass");
        window.click("Start tuning");
        QVERIFY(window.settles());
        doInBoth(pulls([&](const ChartRow& row) {
                     return transposed(Hertz{recorded.number(row.key.midi, "measured_hz")}, Cents{-4});
                 }),
                 {"--pass", "rough"});
        window.click("Begin a fine pass");
        window.click("Start tuning");
        QVERIFY(window.settles());
        doInBoth(pulls([](const ChartRow& row) { return transposed(row.target, Cents{-3}); }), {});

        QVERIFY(window.settles() && window.bench().store.flush());
        const Project byWindow = projectIn(m_path);
        const Project byCommands = projectIn(copy);
        QVERIFY(byWindow.visits.size() == 2 && byWindow.visits[0] == byCommands.visits[0]);
        const Visit one = comparable(byWindow.visit());
        const Visit other = comparable(byCommands.visit());
        QVERIFY(one.wasTuned() && one.passes.size() == 3 &&
                std::ranges::any_of(one.recordings, &Recording::isOwn));
        QCOMPARE(one.log.size(), other.log.size());
        QVERIFY(one.log == other.log);
        QVERIFY(one.recordings == other.recordings);
        QVERIFY(one == other);
    }

    void aWindowLeftOpenOvernightAsks() {
        recordFirstVisit("demo-upright", 12);
        m_today = m_firstDay;
        Window window;
        SoundBuffer audio(window);
        open(window);
        window.goTo("Tune");
        window.click("Start tuning");
        audio.playThrough(ringing("demo-upright", {60}));
        const Visit yesterday = window.bench().document.visit();
        QVERIFY(hasHeard(yesterday, keys::C4));

        m_today = m_firstDay.addDays(1);
        audio.playThrough(ringing("demo-upright", {64}));
        QVERIFY(window.visibleText().contains("A new day has begun"));
        window.snapshot("visit-overnight");
        window.click("Begin today's visit");
        audio.playThrough(ringing("demo-upright", {64}));
        const Project& project = window.bench().document.project();
        QVERIFY(project.visits.size() == 2 && project.visits[0] == yesterday &&
                project.visit().date == m_today);
        QCOMPARE(pitchesFound(project.visit()).size(), 1);
        QVERIFY2(window.visibleText().contains("1 of 88 keys measured"), qPrintable(window.visibleText()));

        window.find<QAction>("Forget this key")->trigger();
        QVERIFY(!hasHeard(project.visit(), Key{64}));
        window.bench().document.history().undo();
        QCOMPARE(pitchesFound(project.visit()).size(), 1);
    }

    void noticesTheWrongPianoAndMovesTheVisit_data() {
        QTest::addColumn<QString>("piano");
        QTest::addColumn<QString>("other");
        QTest::newRow("demo-upright") << "demo-upright"
                                      << "demo-grand";
        QTest::newRow("upright") << "upright"
                                 << "steinway-b";
    }

    void noticesTheWrongPianoAndMovesTheVisit() {
        FETCH_PIANO()
        QFETCH(QString, other);
        recordFirstVisit(piano);
        const Project before = projectIn(m_path);
        Window window;
        SoundBuffer audio(window);
        open(window);
        window.click("Begin today's visit");
        QVERIFY(window.settles());
        const Hertz lowest = window.bench().curves.chart()->rows[keys::A0].target;
        audio.playThrough(ringing(other, {24, 30, 36, 39, 42, 45, 48, 51, 54, 57, 60, 63, 66, 69, 72}));
        QVERIFY(window.visibleText().contains("seem to be another piano's"));
        window.snapshot("visit-other-piano");
        window.click("Begin a fine pass");
        QVERIFY(window.settles());
        QCOMPARE(window.bench().curves.chart()->rows[keys::A0].target, lowest);

        QTimer answer;
        answer.callOnTimeout([&] {
            if (window.findChild<QMessageBox*>() != nullptr) {
                answer.stop();
                window.click("A new piano");
            }
        });
        answer.start();
        window.click("Move the visit…");
        QVERIFY(window.settles() && window.bench().store.flush());
        QVERIFY(projectIn(m_path) == before && window.bench().store.path() != m_path);
        const Visit moved = projectIn(window.bench().store.path()).visit();
        QCOMPARE_GE(std::ssize(pitchesLeft(moved)), 14);
        QVERIFY(!moved.hasEarlierRecordings() && moved.recordings.front().sound.load());
    }

    void optimiseIsAStepAndLeavesTheTargetsOfAPass() {
        recordFirstVisit("demo-upright", 12);
        Window window;
        SoundBuffer audio(window);
        open(window);
        window.click("Begin today's visit");
        window.click("Begin a fine pass");
        audio.playThrough(ringing("demo-upright", {27}));
        const auto target = [&] {
            return window.settles() ? window.bench().curves.chart()->rows[Key{27}].target : Hertz{};
        };
        const Hertz held = target();
        window.goTo("Curve");
        QVERIFY(window.settles());
        window.click("Update the targets");
        QVERIFY(target() != held);
        const Hertz updated = target();
        window.click("Optimise");
        QCOMPARE(target(), updated);
        window.bench().document.history().undo();
        window.bench().document.history().undo();
        QCOMPARE(target(), held);
    }

    void aSelectionFollowsItsVisitAndADateIsStoredAsTyped() {
        recordFirstVisit("demo-upright", 12);
        for (const char* date : {"2026-04-30", "2026-05-31"}) {
            QCOMPARE(run({"tune", noteFileOf("demo-upright", 69), "-o", m_path, "--date", date}).status, 0);
        }
        Window window;
        open(window);
        window.goTo("Compare");
        QVERIFY(window.settles());
        const QListWidget* list = window.find<QListWidget>("Visits to compare");
        QCOMPARE(list->currentRow(), 2);

        window.click("Details…");
        auto* date = window.find<QLineEdit>("Date");
        QPushButton* ok = window.findChild<QDialogButtonBox*>()->button(QDialogButtonBox::Ok);
        for (const char* typed : {"2025-02-30", "15.9.2025", "2025-09-15"}) {
            date->selectAll();
            QTest::keyClicks(date, typed);
            QCOMPARE(ok->isEnabled(), QString(typed) == "2025-09-15");
            window.snapshot(QString("visit-date-") + typed);
        }
        ok->click();
        QVERIFY(window.settles());
        QCOMPARE(window.bench().document.visit().date, QDate(2025, 9, 15));
        QCOMPARE(list->currentRow(), 0);

        window.click("Remove");
        QVERIFY(window.findChild<QMessageBox*>()->text().contains("2025-09-15"));
        window.snapshot("visit-remove");
        window.click("Delete the visit");
        const QList<Visit>& visits = window.bench().document.project().visits;
        QVERIFY(visits.size() == 2 && visits[0].date == m_firstDay && visits[1].date == QDate(2026, 4, 30));
    }
};

RAILSBACK_TEST(WholeVisitWindowTest)
#include "whole_visit_window_test.moc"
