#include "core/store/backups.h"
#include "core/visit/visits.h"
#include "tests/support/program.h"
#include "tests/support/projects.h"
#include "tests/support/suite.h"

using namespace railsback;
using namespace railsback::test;

/// Whose a backup is, who may read it, and when it goes.
class BackupsTest : public QObject {
    Q_OBJECT

    std::optional<QTemporaryDir> m_folder;

    [[nodiscard]] QString path(const QString& name) const { return m_folder->filePath(name + ".piano"); }

    [[nodiscard]] Result<> visit(const QString& name, int midi) const {
        ProjectFile file = ProjectFile::open(path(name)).value();
        Project project = file.project();
        addVisit(project, {.date = QDate(2030, 1, 1), .recordings = {recordingOf(midi)}});
        return file.save(project);
    }

    /// A visit for each key.
    void makePiano(const QString& name, const QList<int>& keys) const {
        Project project = projectWithKeys(keys.mid(0, 1));
        project.instrument.owner = QString("Owner %1").arg(keys.front());
        QVERIFY(ProjectFile::create(path(name), project));
        for (const int midi : keys.mid(1)) {
            QVERIFY(visit(name, midi));
        }
    }

    /// The highest key in each backup, the newest first.
    [[nodiscard]] QList<int> backedUp(const QString& name) const {
        QList<int> keys;
        for (const backups::Backup& backup : backups::of(path(name))) {
            keys << soundKeysIn(backup.path).back();
        }
        return keys;
    }

    [[nodiscard]] static QByteArray fixture(const QString& version) {
        return contentsOf(QString(RAILSBACK_SOURCE_DIR "/tests/data/version-%1.piano").arg(version));
    }

    /// As an earlier version named it.
    void leaveOldBackup(const QString& name, int year, const QByteArray& bytes) const {
        QDir().mkpath(backups::folderOf(path(name)));
        write(QString("%1/%2.piano.%3-05-06T070809.backup").arg(backups::folderOf(path(name)), name).arg(year),
              bytes);
    }

    [[nodiscard]] QList<int> yearsOf(const QString& name) const {
        QList<int> years;
        for (const backups::Backup& backup : backups::of(path(name))) {
            years << backup.made.date().year();
        }
        return years;
    }

    [[nodiscard]] QStringList readableByOthers() const {
        QStringList files = filesIn(m_folder->path());
        files.removeIf([&](const QString& name) {
            return !QFile::permissions(m_folder->filePath(name))
                        .testAnyFlags(QFile::ReadGroup | QFile::ReadOther);
        });
        return files;
    }

private slots:
    void init() { m_folder.emplace(); }

    void aNewPianoUnderAnOldNameGetsNoneAndPushesOutNone() {
        makePiano("a", {40, 41, 42});
        QVERIFY(QFile::remove(path("a")));
        QCOMPARE(backedUp("a"), (QList{41, 40}));

        makePiano("a", {60});
        QCOMPARE(backedUp("a"), QList<int>());
        const QByteArray whole = contentsOf(path("a"));
        write(path("a"), "ruined");
        QCOMPARE(backedUp("a"), QList<int>());
        write(path("a"), whole);
        QVERIFY(visit("a", 61) && visit("a", 62) && visit("a", 63) && visit("a", 64));
        QCOMPARE(backedUp("a"), (QList{63, 62, 61}));

        QCOMPARE(backedUp("a (former)"), (QList{41, 40}));
        QVERIFY(backups::restore(path("a (former)"), backups::of(path("a (former)")).front()));
        QCOMPARE(soundKeysIn(path("a (former)")), (QList{40, 41}));
    }

    void followTwoPianosThatSwapNamesInAFileManager() {
        makePiano("a", {40, 41, 42, 43});
        makePiano("b", {60, 61});
        QVERIFY(QFile::rename(path("a"), path("c")) && QFile::rename(path("b"), path("a")) &&
                QFile::rename(path("c"), path("b")));
        QCOMPARE(backedUp("a"), QList{60});
        QCOMPARE(backedUp("b"), (QList{42, 41, 40}));
        QVERIFY(visit("a", 62) && visit("b", 44));
        QVERIFY(QFile::remove(path("a")) && QFile::remove(path("b")));
        QCOMPARE(backedUp("a"), (QList{61, 60}));
        QCOMPARE(backedUp("b"), (QList{43, 42, 41}));
        QCOMPARE(filesIn(m_folder->path()).size(), 5);
    }

    void aDamagedFileStillSaysWhoseItIs() {
        makePiano("a", {40, 41});
        makePiano("b", {60, 61});
        QVERIFY(QFile::remove(path("a")) && QFile::rename(path("b"), path("a")));
        const QByteArray whole = contentsOf(path("a"));
        for (const QByteArray& damaged : {whole.left(13'000), QByteArray(4096, '\0') + whole.mid(4096)}) {
            write(path("a"), damaged);
            QVERIFY(!ProjectFile::open(path("a")));
            QCOMPARE(backedUp("a"), QList{60});
        }
        QCOMPARE(backups::pianoIn(backups::of(path("a")).front()), "Owner 60");
    }

    void stayWithAPianoThatHasLostAllTheirVisits() {
        makePiano("a", {40, 41});
        ProjectFile file = ProjectFile::open(path("a")).value();
        Project project = file.project();
        project.visits = {Visit{}};
        project.currentVisit = 0;
        QVERIFY(file.save(project) && QFile::rename(path("a"), path("b")));
        QCOMPARE(backedUp("b"), (QList{41, 40}));
    }

    void aCopyLeavesTheOriginalItsBackups() {
        makePiano("a", {40, 41});
        QVERIFY(QFile::copy(path("a"), path("b")) && ProjectFile::writeCopy(path("c"), projectIn(path("a"))));
        for (const int midi : {50, 51, 52, 53}) {
            QVERIFY(visit("b", midi) && visit("c", midi + 10));
        }
        QCOMPARE(backedUp("a"), QList{40});
        QCOMPARE(backedUp("b"), (QList{52, 51, 50}));
        QCOMPARE(backedUp("c"), (QList{62, 61, 60}));
        write(path("a"), "ruined");
        QVERIFY(visit("b", 54));
        QCOMPARE(backedUp("a"), QList{40});
    }

    void aCopyLeavesThemAlsoToAnOriginalThatWasRenamed() {
        makePiano("a", {40, 41, 42});
        QVERIFY(QFile::rename(path("a"), path("b")) && QFile::copy(path("b"), path("c")));
        for (const int midi : {50, 51, 52, 53, 54}) {
            QVERIFY(visit("c", midi));
        }
        QCOMPARE(backedUp("b"), (QList{41, 40}));
        QCOMPARE(backedUp("c"), (QList{53, 52, 51, 41, 40}));
    }

    void eachFormerPianoOfANameCanBeRestored() {
        for (const int midi : {40, 50, 60}) {
            QFile::remove(path("a"));
            makePiano("a", {midi, midi + 1});
        }
        QCOMPARE(backedUp("a (former)"), QList{40});
        QCOMPARE(backedUp("a (former 2)"), QList{50});
    }

    void thoseOfEarlierVersionsGoToTheirOwnPianos() {
        // Two customers had the name "a". The first one's file is now "b".
        leaveOldBackup("a", 2001, fixture("1"));
        leaveOldBackup("a", 2002, fixture("2"));
        QCOMPARE(yearsOf("a"), QList{2002});
        write(path("b"), fixture("1"));
        write(path("a"), fixture("2"));
        QCOMPARE(yearsOf("a"), QList{2002});
        QCOMPARE(yearsOf("b"), QList{2001});

        QVERIFY(visit("a", 60) && visit("a", 61));
        QCOMPARE(yearsOf("a").mid(2), QList{2002});
        QVERIFY(visit("a", 62) && visit("b", 70) && QFile::rename(path("b"), path("c")));
        QCOMPARE(yearsOf("c").mid(1), QList{2001});

        QVERIFY(backups::restore(path("c"), backups::of(path("c")).back()));
        QCOMPARE(contentsOf(path("c")), fixture("1"));
        QCOMPARE(yearsOf("c").size(), 2);
    }

    void savesThatFailPushOutNone() {
        makePiano("a", {40, 41, 42, 43});
        // SQLite takes this version of its own format for read-only, also where the tests may write any file.
        constexpr qsizetype writeVersionAt = 18;
        write(path("a"), contentsOf(path("a")).replace(writeVersionAt, 1, "\3"));
        for (int tries = 0; tries < 4; ++tries) {
            QVERIFY(visit("a", 44).error().contains("read-only"));
        }
        QCOMPARE(backedUp("a"), (QList{43, 42, 41, 40}));
    }

    void aSaveThatSucceedsAtLastDropsOnlyOne() {
        SKIP_ON_WINDOWS("It needs a symbolic link")
        makePiano("a", {40, 41, 42, 43});
        ProjectFile file = ProjectFile::open(path("a")).value();
        Project project = file.project();
        addVisit(project, {.recordings = {recordingOf(44)}});
        // SQLite cannot make its journal while a link to nowhere has that name.
        QVERIFY(QFile::link(m_folder->filePath("no folder/journal"), path("a") + "-journal"));
        QVERIFY(!file.save(project) && !file.save(project) && !file.save(project));
        QCOMPARE(backedUp("a"), (QList{43, 42, 41, 40}));
        QVERIFY(QFile::remove(path("a") + "-journal") && file.save(project));
        QCOMPARE(backedUp("a"), (QList{43, 42, 41}));
    }

    void allCopiesOfAPrivateProjectArePrivate() {
        SKIP_ON_WINDOWS("A file has the access of its folder")
        write(path("a"), fixture("1"));
        leaveOldBackup("a", 2001, fixture("1"));
        QVERIFY(QFile::setPermissions(backups::of(path("a")).front().path, disk::anyAccess));
        QVERIFY(QFile::setPermissions(path("a"), disk::ownerOnly) && visit("a", 60));
        QVERIFY(backups::restore(path("a"), backups::of(path("a")).front()));

        ProjectFile file = ProjectFile::open(path("a")).value();
        QVERIFY(ProjectFile::writeCopy(path("copy"), file.project(), file.access()));
        QVERIFY(ProjectFile::writeCopy(path("copy"), file.project()));
        QVERIFY(QFile::remove(path("a")) && file.mendIfReplaced());
        replaceFile(path("a"), "a letter");
        QVERIFY(file.mendIfReplaced() && QFile::remove(path("a")));
        // Two backups, the copy of format 1, "before restoring", "copy" and "recovered".
        QCOMPARE(filesIn(m_folder->path()).size(), 6);
        QCOMPARE(readableByOthers(), QStringList());
    }

    void thoseOfAnOrdinaryProjectAreAsReadableAsItIs() {
        makePiano("a", {40, 41});
        QCOMPARE(QFile::permissions(backups::of(path("a")).front().path), QFile::permissions(path("a")));
    }
};

RAILSBACK_TEST(BackupsTest)
#include "backups_test.moc"
