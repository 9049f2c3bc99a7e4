#include "core/base/statistics.h"
#include "core/dsp/demodulator.h"
#include "core/store/project_file.h"
#include "core/tuning/checks.h"
#include "core/visit/targets.h"
#include "tests/support/pianos.h"
#include "tests/support/program.h"
#include "tests/support/sounds.h"
#include "tests/support/suite.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QXmlStreamReader>

using namespace railsback;
using namespace railsback::test;

class HandOverTest : public QObject {
    Q_OBJECT

    QTemporaryDir m_folder;
    const QString m_piano = m_folder.filePath("demo.piano");
    const QString m_name = "=Bösendorfer 钢琴 <b><&>";

    [[nodiscard]] Csv chart(const QStringList& options = {}) const {
        return run(QStringList{"tune", m_piano} + options).csv();
    }

    [[nodiscard]] QStringList valuesIn(const QString& name) const {
        return QString(contentsOf(m_folder.filePath(name)))
            .remove(QRegularExpression("^!.*\n", QRegularExpression::MultilineOption))
            .split('\n', Qt::SkipEmptyParts);
    }

private slots:
    void initTestCase() {
        QCOMPARE(run({"demo", m_folder.filePath("notes"), "--piano", "upright", "--single-string"}).status, 0);
        QFile::remove(m_folder.filePath("notes/062.flac"));
        QCOMPARE(run({"tune", m_folder.filePath("notes"), "-o", m_piano, "--name", m_name}).status, 0);
    }

    void everyExportAgreesWithTheChart() {
        QStringList call{"tune",     m_piano,   "--a4",    "442",    "--temperament",
                         "vallotti", "--style", "concert", "--name", m_name};
        for (const char* type : {"csv", "json", "scl", "tun", "syx", "pdf", "png", "svg"}) {
            call << "-o" << m_folder.filePath(QString("out.") + type);
        }
        QCOMPARE(run(call).status, 0);
        const Csv rows(contentsOf(m_folder.filePath("out.csv")));
        QCOMPARE(rows.number(69, "target_hz"), 442.0);
        CHECK_NEAR(rows.number(60, "target_cents") - rows.number(59, "target_cents"), 9.78, 0.5);
        const QJsonObject json = QJsonDocument::fromJson(contentsOf(m_folder.filePath("out.json"))).object();
        QCOMPARE(json["instrument"]["model"].toString(), m_name);
        QCOMPARE(valuesIn("out.kbm"), (QStringList{"0", "21", "108", "21", "69", "442.000000", "87"}));
        const QStringList scala = QStringList{"0"} + valuesIn("out.scl").mid(2);
        const QStringList exact = valuesIn("out.tun").last(128);
        const QByteArray dump = contentsOf(m_folder.filePath("out.syx"));
        const QString pdf = runProgram("pdftotext", {"-layout", m_folder.filePath("out.pdf"), "-"}).out;
        QList<double> printed;
        for (const QString& word : pdf.simplified().split(' ')) {
            printed << word.toDouble();
        }
        for (int midi = 21; midi <= 108; ++midi) {
            const double cents = 100 * midiPosition(Hertz{rows.number(midi, "target_hz")});
            QCOMPARE(json["keys"][midi - 21]["target_hz"].toDouble(), rows.number(midi, "target_hz"));
            CHECK_NEAR(100 * midiPosition(Hertz{442}) + scala[midi - 21].toDouble() - scala[48].toDouble(),
                       cents, 0.02);
            CHECK_NEAR(exact[midi].section('=', 1).toDouble(), cents, 0.02);
            CHECK_NEAR(((dump[22 + 3 * midi] << 14) + (dump[23 + 3 * midi] << 7) + dump[24 + 3 * midi]) /
                           163.84,
                       cents, 0.02);
            const double partial = rows.number(midi, "partial_target_hz");
            QVERIFY2(std::ranges::any_of(printed,
                                         [&](double figure) { return std::abs(figure - partial) < 0.0051; }),
                     qPrintable(QString::number(partial)));
        }
        QVERIFY2(QString(pdf).remove(' ').contains(QString(m_name).remove(' ')) && pdf.contains("Vallotti"),
                 qPrintable(pdf.left(300)));
        QCOMPARE(pdf.count('\f'), 2);
        QCOMPARE(QImage(m_folder.filePath("out.png")).size(), QSize(2000, 1680));
        QXmlStreamReader svg(contentsOf(m_folder.filePath("out.svg")));
        QString text;
        while (!svg.atEnd()) {
            svg.readNext();
            text += svg.text();
        }
        QVERIFY(!svg.hasError() && text.simplified().remove(' ').contains(QString(m_name).remove(' ')));
    }

    void printsOnLetterPaper() {
        QCOMPARE(run({"tune", m_piano, "--paper", "letter", "-o", m_folder.filePath("letter.pdf")}).status, 0);
        QVERIFY(runProgram("pdfinfo", {m_folder.filePath("letter.pdf")}).out.contains("(letter)"));
    }

    void aFailedExportLeavesTheOlderFileWhole() {
        for (const char* name : {"old.csv", "old.pdf"}) {
            write(m_folder.filePath(name), "older");
            const Outcome full =
                runProgram("sh", {"-c", R"(trap '' XFSZ; ulimit -f 2; exec "$@")", "sh", RAILSBACK_PROGRAM,
                                  "tune", m_piano, "-o", m_folder.filePath(name)});
            QCOMPARE(full.status, 1);
            QCOMPARE(contentsOf(m_folder.filePath(name)), "older");
        }
    }

    void stylesRiseFromCleanToConcert() {
        const auto span = [this](const char* style) {
            const Csv rows = chart({"--style", style});
            return rows.number(100, "target_cents") - rows.number(45, "target_cents");
        };
        QCOMPARE_LT(span("clean"), span("balanced") - 0.5);
        QCOMPARE_LT(span("balanced"), span("concert") - 2);
        const Csv twelfths = chart({"--style", "pure-twelfths"});
        for (int midi = 60; midi <= 76; ++midi) {
            const StiffString low{Hertz{twelfths.number(midi, "target_hz")},
                                  Inharmonicity{twelfths.number(midi, "inharmonicity")}};
            CHECK_NEAR(interval(low.partial(3), Hertz{twelfths.number(midi + 19, "target_hz")}).value, 0, 1);
        }
    }

    void blendsOctaveTypesAndOptimisesAroundLocks() {
        const Csv blend = chart({"--method", "6:3", "--treble", "2:1"});
        const auto partial = [&](int midi, int n) {
            return StiffString{Hertz{blend.number(midi, "target_hz")},
                               Inharmonicity{blend.number(midi, "inharmonicity")}}
                .partial(n);
        };
        CHECK_NEAR(interval(partial(28, 6), partial(40, 3)).value, 0, 0.05);
        CHECK_NEAR(interval(partial(84, 2), partial(96, 1)).value, 0, 0.05);
        const Csv locked = chart({"--pin", "C3=2.5", "--temperament", "young"});
        QCOMPARE(locked.number(48, "target_cents"), 2.5);
        const Csv free = chart({"--pin", "C6=12"});
        QCOMPARE_GT(free.number(85, "target_cents"), chart().number(85, "target_cents") + 2);
    }

    void renderedNotesLandOnTheirTargets_data() {
        QTest::addColumn<QString>("recorded");
        QTest::newRow("demo, where D4 borrows its sound") << "";
        QTest::newRow("steinway-b") << "steinway-b";
        QTest::newRow("upright") << "upright";
    }

    void renderedNotesLandOnTheirTargets() {
        QFETCH(QString, recorded);
        if (!recorded.isEmpty()) {
            REQUIRE_SHARED()
        }
        const QStringList input{recorded.isEmpty() ? m_piano : folderOf(recorded),
                                "--a4",
                                "442",
                                "--temperament",
                                "kirnberger",
                                "--levels",
                                "recorded"};
        const QString sound = m_folder.filePath("preview.wav");
        QCOMPARE(run(QStringList{"render", "--play", "C1,A1,F#2,D#3,D4,A4,E5,C6,G6,C7,A7", "-o", sound} + input)
                     .status,
                 0);
        const Csv targets = run(QStringList{"tune"} + input).csv();
        const Csv heard = run({"analyze", sound}).csv();
        QCOMPARE(heard.size(), 11);
        std::vector<double> misses;
        for (const auto& row : heard.rows) {
            misses.push_back(abs(interval(Hertz{targets.number(row["midi"].toInt(), "target_hz")},
                                          Hertz{row["measured_hz"].toDouble()}))
                                 .value);
        }
        qInfo() << QList(misses.begin(), misses.end());
        QCOMPARE_LE(quantile(misses, 1), 0.2);
    }

    void aRenderedThirdBeatsAtThePredictedRate() {
        QCOMPARE(run({"render", m_piano, "--play", "F3+A3", "-o", m_folder.filePath("third.wav")}).status, 0);
        const Project project = ProjectFile::open(m_piano)->project();
        const Scale scale = scaleOf(project.instrument, project.visit());
        const PartialPair pair =
            partialPair(scale, pitchesOf(makeChart(scale, *project.visit().tuning().curve, {})), Key{53},
                        intervals::majorThird)
                .value();

        const Sound sound = load(m_folder.filePath("third.wav"));
        const Demodulator band(sound.rate, Seconds{0.1});
        std::vector<double> envelope;
        for (int ms = 400; ms < 2400; ++ms) {
            envelope.push_back(std::abs(band.at(sound.view().part(Seconds{ms / 1000.0}).samples, pair.low)));
        }
        std::vector<int> troughs;
        for (int i = 30; i + 30 < std::ssize(envelope); ++i) {
            if (std::min_element(&envelope[i - 30], &envelope[i + 30]) == &envelope[i]) {
                troughs.push_back(i);
            }
        }
        QCOMPARE_GT(std::ssize(troughs), 8);
        CHECK_NEAR(1000.0 * static_cast<double>(troughs.size() - 1) / (troughs.back() - troughs.front()),
                   pair.beat().value, 0.05);
    }
};

RAILSBACK_TEST(HandOverTest)
#include "hand_over_test.moc"
