#include "core/dsp/random.h"
#include "core/store/backups.h"
#include "core/visit/readings.h"
#include "core/visit/visits.h"
#include "tests/support/child.h"
#include "tests/support/program.h"
#include "tests/support/projects.h"
#include "tests/support/sql.h"
#include "tests/support/suite.h"

#include <QElapsedTimer>
#include <QRegularExpression>

using namespace railsback;
using namespace railsback::test;

/// Another process does a few steps of some work, and announces each once it is saved. It is killed, or its
/// disk fills up. The folder must then be as after the announced steps, or after one more.
class InterruptionsTest : public QObject {
    Q_OBJECT

    static constexpr int steps = 4;
    enum class Work { Recordings, Edits, Visits, Copies, Migration };
    enum class Ending { Done, Killed, DiskFull, OtherError };
    struct Outcome {
        int announced = 0;
        Ending ending = Ending::Killed;
    };

    std::optional<QTemporaryDir> m_folder;
    QByteArray m_fresh;
    QByteArray m_old;

    [[nodiscard]] QString path(const QString& name) const { return m_folder->filePath(name); }

    static Project after(Work work, Project project, int step) {
        if (work == Work::Visits) {
            addVisit(project, {.name = QString::number(step), .recordings = {recordingOf(50 + step)}});
        } else if (work == Work::Edits) {
            project.visit().recordings.removeFirst();
            addPass(project.visit(), {Pass::Kind::Fine, {{keys::A4 + step, standardPitch}}});
        } else {
            project.visit().recordings << recordingOf(50 + step);
        }
        project.instrument.owner = QString::number(step);
        return project;
    }

    /// All that the steps change, and whether each sound is whole.
    static QString stateOf(const Project& project) {
        QString state = project.instrument.owner;
        for (const Visit& visit : project.visits) {
            state += QString(" [%1 passes]").arg(visit.passes.size());
            for (const Recording& recording : visit.recordings) {
                state += QString(" %1:%2")
                             .arg(recording.key.midi)
                             .arg(recording.sound.load().value_or(Sound{}).samples.size());
            }
        }
        return state;
    }

    void prepare(Work work) {
        m_folder.emplace();
        test::write(path("a.piano"), work == Work::Migration ? m_old : m_fresh);
        if (work == Work::Copies) {
            test::write(path("copy.piano"), m_fresh);
        }
    }

    [[nodiscard]] QStringList statesOf(Work work) {
        prepare(work);
        Project project = projectIn(path("a.piano"));
        QStringList states{stateOf(project)};
        for (int step = 1; step <= steps; ++step) {
            states << stateOf(project = after(work, project, step));
        }
        return states;
    }

    /// In another process. The arguments are the folder, the kind of work, and the most bytes of a file or 0.
    static int doSteps(const QStringList& arguments, const Child::Announce& announce) {
        const QDir folder(arguments[0]);
        const auto work = static_cast<Work>(arguments[1].toInt());
        if (const qint64 mostBytes = arguments[2].toLongLong(); mostBytes > 0) {
            Child::limitFiles(mostBytes);
        }
        // The first recording is slow to make, and no kill is to be spent on that.
        std::ignore = recordingOf(50);
        announce();
        ProjectFile file = ProjectFile::open(folder.filePath("a.piano")).value();
        Project project = file.project();
        for (int step = 1; step <= steps; ++step) {
            project = after(work, project, step);
            const Result<> saved =
                work == Work::Copies
                    ? ProjectFile::writeCopy(folder.filePath("copy.piano"), project).map([](auto&&) {})
                    : file.save(project);
            if (!saved) {
                const bool full = saved.error().contains(QRegularExpression("disk is full|too large"));
                return static_cast<int>(full ? Ending::DiskFull : Ending::OtherError);
            }
            announce();
        }
        return static_cast<int>(Ending::Done);
    }
    static inline const bool enrolledSteps = Child::enrol("interrupted-steps", doSteps);

    Outcome perform(Work work, std::optional<qint64> killAfterMicroseconds, qint64 mostBytes = 0) {
        prepare(work);
        Child child("interrupted-steps",
                    {m_folder->path(), QString::number(static_cast<int>(work)), QString::number(mostBytes)});
        if (killAfterMicroseconds) {
            QThread::usleep(*killAfterMicroseconds);
            child.kill();
        }
        const Child::Outcome outcome = child.finish();
        return {outcome.steps, outcome.status ? static_cast<Ending>(*outcome.status) : Ending::Killed};
    }

    [[nodiscard]] QStringList strayFiles() const {
        static const QRegularExpression wanted(
            R"(^(a\.piano|copy\.piano|a\.piano\.format-1|Railsback backups/a\.piano\.[-0-9T]+\.\w+\.backup)$)");
        QStringList files = filesIn(m_folder->path());
        files.removeIf([](const QString& name) { return name.contains(wanted); });
        return files;
    }

    void verify(Work work, const QStringList& possibleStates, const QStringList& allStates) const {
        const QString written = path(work == Work::Copies ? "copy.piano" : "a.piano");
        const QString state = stateOf(projectIn(written));
        QVERIFY2(possibleStates.contains(state), qPrintable(state + " instead of " + possibleStates.front()));
        QCOMPARE(strayFiles(), QStringList());
        QCOMPARE(sqlOn(written, "PRAGMA integrity_check"), "ok");
        QCOMPARE(sqlOn(written, "SELECT count(*) FROM sounds WHERE take NOT IN (SELECT id FROM takes)"), 0);
        for (const backups::Backup& backup : backups::of(written)) {
            QVERIFY(allStates.contains(stateOf(projectIn(backup.path))));
        }
        if (work == Work::Migration) {
            ProjectFile file = ProjectFile::open(written).value();
            QVERIFY(file.save(after(work, file.project(), 9)));
            QCOMPARE(contentsOf(written + ".format-1"), m_old);
            QCOMPARE(strayFiles(), QStringList());
        }
    }

    static void addWorkRows() {
        QTest::addColumn<int>("kind");
        for (int kind = 0; const char* name : {"takes", "edits", "visits", "copies", "migration"}) {
            QTest::newRow(name) << kind++;
        }
    }

private slots:
    void initTestCase() {
        QVERIFY(
            ProjectFile::create(m_folder.emplace().filePath("a.piano"), projectWithKeys({40, 41, 42, 43, 44})));
        m_fresh = contentsOf(path("a.piano"));
        m_old = contentsOf(RAILSBACK_SOURCE_DIR "/tests/data/version-1.piano");
    }

    void losesNothingToAKill_data() { addWorkRows(); }

    /// Sixty for each kind of work, which makes three hundred. Those that come too late do not count.
    void losesNothingToAKill() {
        QFETCH(int, kind);
        const auto work = static_cast<Work>(kind);
        const QStringList states = statesOf(work);
        QElapsedTimer timer;
        timer.start();
        QCOMPARE(perform(work, std::nullopt).ending, Ending::Done);
        qint64 microseconds = timer.nsecsElapsed() / 1000;

        Random random(7 + kind);
        int midWrite = 0;
        for (int kills = 0; kills < 60 && !QTest::currentTestFailed();) {
            const auto delay = static_cast<qint64>(random.below(1000)) * microseconds / 1000;
            const Outcome outcome = perform(work, delay);
            QVERIFY(outcome.ending == Ending::Killed || outcome.ending == Ending::Done);
            kills += outcome.ending == Ending::Killed ? 1 : 0;
            microseconds = outcome.ending == Ending::Done ? std::max(delay, microseconds / 2) : microseconds;
            midWrite += strayFiles().isEmpty() ? 0 : 1;
            verify(work, states.mid(outcome.announced, 2), states);
        }
        qInfo("%d of the kills left a draft or a journal until the project was opened again", midWrite);
    }

    void losesNothingToAFullDisk_data() { addWorkRows(); }

    /// No file may grow beyond a limit, which rises until all steps fit.
    void losesNothingToAFullDisk() {
        SKIP_ON_WINDOWS("Windows cannot limit the size of a process's files")
        QFETCH(int, kind);
        const auto work = static_cast<Work>(kind);
        const QStringList states = statesOf(work);
        int failures = 0;
        for (qint64 mostBytes = 10'000; !QTest::currentTestFailed(); mostBytes += 90'000, ++failures) {
            const Outcome outcome = perform(work, std::nullopt, mostBytes);
            verify(work, {states[outcome.announced]}, states);
            if (outcome.ending == Ending::Done) {
                break;
            }
            QCOMPARE(outcome.ending, Ending::DiskFull);
        }
        QCOMPARE_GT(failures, 3);
    }
};

RAILSBACK_TEST(InterruptionsTest)
#include "interruptions_test.moc"
