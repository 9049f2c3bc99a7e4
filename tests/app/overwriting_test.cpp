#include "tests/support/program.h"
#include "tests/support/projects.h"
#include "tests/support/sounds.h"
#include "tests/support/sql.h"
#include "tests/support/suite.h"

#include <QDir>
#include <QTemporaryDir>
#include <QXmlStreamReader>

#include <filesystem>

using namespace railsback;
using namespace railsback::test;

/// What the commands may write to, and what they bring back.
class OverwritingTest : public QObject {
    Q_OBJECT

    std::optional<QTemporaryDir> m_folder;
    QString m_scale;

    [[nodiscard]] QString path(const QString& name) const { return m_folder->filePath(name); }

    [[nodiscard]] QMap<QString, QByteArray> everything() const {
        QMap<QString, QByteArray> files;
        for (const QString& name : filesIn(m_folder->path())) {
            files[name] = contentsOf(path(name));
        }
        return files;
    }

private slots:
    void init() {
        QDir(m_folder.emplace().path()).mkdir("notes");
        save(m_scale = path("notes/scale.wav"), scaleOf("demo-upright", {Key{45}, Key{57}, Key{69}, Key{81}}));
    }

    void noOutputReplacesAnInput() {
        const QString chart = path("c.csv");
        const QString scala = path("my.scl");
        QCOMPARE(run({"tune", m_scale, "-o", chart, "-o", path("a.piano")}).status, 0);
        write(scala, "Mine\n12\n100.\n200.\n300.\n400.\n500.\n600.\n702.\n800.\n900.\n1000.\n1100.\n2/1\n");
        QVERIFY(QFile::link(m_scale, path("link.wav")) && QFile::link(chart, path("beside.kbm")));
        std::filesystem::create_hard_link(chart.toStdString(), path("hard.csv").toStdString());
        const auto before = everything();
        for (const QStringList& call : {QStringList{"render", m_scale, "-o", m_scale},
                                        {"render", m_scale, "-o", path("link.wav")},
                                        {"render", path("notes"), "-o", path("notes/../notes/scale.wav")},
                                        {"tune", chart, "-o", path("new.json"), "-o", chart},
                                        {"tune", chart, "-o", path("hard.csv")},
                                        {"tune", chart, "-o", path("beside.scl")},
                                        {"tune", m_scale, "--temperament", scala, "-o", scala},
                                        {"compare", chart, m_scale, "-o", chart}}) {
            const Outcome refused = run(call);
            QVERIFY2(refused.status == 2 && refused.err.contains("would replace the input"),
                     qPrintable(call.join(' ')));
            QVERIFY(everything() == before);
        }
        QCOMPARE(run({"tune", m_scale, "-o", chart}).status, 0);
        QCOMPARE(run({"tune", path("a.piano"), "-o", path("a.piano")}).status, 0);
        QCOMPARE(projectIn(path("a.piano")).visits.size(), 2);
    }

    void noOutputReplacesSoundThatRailsbackDidNotWrite() {
        const QString project = path("a.piano");
        QCOMPARE(run({"tune", m_scale, "-o", project}).status, 0);
        QCOMPARE(run({"demo", path("demo")}).status, 0);
        QCOMPARE(run({"demo", path("demo")}).status, 0);
        save(path("demo/060.flac"), load(m_scale));
        QVERIFY(QFile::link(m_scale, path("link.csv")));
        write(path("unfinished.wav"), QByteArray(1000, '\0'));
        const auto before = everything();
        for (const QStringList& call : {QStringList{"render", project, "-o", m_scale},
                                        {"render", project, "-o", path("unfinished.wav")},
                                        {"tune", project, "-o", path("link.csv")},
                                        {"demo", path("demo"), "--piano", "spinet"}}) {
            const Outcome refused = run(call);
            QVERIFY2(refused.status == 1 && refused.err.contains("may be a recording"),
                     qPrintable(refused.err));
            QVERIFY(everything() == before);
        }
        for (const QString& preview : {path("preview.wav"), path("preview.flac")}) {
            for (const char* seconds : {"2", "1"}) {
                QCOMPARE(
                    run({"render", project, "--play", "A3+A4", "--seconds", seconds, "-o", preview}).status, 0);
            }
            const Sound sound = load(preview);
            CHECK_NEAR(sound.duration().value, 1.22, 0.01);
            CHECK_NEAR(std::abs(std::ranges::max(sound.samples, {}, [](float each) { return std::abs(each); })),
                       0.8, 1e-4);
        }
    }

    void aScaleReplacesOnlyItsOwnMapping() {
        write(path("m.kbm"), "! mine\n12\n");
        const Outcome refused = run({"tune", m_scale, "-o", path("m.scl")});
        QVERIFY(refused.status == 1 && refused.err.contains("m.kbm") && !QFile::exists(path("m.scl")));
        QCOMPARE(contentsOf(path("m.kbm")), "! mine\n12\n");

        QCOMPARE(run({"tune", m_scale, "-o", path("m.scl"), "-o", path("m.kbm")}).status, 0);
        const Outcome again = run({"tune", m_scale, "--a4", "442", "-o", path("m.scl")});
        QVERIFY(again.status == 0 && again.err.contains("m.kbm") &&
                contentsOf(path("m.kbm")).contains("442.0"));
    }

    void aLongPreviewNeedsNoMoreMemoryThanAShortOne() {
        const auto megabytesFor = [&](int notes) {
            const QString printPeak =
                "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True);"
                "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss // 1024)";
            return runProgram("python3",
                              {"-c", printPeak, RAILSBACK_PROGRAM, "render", m_scale, "--play",
                               QStringList(notes, "A3").join(','), "--seconds", "10", "-o", path("long.wav")})
                .out.trimmed()
                .toInt();
        };
        const int brief = megabytesFor(8);
        QCOMPARE_GT(brief, 0);
        QCOMPARE_LT(megabytesFor(80), brief + 20);
        QCOMPARE_GT(QFileInfo(path("long.wav")).size(), 790 * 48000 * 3);
    }

    void followSavesWhatItHeardBeforeItWasStopped() {
        const QString project = path("a.piano");
        QCOMPARE(run({"tune", m_scale, "-o", project}).status, 0);
        std::vector<Key> played;
        for (Key key = keys::C4; key < keys::C6; key = key + 1) {
            played.push_back(key);
        }
        save(path("visit.wav"), scaleOf("demo-upright", played, Seconds{3}));
        // Only the first rows are read, so it cannot get further than a full pipe beyond them.
        const QString interrupt =
            "import signal, subprocess, sys; p = subprocess.Popen(sys.argv[1:], stdout=subprocess.PIPE);"
            "p.stdout.read(90000); p.send_signal(signal.SIGINT); p.stdout.close(); print(p.wait())";
        const Outcome stopped = runProgram("python3", {"-c", interrupt, RAILSBACK_PROGRAM, "follow",
                                                       path("visit.wav"), "--piano", project, "--save"});
        QVERIFY2(stopped.out == "-2\n" && stopped.err.contains("Stopped") && stopped.err.contains("saved in"),
                 qPrintable(stopped.out + stopped.err));
        const double keysLeft = run({"visit", project}).csv().numbers("keys_left").back();
        QVERIFY2(keysLeft >= 3 && keysLeft < 20, qPrintable(QString::number(keysLeft)));
    }

    void aControlCharacterInANameLeavesTheSvgValid() {
        const Outcome drawn = run({"tune", m_scale, "--name", "Hall\x01\x1b<&> Flügel", "-o", path("a.svg")});
        if (drawn.err.contains("cannot write SVG")) {
            QSKIP("This build has no Qt SVG.");
        }
        QXmlStreamReader svg(contentsOf(path("a.svg")));
        QVERIFY(svg.readNextStartElement());
        QVERIFY(svg.readElementText(QXmlStreamReader::IncludeChildElements).contains("<&> Flügel"));
        QVERIFY2(!svg.hasError(), qPrintable(svg.errorString()));
    }

    void knowsAProjectByItsContent() {
        const Outcome direct = run({"tune", m_scale});
        QCOMPARE(run({"tune", m_scale, "-o", path("a.piano")}).status, 0);
        for (const char* name : {"St. Mary", "misnamed.csv"}) {
            QVERIFY(QFile::copy(path("a.piano"), path(name)));
            QCOMPARE(run({"tune", path(name)}).out, direct.out);
        }
        QCOMPARE(run({"tune", m_scale, "-o", path("St. Mary")}).status, 0);
        QCOMPARE(projectIn(path("St. Mary")).visits.size(), 2);
        QCOMPARE(run({"tune", m_scale, "-o", path("misnamed.csv")}).status, 1);
        QCOMPARE(contentsOf(path("misnamed.csv")), contentsOf(path("a.piano")));
    }

    void storesTheInstrumentsOptionsInAnExistingProject() {
        const QString project = path("a.piano");
        QCOMPARE(run({"tune", m_scale, "--kind", "upright", "-o", project}).status, 0);
        QCOMPARE(run({"tune", m_scale, "--name", "X", "--compass", "85", "-o", project}).status, 0);
        QCOMPARE(run({"tune", m_scale, "-o", project}).status, 0);
        const Instrument piano = projectIn(project).instrument;
        QVERIFY(piano.title() == "X" && piano.stringing.kind == InstrumentKind::Upright);
        QCOMPARE(run({"tune", project, "--session", "1"}).csv().size(), 85);
    }

    void restoresABackup() {
        const QString project = path("a.piano");
        QCOMPARE(run({"tune", m_scale, "-o", project}).status, 0);
        QVERIFY(run({"restore", project}).err.contains("no backup"));
        const QByteArray first = contentsOf(project);
        for (const char* pitch : {"441", "442"}) {
            QCOMPARE(run({"tune", m_scale, "--a4", pitch, "-o", project}).status, 0);
        }
        sqlOn(project, "UPDATE takes SET f1_hz = 0 WHERE rowid = 1");
        const Outcome damaged = run({"tune", project});
        QVERIFY(damaged.status == 0 && damaged.err.contains("a recording of A2"));

        write(project, "ruined");
        QVERIFY(run({"tune", project}).err.contains("railsback restore"));
        QCOMPARE(run({"restore", project, "--list"}).out.count('\n'), 2);
        QCOMPARE(run({"restore", project, "--backup", "3"}).status, 2);
        QCOMPARE(run({"restore", project}).status, 0);
        QCOMPARE(projectIn(project).visits.size(), 2);
        QCOMPARE(contentsOf(path("a (before restoring).piano")), "ruined");
        QCOMPARE(run({"restore", project, "--backup", "2"}).status, 0);
        QCOMPARE(contentsOf(project), first);
    }
};

RAILSBACK_TEST(OverwritingTest)
#include "overwriting_test.moc"
