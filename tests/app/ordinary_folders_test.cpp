#include "tests/support/pianos.h"
#include "tests/support/program.h"
#include "tests/support/sounds.h"
#include "tests/support/suite.h"

#include <QDir>
#include <QTemporaryDir>

using namespace railsback;
using namespace railsback::test;

/// Whole pianos under the names that people give their files, and with what else they keep in the folder.
class OrdinaryFoldersTest : public QObject {
    Q_OBJECT

    /// A key's file name without its ending; empty to leave the key out.
    using Namer = std::function<QString(int)>;

    std::optional<QTemporaryDir> m_folder;

    [[nodiscard]] QString path(const QString& name = {}) const { return m_folder->filePath(name); }

    void add(const QString& piano, const Namer& nameOf) const {
        for (int midi = 21; midi <= 108; ++midi) {
            if (const QString name = nameOf(midi); !name.isEmpty() && QFile::exists(noteFileOf(piano, midi))) {
                QVERIFY(QFile::link(noteFileOf(piano, midi), path(name + ".flac")));
            }
        }
    }

    static Namer counted(int first) {
        return [first](int midi) { return QString::asprintf("ZOOM%04d", midi - 21 + first); };
    }

    static Namer numbered(const QString& prefix, const std::function<bool(int)>& isTaken = {}) {
        return
            [=](int midi) { return !isTaken || isTaken(midi) ? prefix + QString::asprintf("%03d", midi) : ""; };
    }

    /// The twelve names from C up, with %1 for the octave.
    static Namer spelt(const QString& names, int octaveOfMiddleC = 4) {
        return [=](int midi) { return names.split(' ').at(midi % 12).arg(midi / 12 - 5 + octaveOfMiddleC); };
    }

    static void addPairs() {
        QTest::addColumn<QString>("piano");
        QTest::addColumn<QString>("other");
        QTest::newRow("demo pianos") << "demo-grand"
                                     << "demo-upright";
        QTest::newRow("two uprights") << "upright"
                                      << "home-upright";
    }

private slots:
    void init() { m_folder.emplace(); }

    void anyNamesGiveTheCleanChart_data() { addPianoRows({"demo-upright", "upright"}); }

    void anyNamesGiveTheCleanChart() {
        FETCH_PIANO();
        const QByteArray clean = run({"tune", folderOf(piano)}).out;
        const auto unnamedBut = [](int misnamed) {
            return [=](int midi) {
                return midi == misnamed ? "B3"
                                        : QString("take ") + QChar('k' + midi / 12) + QChar('k' + midi % 12);
            };
        };
        for (const Namer& namer :
             std::vector<Namer>{counted(2), counted(22), unnamedBut(61), unnamedBut(60),
                                spelt("Do%1 Réb%1 Ré%1 Mib%1 Mi%1 Fa%1 Solb%1 Sol%1 Lab%1 La%1 Sib%1 Si%1", 3),
                                spelt("C%1 Cis%1 D%1 Es%1 E%1 F%1 Fis%1 G%1 As%1 A%1 B%1 H%1"),
                                spelt("C%1 C%1# D%1 D%1# E%1 F%1 F%1# G%1 G%1# A%1 A%1# B%1"),
                                spelt("C%1 C_%1 D%1 D_%1 E%1 F%1 F_%1 G%1 G_%1 A%1 A_%1 B%1"),
                                spelt("C%1 C%1+ D%1 D%1+ E%1 F%1 F%1+ G%1 G%1+ A%1 A%1+ B%1")}) {
            m_folder.emplace();
            add(piano, namer);
            const Outcome tuned = run({"tune", path()});
            QVERIFY2(tuned.out == clean, qPrintable(namer(61) + '\n' + tuned.err));
        }
    }

    void readsBFlatInOptionsWithGermanNames() {
        const auto lockedIn = [](const QString& names, int midi) {
            return run({"tune", folderOf("demo-upright"), "--lock", "B3=-9", "--note-names", names})
                .csv()
                .number(midi, "target_cents");
        };
        QCOMPARE(lockedIn("english", 59), -9.0);
        QCOMPARE(lockedIn("german", 58), -9.0);
    }

    void makesNoChartOfTwoPianos_data() { addPairs(); }

    void makesNoChartOfTwoPianos() {
        FETCH_PIANO();
        QFETCH(QString, other);
        add(piano, counted(1));
        add(other, counted(89));
        const Outcome refused = run({"tune", path(), "-o", path("chart.csv"), "-o", path("a.piano")});
        QVERIFY(refused.status == 1 && !QFile::exists(path("chart.csv")) && !QFile::exists(path("a.piano")));
        // The home upright's A0 is unusable.
        QVERIFY2(refused.err.contains(path("ZOOM0001.flac") + " to " + path("ZOOM0088.flac\n")) &&
                     refused.err.contains(path(other == "home-upright" ? "ZOOM0090.flac" : "ZOOM0089.flac") +
                                          " to " + path("ZOOM0176.flac\n")),
                 qPrintable(refused.err));

        const Outcome listed = run({"analyze", path()});
        QVERIFY(listed.csv().size() >= 175 && listed.err.contains("2 different pianos"));

        QCOMPARE(run({"tune", path(), "--same-piano", "-o", path("a.piano")}).status, 0);
        QCOMPARE(run({"visit", path("a.piano")}).csv().numbers("doubted"), std::vector{0.0});
    }

    void sortsThreePianosByTheirNames() {
        for (const QString piano : {"demo-grand", "demo-spinet", "demo-upright"}) {
            add(piano, [&](int midi) { return QString("%1 %2").arg(midi).arg(piano); });
        }
        const QString said = run({"tune", path()}).err;
        QVERIFY2(said.count(", 88 notes") == 3 &&
                     said.contains("21 demo-spinet.flac to " + path("108 demo-spinet.flac")),
                 qPrintable(said));
    }

    void noticesTwoPianosOfAFewKeysEach() {
        REQUIRE_SHARED();
        for (const auto& [other, step] : {std::pair{"steinway-b", 12}, {"home-upright", 5}}) {
            m_folder.emplace();
            const auto isTaken = [step = step](int midi) { return midi >= 33 && (midi - 33) % step == 0; };
            add("upright", numbered("hall ", isTaken));
            add(other, numbered("school ", isTaken));
            QVERIFY2(run({"tune", path()}).err.contains("2 different pianos"), other);
        }
    }

    void noticesPianosThatTakeTurns_data() { addPairs(); }

    void noticesPianosThatTakeTurns() {
        FETCH_PIANO();
        QFETCH(QString, other);
        add(piano, numbered("hall ", [](int midi) { return midi % 2 == 0; }));
        add(other, numbered("school ", [](int midi) { return midi % 2 == 1; }));
        const Outcome refused = run({"tune", path()});
        QVERIFY2(refused.status == 1 &&
                     refused.err.contains(path("hall 022.flac") + " to " + path("hall 108.flac")),
                 qPrintable(refused.err));
    }

    void takesARestrungSectionForOnePiano_data() { addPairs(); }

    void takesARestrungSectionForOnePiano() {
        FETCH_PIANO();
        QFETCH(QString, other);
        const auto isBass = [](int midi) { return midi < 48; };
        add(piano, numbered("", std::not_fn(isBass)));
        add(other, numbered("new ", isBass));
        const Outcome replaced = run({"tune", path()});
        QVERIFY(replaced.status == 0 && !replaced.err.contains("two kinds of strings"));

        add(piano, numbered("", isBass));
        const Outcome both = run({"tune", path()});
        QVERIFY2(both.status == 0 && both.err.contains("two kinds of strings"), qPrintable(both.err));
    }

    void takesSeveralTakesForOnePiano() {
        REQUIRE_SHARED();
        for (const QStringList& takes : {QStringList{"steinway-b", "steinway-b-take2"},
                                         {"c3-soft", "c3-loud"},
                                         {"c3-soft", "c3-far", "c3-loud"}}) {
            m_folder.emplace();
            for (const QString& take : takes) {
                add(take, numbered(take + ' '));
            }
            const Outcome tuned = run({"tune", path()});
            QVERIFY2(tuned.status == 0 && !tuned.err.contains("two kinds of strings"), qPrintable(tuned.err));
        }
    }

    void passesOverAPreviewAmongTheRecordings() {
        add("demo-upright", numbered(""));
        const QByteArray clean = run({"tune", path()}).out;
        for (const char* name : {"preview.wav", "preview.flac", "preview.wav"}) {
            QCOMPARE(run({"render", path(), "--play", "scale", "--seconds", "1", "-o", path(name)}).status, 0);
        }
        QCOMPARE(runProgram("ffmpeg", {"-nostdin", "-i", path("preview.wav"), "-t", "9", path("preview.m4a")})
                     .status,
                 0);
        const Outcome tuned = run({"tune", path()});
        QVERIFY(tuned.out == clean && tuned.err.count("is a preview") == 3);

        QStringList everyFile{"tune"};
        for (const QFileInfo& file : QDir(path()).entryInfoList(QDir::Files)) {
            everyFile << file.filePath();
        }
        QCOMPARE(run(everyFile).out, clean);
        QCOMPARE_GT(run({"analyze", path("preview.flac")}).csv().size(), 70);
    }

    void aChartKeepsItsOwnTargets() {
        const QString chart = path("chart.csv");
        QCOMPARE(
            run({"tune", folderOf("demo-upright"), "--a4", "442", "--temperament", "vallotti", "-o", chart})
                .status,
            0);
        const Csv written(contentsOf(chart));
        QCOMPARE(run({"tune", chart, "-o", path("a.piano")}).status, 0);
        for (const QString& input : {chart, path("a.piano")}) {
            const auto distanceWith = [&](const QStringList& options) {
                return distanceBetween(run(QStringList{"tune", input} + options).csv(), written);
            };
            QCOMPARE_LT(distanceWith({}), 0.001);
            QCOMPARE_LT(distanceWith({"--tuning", "2"}), 0.001);
            QCOMPARE_LT(distanceWith({"--tuning", "1"}), 1.5);
            QCOMPARE_GT(distanceWith({"--tuning", "1"}), 0.001);
            QCOMPARE_GT(distanceWith({"--temperament", "equal"}), 2.0);
        }
        const Csv equal = run({"tune", chart, "--tuning", "2", "--temperament", "equal"}).csv();
        // Vallotti's F is 7.8 cents sharp.
        CHECK_NEAR(equal.number(65, "target_cents"), written.number(65, "target_cents") - 7.8, 0.1);
        const Csv lower = run({"tune", chart, "--a4", "440"}).csv();
        for (int midi = 21; midi <= 108; ++midi) {
            CHECK_NEAR(lower.number(midi, "target_cents"), written.number(midi, "target_cents"), 0.002);
        }
        QCOMPARE(lower.number(69, "target_hz"), 440.0);
    }
};

RAILSBACK_TEST(OrdinaryFoldersTest)
#include "ordinary_folders_test.moc"
