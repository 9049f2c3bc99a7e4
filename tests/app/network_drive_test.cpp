#include "core/disk/presence.h"
#include "tests/support/program.h"
#include "tests/support/projects.h"
#include "tests/support/sounds.h"
#include "tests/support/suite.h"

#include <QProcess>

using namespace railsback;
using namespace railsback::test;

/// With the locks of NFS and SMB, for the project and for the user's cache folder alike.
class NetworkDriveTest : public QObject {
    Q_OBJECT

    static QStringList onDrive(const QStringList& arguments) {
        return QStringList{"LD_PRELOAD=" RAILSBACK_MOCKS "/nfs_flock.so", RAILSBACK_PROGRAM} + arguments;
    }
    static Outcome runOnDrive(const QStringList& arguments) { return runProgram("env", onDrive(arguments)); }

private slots:
    void makesSavesAndReopensAProjectAndKnowsWhoHasItOpen() {
        const QTemporaryDir folder;
        const QString scale = folder.filePath("scale.wav");
        const QString piano = folder.filePath("a.piano");
        save(scale, scaleOf("demo-upright", {Key{57}, Key{69}}));
        for (int visit = 0; visit < 2; ++visit) {
            const Outcome saved = runOnDrive({"tune", scale, "-o", piano});
            QVERIFY2(saved.status == 0 && !saved.err.contains("LD_PRELOAD"), qPrintable(saved.err));
        }
        QCOMPARE(runOnDrive({"visit", piano}).csv().numbers("keys_found"), (std::vector<double>{2, 2}));

        QProcess window;
        window.start("env", onDrive({"-platform", "offscreen", piano}));
        QTRY_VERIFY_WITH_TIMEOUT(Presence(piano).isShared(), 30'000);
        QVERIFY(runOnDrive({"restore", piano}).err.contains("open in Railsback"));
        QCOMPARE(runOnDrive({"visit", piano, "--for-owner", "Saved meanwhile"}).status, 0);
        window.kill();
        QVERIFY(window.waitForFinished());
        QCOMPARE(projectIn(piano).visit().forOwner, "Saved meanwhile");
        QCOMPARE(runOnDrive({"restore", piano}).status, 0);
        QCOMPARE(projectIn(piano).visits.size(), 1);
    }
};

RAILSBACK_TEST(NetworkDriveTest)
#include "network_drive_test.moc"
