#include "core/project/project_file.h"
#include "core/visit/pitches.h"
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

    void useFixture(int version) {
        QFile::remove(m_path);
        write(m_path, contentsOf(QString(RAILSBACK_SOURCE_DIR "/tests/data/version-%1.piano").arg(version)));
    }
    [[nodiscard]] Project reopened() const { return ProjectFile::open(m_path).value().project(); }
    [[nodiscard]] QStringList files() const { return QDir(m_folder->path()).entryList(QDir::Files); }

private slots:
    /// A file of format 1, in the middle of a pass.
    void init() {
        m_path = m_folder.emplace().filePath("old.piano");
        useFixture(1);
        sqlOn(m_path, "INSERT INTO readings SELECT id, 96, 2103.5 FROM sessions");
        sqlOn(m_path, "INSERT INTO readings SELECT id, 69, 442.01 FROM sessions");
        sqlOn(m_path, "UPDATE sessions SET targets_held = 1, date = '2025-01-02'");
        sqlOn(m_path, "UPDATE tunings SET outdated = 1");
    }

    void readsFormat1WithoutTouchingIt() {
        const QByteArray before = contentsOf(m_path);
        ProjectFile file = ProjectFile::open(m_path).value();
        const Session& session = file.project().session();
        QCOMPARE(pitchesLeft(session), (Readings{{keys::A4, Hertz{442.01}}, {keys::C7, Hertz{2103.5}}}));
        CHECK_NEAR(pitchesFound(session).at(keys::C7).pitch.value, 2090.94178, 1e-5);
        QVERIFY(session.pinsTurned() && !session.needsCurve(file.project().instrument.compass));
        QVERIFY(file.save(file.project()));
        QCOMPARE(contentsOf(m_path), before);
        QCOMPARE(files(), QStringList{"old.piano"});
    }

    void theFirstChangeMigratesItAndKeepsACopy() {
        write(m_path + ".format-1", "someone else's");
        const QByteArray before = contentsOf(m_path);
        ProjectFile file = ProjectFile::open(m_path).value();
        ProjectFile otherProgram = ProjectFile::open(m_path).value();
        const Session old = file.project().session();
        Project project = file.project();
        beginVisit(project);
        QVERIFY(file.save(project));
        QVERIFY(file.takeWarnings().join("").contains("old.piano.format-1-2"));
        project = otherProgram.project();
        project.instrument.owner = "O";
        QVERIFY(otherProgram.save(project));

        QCOMPARE(files(), (QStringList{"old.piano", "old.piano.format-1", "old.piano.format-1-2"}));
        QCOMPARE(contentsOf(m_path + ".format-1-2"), before);
        QCOMPARE(sqlOn(m_path, "PRAGMA user_version"), 2);
        const Project read = reopened();
        QVERIFY(read.sessions.size() == 2 && read.instrument.owner == "O");
        const Session& kept = read.sessions[0];
        QVERIFY(kept.tunings == old.tunings && kept.passes == old.passes &&
                kept.heardSinceTuning == old.heardSinceTuning);
        QVERIFY(kept.held.value().standing == old.held->standing &&
                kept.held->takes.size() == old.takes.size());
        QCOMPARE(kept.takes.front().note, old.takes.front().note);
        QVERIFY(kept.takes.front().sound.load());

        const QString columns =
            "SELECT group_concat(t.name || '.' || c.name || c.type || c.pk) FROM (SELECT name FROM "
            "sqlite_master WHERE type = 'table' ORDER BY name) t, pragma_table_info(t.name) c";
        QVERIFY(ProjectFile::create(m_folder->filePath("new.piano"), {}));
        QVERIFY(sqlOn(m_path, columns).toString().contains("held_takes.since_tuning"));
        QCOMPARE(sqlOn(m_path, columns), sqlOn(m_folder->filePath("new.piano"), columns));
    }

    void aMigrationThatFailsChangesNothing() {
        sqlOn(m_path, "CREATE TABLE pitches (someone_elses)");
        const QByteArray before = contentsOf(m_path);
        ProjectFile file = ProjectFile::open(m_path).value();
        Project project = file.project();
        project.instrument.owner = "O";
        QVERIFY(!file.save(project));
        QCOMPARE(contentsOf(m_path), before);
        QCOMPARE(files(), QStringList{"old.piano"});
    }

    void opensAFileOfVersion2() {
        useFixture(2);
        ProjectFile file = ProjectFile::open(m_path).value();
        QCOMPARE(file.takeWarnings(), QStringList());
        const Session& session = file.project().session();
        QCOMPARE(session.contact, "workshop@example.org");
        QCOMPARE(session.passes.size(), 2);
        QVERIFY(session.passes[0].kind == Pass::Kind::Rough && session.passes[1].kind == Pass::Kind::Fine);
        QVERIFY(session.held && session.tuning().curve && session.takes.front().sound.load());
        CHECK_NEAR(pitchesFound(session).at(keys::C7).pitch.value, 2090.94178, 1e-5);
        CHECK_NEAR(pitchesLeft(session).at(keys::A4).value, 441.99468, 1e-5);

        // This file has no column for music yet.
        Project project = file.project();
        project.session().takes.front().note.measurement.musicBlows = 7;
        QVERIFY(file.save(project));
        QCOMPARE(reopened().session().takes.front().note.measurement.musicBlows, 7);
    }

    void soundsFollowARenamedFile() {
        ProjectFile file = ProjectFile::open(m_path).value();
        const Take take = file.project().session().takes.front();
        write(m_folder->filePath("taken.piano"), "another");
        QVERIFY(!file.rename(m_folder->filePath("taken.piano")));
        QVERIFY(file.rename(m_folder->filePath("free.piano")));
        QCOMPARE(files(), (QStringList{"free.piano", "taken.piano"}));
        QVERIFY(take.sound.load());
    }
};

RAILSBACK_TEST(MigrationTest)
#include "migration_test.moc"
