#include "core/disk/draft.h"
#include "core/disk/paths.h"
#include "core/disk/presence.h"
#include "core/export/write_file.h"
#include "core/store/backups.h"
#include "core/visit/readings.h"
#include "core/visit/visits.h"
#include "tests/support/program.h"
#include "tests/support/projects.h"
#include "tests/support/sql.h"
#include "tests/support/suite.h"

#include <thread>

using namespace railsback;
using namespace railsback::test;

/// What other programs, the user and a failing disk do to a project's file.
class ProjectSafetyTest : public QObject {
    Q_OBJECT

    std::optional<QTemporaryDir> m_folder;
    QString m_path;
    std::optional<ProjectFile> m_file;

    [[nodiscard]] QString path(const QString& name) const { return m_folder->filePath(name); }
    [[nodiscard]] QString warnings() { return m_file->takeWarnings().join('\n'); }

    static bool change(ProjectFile& file, const std::function<void(Project&)>& edit) {
        Project project = file.project();
        edit(project);
        return file.save(project).has_value();
    }
    static bool record(ProjectFile& file, int midi) {
        return change(file, [midi](Project& project) { project.visit().recordings << recordingOf(midi); });
    }
    bool addVisit(int midi) {
        return change(*m_file, [midi](Project& project) {
            railsback::addVisit(project, {.recordings = {recordingOf(midi)}});
        });
    }

    void zeroPage(int number) const {
        constexpr qsizetype pageBytes = 4096;
        test::write(m_path, contentsOf(m_path).replace((number - 1) * pageBytes, pageBytes,
                                                       QByteArray(pageBytes, '\0')));
    }

private slots:
    void init() {
        m_file.reset();
        m_path = m_folder.emplace().filePath("a.piano");
        QVERIFY(ProjectFile::create(m_path, projectWithKeys({40})));
        m_file = ProjectFile::open(m_path).value();
    }

    void writesBackWhatAnOlderCopyLacks_data() {
        QTest::addColumn<bool>("byRenaming");
        QTest::newRow("renamed over it") << true;
        QTest::newRow("copied into it") << false;
    }

    void writesBackWhatAnOlderCopyLacks() {
        QFETCH(bool, byRenaming);
        const auto replace = byRenaming ? replaceFile : test::write;
        const QByteArray older = contentsOf(m_path);
        QVERIFY(record(*m_file, 41) &&
                change(*m_file, [](Project& project) { project.instrument.owner = "O"; }));
        QCOMPARE(warnings(), "");
        replace(m_path, older);
        QVERIFY(record(*m_file, 42));
        QCOMPARE(soundKeysIn(m_path), (QList{40, 41, 42}));
        QVERIFY(warnings().contains("written back"));

        replace(m_path, older);
        QVERIFY(m_file->mendIfReplaced());
        QCOMPARE(soundKeysIn(m_path), (QList{40, 41, 42}));
        QCOMPARE(projectIn(m_path).instrument.owner, "O");
        QCOMPARE(filesIn(m_folder->path()), QStringList{"a.piano"});
    }

    void writesBackWhatEarlierRunsHadSaved() {
        const QByteArray older = contentsOf(m_path);
        QVERIFY(record(*m_file, 41));
        m_file = ProjectFile::open(m_path).value();
        replaceFile(m_path, older);
        QVERIFY(m_file->mendIfReplaced());
        QCOMPARE(soundKeysIn(m_path), (QList{40, 41}));
    }

    void keepsWhatAnotherComputerAdded() {
        QVERIFY(QFile::copy(m_path, path("theirs.piano")));
        ProjectFile theirs = ProjectFile::open(path("theirs.piano")).value();
        QVERIFY(record(theirs, 70) &&
                change(theirs, [](Project& project) { project.instrument.place = "Hall"; }));
        QVERIFY(record(*m_file, 41));
        replaceFile(m_path, contentsOf(theirs.path()));
        QVERIFY(record(*m_file, 42));
        QCOMPARE(soundKeysIn(m_path), (QList{40, 41, 42, 70}));
        QCOMPARE(projectIn(m_path).instrument.place, "Hall");
    }

    void aRecordingLeavesAnotherProgramsRemarksAndPitch() {
        ProjectFile window = ProjectFile::open(m_path).value();
        QVERIFY(change(window, [](Project& project) {
            project.visit().notes = "cracked bridge";
            project.visit().tuning().settings.a4 = Hertz{442};
        }));
        QVERIFY(change(*m_file, [](Project& project) {
            project.visit().recordings << recordingOf(41);
            project.visit().outdateTunings();
            project.visit().technician = "T";
        }));
        const Visit visit = projectIn(m_path).visit();
        QVERIFY(visit.notes == "cracked bridge" && visit.technician == "T");
        QVERIFY(visit.tuning().settings.a4 == Hertz{442} && visit.tuning().outdated);
    }

    void saysNothingOfAnEqualCopy() {
        QVERIFY(record(*m_file, 41));
        replaceFile(m_path, contentsOf(m_path));
        QVERIFY(record(*m_file, 42));
        QCOMPARE(warnings(), "");
        QCOMPARE(soundKeysIn(m_path), (QList{40, 41, 42}));
    }

    void writesADeletedFileAnew() {
        ProjectFile otherProgram = ProjectFile::open(m_path).value();
        QVERIFY(record(otherProgram, 70));
        // Windows 10 frees the name of an open file at once, as Linux does. Wine keeps it until the file is
        // closed.
        const QString doomed = isWindows ? path("recycled") : m_path;
        QVERIFY(doomed == m_path || QFile::rename(m_path, doomed));
        QVERIFY(QFile::remove(doomed) && record(*m_file, 41));
        QCOMPARE(soundKeysIn(m_path), (QList{40, 41, 70}));
        QVERIFY(warnings().contains("written anew"));
    }

    void leavesAnotherFileInItsPlaceAlone() {
        QVERIFY(ProjectFile::create(path("other.piano"), projectWithKeys({90})));
        const QByteArray another = contentsOf(path("other.piano"));
        for (const QByteArray& intruder : {another, another.left(5000), QByteArray("a letter")}) {
            init();
            replaceFile(m_path, intruder);
            QVERIFY(record(*m_file, 41) && record(*m_file, 42));
            QCOMPARE(contentsOf(m_path), intruder);
            QCOMPARE(m_file->path(), path("a (recovered).piano"));
            QCOMPARE(soundKeysIn(m_file->path()), (QList{40, 41, 42}));
            QVERIFY(warnings().contains("a (recovered).piano"));
        }
    }

    void aCopyOntoTheRenamedFileKeepsItsSound() {
        QVERIFY(QFile::rename(m_path, path("b.piano")));
        QCOMPARE(ProjectFile::writeCopy(path("b.piano"), m_file->project()).value(), QStringList());
        QCOMPARE(soundKeysIn(path("b.piano")), QList{40});
    }

    void noFileIsReplacedByACopyThatLacksAnything() {
        Project full = m_file->project();
        addPass(full.visit(), {Pass::Kind::Fine, {{keys::A4, standardPitch}}});
        const QString copy = path("copy.piano");
        QVERIFY(ProjectFile::writeCopy(copy, full));
        const QByteArray before = contentsOf(copy);
        const QList<std::function<void(Visit&)>> losses{
            [](Visit& visit) { visit.recordings.clear(); },
            [](Visit& visit) { visit.log.removeIf([](const Observation& each) { return each.isReading(); }); },
            [](Visit& visit) { visit.recordings[0].sound = {}; },
            [](Visit& visit) {
                visit.recordings << recordingOf(50);
                visit.recordings[1].sound =
                    RecordingSound([]() -> Result<Sound> { return failure("ejected"); });
            }};
        for (const auto& lose : losses) {
            Project poorer = full;
            lose(poorer.visit());
            QVERIFY(ProjectFile::writeCopy(copy, poorer).error().contains("Choose another name"));
            QCOMPARE(contentsOf(copy), before);
        }
        QVERIFY(writeFile(copy, "a chart").error().contains("is a Railsback project"));
        full.visit().recordings << recordingOf(41);
        QVERIFY(ProjectFile::writeCopy(copy, full));
        QCOMPARE(soundKeysIn(copy), (QList{40, 41}));
        QCOMPARE(filesIn(m_folder->path()), (QStringList{"a.piano", "copy.piano"}));
    }

    void opensTheRestOfADamagedFile_data() {
        QTest::addColumn<QString>("damage");
        QTest::addColumn<QString>("named");
        QTest::addColumn<QList<int>>("keysLeft");
        const QList all{40, 41, 60};
        for (const char* value : {"f1_hz = -1", "f1_hz = 'x'", "flaw = 99", "partials = x'00'", "id = 'x'"}) {
            QTest::newRow(value) << QString("UPDATE takes SET %1 WHERE midi = 41").arg(value)
                                 << "a recording of F2 in the visit" << QList{40, 60};
        }
        QTest::newRow("no session") << "UPDATE takes SET session = 'x' WHERE midi = 41"
                                    << "no visit" << QList{40, 60};
        QTest::newRow("a session") << "UPDATE sessions SET id = 7 WHERE position = 0"
                                   << "the visit" << QList{60};
        QTest::newRow("a reading") << "UPDATE observations SET f1_hz = 0 WHERE source = 0"
                                   << "a reading of A4" << all;
        QTest::newRow("a pass") << "UPDATE passes SET kind = 9"
                                << "the kind of a pass" << all;
        QTest::newRow("the compass") << "UPDATE instrument SET value = 3 WHERE name = 'highest_midi'"
                                     << "compass" << all;
        QTest::newRow("a table") << "DROP TABLE passes"
                                 << "the table \"passes\"" << all;
    }

    void opensTheRestOfADamagedFile() {
        QFETCH(QString, damage);
        QFETCH(QString, named);
        QFETCH(QList<int>, keysLeft);
        QVERIFY(record(*m_file, 41) && addVisit(60));
        QVERIFY(change(*m_file, [](Project& project) {
            addPass(project.visit(), {Pass::Kind::Fine, {{keys::A4, standardPitch}}});
        }));
        QVERIFY(sqlOn(m_path, damage).toBool());
        m_file = ProjectFile::open(m_path).value();
        const QString said = warnings();
        QVERIFY2(said.contains(named), qPrintable(said));
        QCOMPARE(soundKeysIn(m_path), keysLeft);

        QVERIFY(record(*m_file, 61));
        QCOMPARE(sqlOn(m_path, "SELECT (SELECT count(*) FROM takes) || (SELECT count(*) FROM sounds)"), "44");
        QCOMPARE(ProjectFile::open(m_path)->takeWarnings().join('\n'), said);
    }

    void goesOnInAnotherFileWhenItsOwnCannotBeWrittenForDamage() {
        zeroPage(sqlOn(m_path, "SELECT rootpage FROM sqlite_master WHERE name = 'sounds'").toInt());
        m_file = ProjectFile::open(m_path).value();
        QVERIFY(record(*m_file, 41));
        QVERIFY(warnings().contains("without their sound"));
        QCOMPARE(soundKeysIn(path("a (recovered).piano")), (QList{-40, 41}));
    }

    void keepsTheBackupsFromBeforeASoundWasDamaged() {
        QVERIFY(addVisit(50));
        zeroPage(sqlOn(m_path, "PRAGMA page_count").toInt() / 2);
        QVERIFY(addVisit(60) && addVisit(70) && addVisit(80));
        QVERIFY(warnings().contains("is damaged"));
        QCOMPARE(soundKeysIn(backups::of(m_path).back().path), QList{40});
    }

    void keepsABackupFromBeforeEachOfTheLastVisits() {
        QVERIFY(record(*m_file, 41));
        QCOMPARE(backups::of(m_path).size(), 0);
        for (const int midi : {50, 60, 70, 80}) {
            const Project before = m_file->project();
            QVERIFY(addVisit(midi));
            const Project after = m_file->project();
            QVERIFY(m_file->save(before) && m_file->save(after));
        }
        m_path = path("b.piano");
        QVERIFY(m_file->rename(m_path));
        const QList<backups::Backup> all = backups::of(m_path);
        QCOMPARE(all.size(), 3);
        QCOMPARE(soundKeysIn(all[0].path), (QList{40, 41, 50, 60, 70}));

        {
            const Presence window(m_path);
            QVERIFY(backups::restore(m_path, all[2]).error().contains("open in Railsback"));
        }
        QCOMPARE(backups::restore(m_path, all[2]).value(), path("b (before restoring).piano"));
        QCOMPARE(soundKeysIn(m_path), (QList{40, 41, 50}));
        QCOMPARE(soundKeysIn(path("b (before restoring).piano")).size(), 6);
    }

    void restoresWhileTheStartPageReadsTheFile() {
        QVERIFY(addVisit(50));
        m_file.reset();
        const std::jthread reader([this](const std::stop_token& stop) {
            while (!stop.stop_requested()) {
                std::ignore = ProjectFile::hasProjectContent(m_path) && ProjectFile::open(m_path);
            }
        });
        const backups::Backup backup = backups::of(m_path).front();
        for (int round = 0; round < 200; ++round) {
            const Result<QString> displaced = backups::restore(m_path, backup);
            QVERIFY2(displaced, displaced ? "" : qPrintable(displaced.error()));
            QFile::remove(*displaced);
        }
        QCOMPARE(soundKeysIn(m_path), QList{40});
    }

    void keepsABackupBeforeAnotherDaysFirstChange() {
        QFile file(m_path);
        QVERIFY(file.open(QIODevice::Append) &&
                file.setFileTime(QDateTime::currentDateTime().addDays(-2), QFile::FileModificationTime));
        QVERIFY(record(*m_file, 41) && record(*m_file, 42));
        QCOMPARE(backups::of(m_path).size(), 1);
        QCOMPARE(soundKeysIn(backups::of(m_path).front().path), QList{40});
    }

    void savesThoughNoBackupCanBeMade() {
        test::write(path(backups::folderName), "in the way");
        QVERIFY(addVisit(50));
        QVERIFY(warnings().contains("No backup"));
        QCOMPARE(soundKeysIn(m_path), (QList{40, 50}));
    }

    void tellsWhoElseHasItOpenAlsoThroughALink() {
        // On Windows, Qt's link is a shortcut.
        const QString link = path(isWindows ? "link.lnk" : "link.piano");
        QVERIFY(QFile::link(m_path, link));
        const Presence first(m_path);
        const Presence elsewhere(path("other.piano"));
        QVERIFY(!first.isShared());
        std::optional<Presence> second(link);
        QVERIFY(first.isShared() && second->isShared() && !elsewhere.isShared());
        second.reset();
        QVERIFY(!first.isShared());
    }

    void knowsANameInCapitalsIfTheSystemDoes() {
        const QString inCapitals = path("A.piano");
        const bool isOneFile = QFile::exists(inCapitals);
        QVERIFY(addVisit(50));
        const Presence window(m_path);
        QCOMPARE(Presence(inCapitals).isShared(), isOneFile);
        QCOMPARE(backups::of(inCapitals).size(), isOneFile ? 1 : 0);
        QCOMPARE(disk::withoutRepeats({m_path, inCapitals, m_path}).size(), isOneFile ? 1 : 2);

        QVERIFY(m_file->rename(inCapitals) && addVisit(60));
        QCOMPARE(backups::of(inCapitals).size(), 2);
        QCOMPARE(soundKeysIn(backups::of(inCapitals).front().path), (QList{40, 50}));
    }

    void clearsAwayOnlyItsOwnLeftovers() {
        const disk::Draft underWay(path("c.piano"));
        for (const char* name :
             {"a.piano.0123abcd.railsback.part", "a.piano.0123abcd.railsback.part-journal",
              "b.piano.89abcdef.railsback.part", "film.piano.20240101.part", "a.piano.part"}) {
            test::write(path(name), "");
        }
        sqlOn(m_path, "INSERT INTO sounds (take, bytes) VALUES ('of no take', x'00')");
        test::write(path("a.piano-journal"), "");
        m_file = ProjectFile::open(m_path).value();
        QCOMPARE(filesIn(m_folder->path()),
                 (QStringList{"a.piano", "a.piano.part", QFileInfo(underWay.path()).fileName(),
                              "film.piano.20240101.part"}));
        QVERIFY(record(*m_file, 41));
        QCOMPARE(sqlOn(m_path, "SELECT count(*) FROM sounds"), 2);
    }
};

RAILSBACK_TEST(ProjectSafetyTest)
#include "project_safety_test.moc"
