#include "tests/support/program.h"
#include "tests/support/projects.h"
#include "tests/support/sounds.h"
#include "tests/support/sql.h"
#include "tests/support/suite.h"

#include <QDir>
#include <QTemporaryDir>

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
