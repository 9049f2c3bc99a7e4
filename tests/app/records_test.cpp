#include "core/visit/pitches.h"
#include "core/visit/recordings.h"
#include "tests/support/pianos.h"
#include "tests/support/program.h"
#include "tests/support/projects.h"
#include "tests/support/sounds.h"
#include "tests/support/suite.h"

#include <QTemporaryDir>

using namespace railsback;
using namespace railsback::test;

/// Which day and which piano the commands file a sound under, and how that is put right.
class RecordsTest : public QObject {
    Q_OBJECT

    std::optional<QTemporaryDir> m_folder;
    QString m_path;
    QString m_seven;

    void recordLastWeek(const QString& piano) {
        QCOMPARE(run({"tune", folderOf(piano), "-o", m_path, "--a4", "442", "--date", "2026-03-01"}).status, 0);
        save(m_seven,
             scaleOf(piano, {Key{33}, Key{45}, Key{57}, Key{60}, Key{64}, Key{69}, Key{81}}, Seconds{2}));
    }

    [[nodiscard]] Csv visits() const { return run({"visit", m_path}).csv(); }

private slots:
    void init() {
        m_path = m_folder.emplace().filePath("old.piano");
        m_seven = m_folder->filePath("today.wav");
    }

    void todaysSoundLeavesLastWeeksVisitAlone_data() { addPianoRows({"demo-upright", "upright"}); }

    void todaysSoundLeavesLastWeeksVisitAlone() {
        FETCH_PIANO()
        recordLastWeek(piano);
        const Visit first = projectIn(m_path).visit();
        QVERIFY(run({"follow", m_seven, "--piano", m_path, "--save", "--date", "2026-03-08"})
                    .err.contains("2026-03-01 stays as it is"));
        for (const char* date : {"2026-03-15", "2026-03-15"}) {
            const Outcome outcome = run({"tune", m_path, m_seven, "-o", m_path, "--date", date});
            QVERIFY2(outcome.err.contains("7 of 88 keys measured, and 81 known from before") &&
                         !outcome.err.contains("another piano"),
                     qPrintable(outcome.err));
        }
        QVERIFY(projectIn(m_path).visits[0] == first);
        QCOMPARE(visits().numbers("keys_found"), (std::vector<double>{88, 7, 7}));
        QCOMPARE(visits().rows[1]["date"], "2026-03-08");

        QCOMPARE(run({"follow", m_seven, "--piano", m_path, "--save", "--visit", "1"}).status, 0);
        QCOMPARE(visits().numbers("keys_left"), (std::vector<double>{7, 7, 0}));
    }

    void aCopyKeepsItsOwnVersionOfAVisit() {
        recordLastWeek("demo-upright");
        const QString copy = m_folder->filePath("copy.piano");
        QVERIFY(QFile::copy(m_path, copy));
        QCOMPARE(run({"follow", m_seven, "--piano", copy, "--save", "--date", "2026-03-01"}).status, 0);
        const Visit withReadings = projectIn(copy).visit();
        QCOMPARE(run({"tune", m_path, m_seven, "-o", copy, "--date", "2026-03-01"}).status, 0);
        QVERIFY(projectIn(copy).visits.size() == 2 && projectIn(copy).visits[0] == withReadings);
    }

    void aPitchWhereItStandsLastsForOneVisit() {
        recordLastWeek("demo-upright");
        QCOMPARE(run({"follow", m_seven, "--piano", m_path, "--save", "--a4", "found", "--date", "2026-03-01"})
                     .status,
                 0);
        QCOMPARE_LT(run({"tune", m_path}).csv().number(69, "target_hz"), 440);
        QCOMPARE(run({"tune", m_path, m_seven}).csv().number(69, "target_hz"), 442);
    }

    void correctsAVisit() {
        recordLastWeek("demo-upright");
        const QByteArray before = contentsOf(m_path);
        for (const QStringList& wrong : QList<QStringList>{{"--date", "2026-02-30"},
                                                           {"--date", "1.3.2026"},
                                                           {"--forget", "C0"},
                                                           {"--visit", "2"},
                                                           {"--move-to", m_path}}) {
            QCOMPARE(run(QStringList{"visit", m_path} + wrong).status, 2);
        }
        QCOMPARE(run({"tune", m_seven, "-o", m_path, "--date", "yesterday"}).status, 2);
        QCOMPARE(visits().size(), 1);
        QCOMPARE(contentsOf(m_path), before);

        const Csv corrected =
            run({"visit", m_path, "--forget", "C#4", "--forget", "A0", "--date", "2025-9-15"}).csv();
        QVERIFY(corrected.rows[0]["date"] == "2025-09-15" && corrected.rows[0]["keys_found"] == "86");
        QCOMPARE(run({"tune", m_path}).csv().rowOf(61)["source"], "estimated");
    }

    void tellsPianosApart_data() {
        QTest::addColumn<QString>("piano");
        QTest::addColumn<QString>("later");
        QTest::addColumn<bool>("isSame");
        for (const auto& [piano, later, isSame] : {std::tuple{"demo-upright", "demo-grand", false},
                                                   {"upright", "home-upright", false},
                                                   {"steinway-b", "c3-loud", false},
                                                   {"steinway-b", "steinway-b-take2", true},
                                                   {"c3-soft", "c3-far", true}}) {
            QTest::addRow("%s, %s", piano, later) << piano << later << isSame;
        }
    }

    void tellsPianosApart() {
        FETCH_PIANO()
        QFETCH(QString, later);
        QFETCH(bool, isSame);
        QCOMPARE(run({"tune", folderOf(piano), "-o", m_path, "--date", "2026-03-01"}).status, 0);
        const auto lowestTarget = [this] { return run({"tune", m_path}).csv().number(21, "target_cents"); };
        const double own = lowestTarget();
        QCOMPARE(run({"tune", folderOf(later), "-o", m_path, "--date", "2026-04-01"})
                     .err.contains("another piano's"),
                 !isSame);
        QCOMPARE(visits().numbers("doubted"), (std::vector<double>{0, isSame ? 0.0 : 1}));
        if (isSame) {
            return;
        }
        QCOMPARE(lowestTarget(), own);
        const double others = run({"tune", folderOf(later)}).csv().number(21, "target_cents");
        const QString doubted = m_folder->filePath("doubted.piano");
        const QString moved = m_folder->filePath("other.piano");
        QVERIFY(QFile::copy(m_path, doubted));
        QCOMPARE(run({"visit", doubted, "--move-to", moved}).csv().size(), 1);
        QCOMPARE(run({"tune", moved}).csv().number(21, "target_cents"), others);
        QCOMPARE(run({"visit", m_path, "--same-piano"}).csv().numbers("doubted"), (std::vector<double>{0, 0}));
        QVERIFY(lowestTarget() != own);
    }
};

RAILSBACK_TEST(RecordsTest)
#include "records_test.moc"
