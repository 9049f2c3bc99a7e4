#include "core/store/project_file.h"
#include "tests/support/pianos.h"
#include "tests/support/playing.h"
#include "tests/support/program.h"
#include "tests/support/sounds.h"
#include "tests/support/suite.h"

#include <QRegularExpression>
#include <QTemporaryDir>

using namespace railsback;
using namespace railsback::test;

/// Which semitone the commands take a piano to stand in, and what they do on one that is far flat.
class SemitoneTest : public QObject {
    Q_OBJECT

    const std::vector<int> m_checked{60, 64, 67, 72, 55, 48, 76, 43};
    std::optional<QTemporaryDir> m_folder;

    [[nodiscard]] QString project() const { return m_folder->filePath("known.piano"); }

    /// The piano's keys, so much lower than they were recorded. A demo piano's B rises as a real string's does.
    [[nodiscard]] QString played(const QString& piano, const std::vector<int>& midis, double cents) const {
        Performance performance;
        for (const int midi : midis) {
            NoteRecipe recipe = demo().recipe(Key{midi});
            recipe.seed = 7;
            recipe.string = {transposed(recipe.string.firstPartial, Cents{cents}),
                             recipe.string.inharmonicity * frequencyRatio(Cents{-2 * cents})};
            performance.strike(isDemo(piano) ? fromTheBlow(synthesise(recipe))
                                             : bent(fromTheBlow(load(noteFileOf(piano, midi))), Cents{cents}),
                               Seconds{2.2});
        }
        QString path = m_folder->filePath("played.wav");
        save(path, performance.sound());
        return path;
    }

    void know(const QString& piano) const {
        QCOMPARE(run({"tune", folderOf(piano), "--date", "2020-01-01", "-o", project()}).status, 0);
    }

    /// Those of its current visit.
    [[nodiscard]] std::set<int> keysHeard() const {
        std::set<int> midis;
        for (const Observation& each : ProjectFile::open(project()).value().project().visit().log) {
            midis.insert(each.key.midi);
        }
        return midis;
    }

private slots:
    void init() { m_folder.emplace(); }

    void aKnownPianosStringsSettleIt_data() { addPianoRows({"demo-upright", "steinway-b", "upright"}); }

    void aKnownPianosStringsSettleIt() {
        FETCH_PIANO()
        const std::set<int> checked(m_checked.begin(), m_checked.end());
        know(piano);
        int year = 2021;
        for (const double fall : {0.0, 62.0, 96.0}) {
            const QString sound = played(piano, m_checked, -fall);
            for (const QStringList& call : {QStringList{"follow", sound, "--piano", project(), "--save"},
                                            {"tune", project(), sound, "--notes", "-o", project()},
                                            {"tune", sound, "--notes", "-o", project()}}) {
                const QByteArray known = contentsOf(project());
                const Outcome outcome = run(call + QStringList{"--date", QString("%1-01-01").arg(year++)});
                QVERIFY2(outcome.status == 0 && keysHeard() == checked &&
                             !outcome.err.contains("another piano") && !outcome.err.contains("semitone"),
                         qPrintable(QString("%1 %2: %3").arg(fall).arg(call.front(), outcome.err.right(300))));
                write(project(), known);
            }
        }
    }

    void anotherPianoAtPitchIsNotTakenForAFallenOne() {
        REQUIRE_SHARED()
        const QStringList pianos{"steinway-b", "upright", "home-upright"};
        for (const QString& known : pianos) {
            init();
            know(known);
            const QByteArray before = contentsOf(project());
            for (const QString& other : pianos) {
                write(project(), before);
                QCOMPARE(run({"follow", played(other, m_checked, 0), "--piano", project(), "--save"}).status,
                         0);
                QVERIFY2(keysHeard() == std::set(m_checked.begin(), m_checked.end()),
                         qPrintable(known + ' ' + other));
            }
        }
    }

    void saysWhatItAssumedOfAnUnknownPianoAndHowToCorrectIt() {
        const QString sound = played("demo-upright", m_checked, -96 - demo().pitch.value);
        const Outcome open =
            run({"tune", sound, "--notes", "--pitch-raise", "-o", m_folder->filePath("chart.csv")});
        QVERIFY2(open.err.contains(QRegularExpression(R"(either \d cents? sharp or, .*, 9\d cents flat)")) &&
                     !open.err.contains("It needs"),
                 qPrintable(open.err));

        QCOMPARE(run({"tune", sound, "--notes", "-o", project()}).status, 0);
        const Outcome followed = run({"follow", sound, "--piano", project(), "--save"});
        QVERIFY2(followed.err.contains("--found-a4 41"), qPrintable(followed.err));
        const Outcome told = run({"follow", sound, "--piano", project(), "--save", "--found-a4", "416"});
        QVERIFY2(told.err.contains(QRegularExpression(R"(The piano is 9\d cents flat)")), qPrintable(told.err));
        QVERIFY(keysHeard() == std::set(m_checked.begin(), m_checked.end()));

        for (const QStringList& option : {QStringList{"--found-a4", "416"}, {"--first-key", "C4"}}) {
            std::set<int> shown;
            for (const double midi : run(QStringList{"follow", sound} + option).csv().numbers("midi")) {
                shown.insert(static_cast<int>(midi));
            }
            QVERIFY(shown == std::set(m_checked.begin(), m_checked.end()));
        }
    }

    void aPitchRaiseFromFarFlatHasNoOverpull() {
        for (const double flat : {30.0, 56.0}) {
            init();
            const QString sound = played("demo-upright", m_checked, -flat - demo().pitch.value);
            QCOMPARE(run({"tune", sound, "--notes", "--first-key", "C4", "-o", project()}).status, 0);
            const Outcome followed = run({"follow", sound, "--piano", project(), "--pitch-raise"});
            QCOMPARE(followed.err.contains("no overpull"), flat > 50);
            const double expected = flat > 50 ? 0 : flat / 4;
            CHECK_NEAR(followed.csv().number(67, "overpull_cents"), expected, flat > 50 ? 0 : 1.5);
            CHECK_NEAR(followed.csv().number(67, "cents"), -flat - expected, 5);
            CHECK_NEAR(run({"tune", project(), "--pitch-raise"}).csv().number(67, "overpull_cents"), expected,
                       1.5);

            const Outcome asked = run({"tune", project(), "--pitch-raise", "--overpull", "20"});
            CHECK_NEAR(asked.csv().number(67, "overpull_cents"), flat / 5, 1.5);
            QVERIFY(!asked.err.contains("no overpull"));
        }
    }
};

RAILSBACK_TEST(SemitoneTest)
#include "semitone_test.moc"
