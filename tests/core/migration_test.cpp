#include "core/export/chart_table.h"
#include "core/store/project_file.h"
#include "core/visit/pitches.h"
#include "core/visit/targets.h"
#include "core/visit/visits.h"
#include "tests/support/program.h"
#include "tests/support/sql.h"
#include "tests/support/suite.h"

using namespace railsback;
using namespace railsback::test;

class MigrationTest : public QObject {
    Q_OBJECT

    std::optional<QTemporaryDir> m_folder;
    QString m_path;

    void useFixture(const QString& version) {
        QFile::remove(m_path);
        write(m_path, contentsOf(QString(RAILSBACK_SOURCE_DIR "/tests/data/version-%1.piano").arg(version)));
    }
    [[nodiscard]] Project reopened() const { return ProjectFile::open(m_path).value().project(); }
    [[nodiscard]] QStringList files() const { return QDir(m_folder->path()).entryList(QDir::Files); }

    void checkColumns() {
        const QString columns =
            "SELECT group_concat(t.name || '.' || c.name || c.type || c.pk) FROM (SELECT name FROM "
            "sqlite_master WHERE type = 'table' ORDER BY name) t, pragma_table_info(t.name) c";
        QVERIFY(ProjectFile::create(m_folder->filePath("new.piano"), {}));
        QVERIFY(sqlOn(m_path, columns).toString().contains("held_takes.music_blows"));
        QCOMPARE(sqlOn(m_path, columns), sqlOn(m_folder->filePath("new.piano"), columns));
    }

    /// The chart of one visit, beside the one that the program of format 2 printed.
    static void checkChart(Project project, int index) {
        project.currentVisit = index;
        const Visit& visit = project.visit();
        const Scale known = railsback::scaleOf(project.instrument, visit);
        const Chart chart =
            chartOf(visit, known, aimedScaleOf(project.instrument, visit, known), visit.tuning().curve.value());
        const Csv now(chartTable(chart).toCsv());
        const Csv then(
            contentsOf(QString(RAILSBACK_SOURCE_DIR "/tests/data/version-2-visit-%1.csv").arg(index + 1)));
        QCOMPARE(then.size(), 88);
        for (int midi = 21; midi <= 108; ++midi) {
            const QMap<QString, QString> row = then.rowOf(midi);
            for (const auto& [column, value] : row.asKeyValueRange()) {
                // The overpull of keys that are still to be pulled is a forecast from the keys' latest pitches.
                if (column == "overpull_cents" && then.rowOf(midi)["left_hz"].isEmpty()) {
                    CHECK_NEAR(now.number(midi, column), value.toDouble(), 0.03);
                    continue;
                }
                // A4's pitch was the fitted one, and not that of its first partial itself.
                if (midi == keys::A4.midi && (column == "measured_hz" || column == "measured_cents") &&
                    !value.isEmpty()) {
                    CHECK_NEAR(now.number(midi, column), value.toDouble(), 0.03);
                    continue;
                }
                // A key that was checked and left alone had no pitch as left.
                if (!column.startsWith("left_") || !value.isEmpty() ||
                    !passesOf(visit).front().readings.contains(Key{midi})) {
                    QCOMPARE(QString("%1 %2 %3").arg(midi).arg(column, now.rowOf(midi)[column]),
                             QString("%1 %2 %3").arg(midi).arg(column, value));
                }
            }
        }
    }

private slots:
    /// A file of format 1, in the middle of a pass.
    void init() {
        m_path = m_folder.emplace().filePath("old.piano");
        useFixture("1");
        sqlOn(m_path, "INSERT INTO readings SELECT id, 96, 2103.5 FROM sessions");
        sqlOn(m_path, "INSERT INTO readings SELECT id, 69, 442.01 FROM sessions");
        sqlOn(m_path, "UPDATE sessions SET targets_held = 1, date = '2025-01-02'");
        sqlOn(m_path, "UPDATE tunings SET outdated = 1");
    }

    void readsFormat1WithoutTouchingIt() {
        const QByteArray before = contentsOf(m_path);
        ProjectFile file = ProjectFile::open(m_path).value();
        const Visit& visit = file.project().visit();
        QCOMPARE(pitchesLeft(visit), (Readings{{keys::A4, Hertz{442.01}}, {keys::C7, Hertz{2103.5}}}));
        CHECK_NEAR(pitchesFound(visit).at(keys::C7).pitch.value, 2090.94178, 1e-5);
        QVERIFY(visit.tuningHasBegun() && !visit.needsCurve(file.project().instrument.compass));
        QVERIFY(file.save(file.project()));
        QCOMPARE(contentsOf(m_path), before);
        QCOMPARE(files(), QStringList{"old.piano"});
    }

    void theFirstChangeMigratesItAndKeepsACopy() {
        write(m_path + ".format-1", "someone else's");
        const QByteArray before = contentsOf(m_path);
        ProjectFile file = ProjectFile::open(m_path).value();
        ProjectFile otherProgram = ProjectFile::open(m_path).value();
        const Visit old = file.project().visit();
        Project project = file.project();
        beginVisit(project, QDate(2026, 3, 1));
        QVERIFY(file.save(project));
        QVERIFY(file.takeWarnings().join("").contains("old.piano.format-1-2"));
        project = otherProgram.project();
        project.instrument.owner = "O";
        QVERIFY(otherProgram.save(project));

        QCOMPARE(files(), (QStringList{"old.piano", "old.piano.format-1", "old.piano.format-1-2"}));
        QCOMPARE(contentsOf(m_path + ".format-1-2"), before);
        QCOMPARE(sqlOn(m_path, "PRAGMA user_version"), 3);
        const Project read = reopened();
        QVERIFY(read.visits.size() == 2 && read.instrument.owner == "O");
        const Visit& kept = read.visits[0];
        QVERIFY(kept.tunings == old.tunings && kept.passes == old.passes && kept.log == old.log);
        QCOMPARE(kept.held.value().size(), old.recordings.size());
        QCOMPARE(kept.recordings.front().note, old.recordings.front().note);
        QVERIFY(kept.recordings.front().sound.load());

        checkColumns();
    }

    void aMigrationThatFailsChangesNothing() {
        sqlOn(m_path, "CREATE TABLE observations (someone_elses)");
        const QByteArray before = contentsOf(m_path);
        ProjectFile file = ProjectFile::open(m_path).value();
        Project project = file.project();
        project.instrument.owner = "O";
        QVERIFY(!file.save(project));
        QCOMPARE(contentsOf(m_path), before);
        QCOMPARE(files(), QStringList{"old.piano"});
    }

    /// Its visits are a pitch raise with a fine pass, a check with one key mended, and a rough pass under way.
    void format2KeepsEveryFigureOfItsCharts() {
        useFixture("2");
        ProjectFile file = ProjectFile::open(m_path).value();
        QCOMPARE(file.takeWarnings(), QStringList());
        Project project = file.project();
        project.instrument.owner = "O";
        QVERIFY(file.save(project));
        QCOMPARE(files(), (QStringList{"old.piano", "old.piano.format-2"}));
        const Project migrated = reopened();
        QVERIFY(migrated == project && migrated.visits.size() == 3);
        for (int index = 0; index < 3; ++index) {
            checkChart(migrated, index);
            QVERIFY(migrated.visits[index].wasTuned() &&
                    migrated.visits[index].recordings.front().sound.load());
        }
        checkColumns();
    }

    void opensAFileOfVersion2FromBeforeMusic() {
        useFixture("2-before-music");
        ProjectFile file = ProjectFile::open(m_path).value();
        QCOMPARE(file.takeWarnings(), QStringList());
        const Visit& visit = file.project().visit();
        QCOMPARE(visit.contact, "workshop@example.org");
        QCOMPARE(visit.passes, (QList{Pass::Kind::Check, Pass::Kind::Rough, Pass::Kind::Fine}));
        QVERIFY(visit.held && visit.tuning().curve && visit.recordings.front().sound.load());
        CHECK_NEAR(pitchesFound(visit).at(keys::C7).pitch.value, 2090.94178, 1e-5);
        CHECK_NEAR(pitchesLeft(visit).at(keys::A4).value, 441.99468, 1e-5);

        // This file has no column for music yet.
        Project project = file.project();
        project.visit().recordings.front().note.measurement.musicBlows = 7;
        QVERIFY(file.save(project));
        QCOMPARE(reopened().visit().recordings.front().note.measurement.musicBlows, 7);
    }

    void leavesNoFolderOfARecordingAndKeepsRemarksPrivate() {
        for (const char* version : {"1", "2"}) {
            useFixture(version);
            sqlOn(m_path, "UPDATE sessions SET notes = 'slow to pay'");
            for (const QString table : {"takes", "held_takes"}) {
                sqlOn(m_path,
                      "UPDATE " + table + R"( SET file = iif(rowid % 2, 'C:\Secret\', '/Secret/') || 'x.wav')");
            }
            // What a deleted row has left in the unused middle of a page that nothing rewrites.
            const qsizetype page =
                sqlOn(m_path, "SELECT rootpage FROM sqlite_master WHERE name = 'sqlite_autoindex_sessions_1'")
                    .toInt();
            write(m_path, contentsOf(m_path).replace(4096 * page - 2048, 13, "/Secret/y.wav"));

            ProjectFile file = ProjectFile::open(m_path).value();
            Project project = file.project();
            QCOMPARE(project.visit().recordings.front().file, "x.wav");
            project.instrument.owner = "O";
            QVERIFY(file.save(project) && reopened() == project);
            QVERIFY(!contentsOf(m_path).contains("Secret"));
            QVERIFY(project.visit().notes == "slow to pay" && project.visit().forOwner.isEmpty());
        }
    }

    void soundsFollowARenamedFile() {
        ProjectFile file = ProjectFile::open(m_path).value();
        const Recording recording = file.project().visit().recordings.front();
        write(m_folder->filePath("taken.piano"), "another");
        QVERIFY(!file.rename(m_folder->filePath("taken.piano")));
        QVERIFY(file.rename(m_folder->filePath("free.piano")));
        QCOMPARE(files(), (QStringList{"free.piano", "taken.piano"}));
        QVERIFY(recording.sound.load());
    }
};

RAILSBACK_TEST(MigrationTest)
#include "migration_test.moc"
