#include "core/base/statistics.h"
#include "tests/support/program.h"
#include "tests/support/sounds.h"
#include "tests/support/suite.h"

#include <QTemporaryDir>

using namespace railsback;
using namespace railsback::test;

class LiveCommandsTest : public QObject {
    Q_OBJECT

    static Sound uncoupled(Key key, const QList<double>& offsets) {
        Sound sound;
        for (qsizetype i = 0; i < offsets.size(); ++i) {
            const StiffString string{transposed(equalTempered(key), Cents{offsets[i]}),
                                     demo().inharmonicity(key)};
            mixInto(sound,
                    synthesise({.string = string,
                                .hiss = Decibels{-60},
                                .length = Seconds{6},
                                .seed = 5 + static_cast<std::uint64_t>(i)}),
                    {}, 0.5F - 0.1F * static_cast<float>(i));
        }
        return sound;
    }

private slots:
    void findsEachUncoupledString_data() {
        QTest::addColumn<int>("midi");
        QTest::addColumn<QList<double>>("offsets");
        QTest::newRow("two at A4") << 69 << QList{0.0, 2.0};
        QTest::newRow("three at A4") << 69 << QList{-2.0, 0.0, 2.0};
        QTest::newRow("two at A3") << 57 << QList{-3.0, 0.0};
        QTest::newRow("three at A3") << 57 << QList{-3.0, 0.0, 3.0};
        QTest::newRow("one far out at C6") << 84 << QList{0.0, 2.0, 14.0};
        QTest::newRow("two at C2") << 36 << QList{0.0, 4.0};
    }

    void findsEachUncoupledString() {
        QFETCH(int, midi);
        QFETCH(QList<double>, offsets);
        const QTemporaryDir folder;
        save(folder.filePath("note.wav"), uncoupled(Key{midi}, offsets));
        const Csv rows = run({"unison", folder.filePath("note.wav")}).csv();
        QCOMPARE(rows.size(), offsets.size());
        for (qsizetype i = 0; i < offsets.size(); ++i) {
            CHECK_NEAR(interval(equalTempered(Key{midi}), Hertz{rows.numbers("hz")[i]}).value, offsets[i], 0.2);
        }
        QCOMPARE(rows.rows[0]["motion"], "beating");
        const double beat = equalTempered(Key{midi}).value * rows.numbers("partial")[0] *
                            (offsets.back() - offsets.front()) / centsPerNeper;
        CHECK_NEAR(rows.numbers("beat_hz")[0] / beat, 1, 0.1);
    }

    void followTakesAPartialAndASteadiness() {
        const QTemporaryDir folder;
        const QString note = folder.filePath("A3.wav");
        save(note, uncoupled(Key{57}, {0.0, 5.0}));
        const Outcome usual = run({"follow", note});
        QVERIFY(usual.out.startsWith("time_s,midi,hz,note,cents,partial,state,"));
        const auto row = usual.csv().rows.at(200);
        QCOMPARE(QStringList({row["partial"], row["state"], row["steady"], row["beating"], row["blow"]}),
                 QStringList({"2", "live", "1", "1", "1"}));
        CHECK_NEAR(row["cents"].toDouble(), 2.2, 0.7);
        CHECK_NEAR(row["mark_cents"].toDouble(), 2.2, 1);
        QCOMPARE(run({"follow", note, "--partial", "5"}).csv().rows.at(200)["partial"], "5");
        QVERIFY(run({"follow", note, "--figure", "quick"}).out != usual.out);
        QCOMPARE(run({"follow", note, "--figure", "normal"}).out, usual.out);
        QCOMPARE(run({"follow", note, "--figure", "slow"}).status, 2);
        QCOMPARE(run({"follow", note, "--partial", "13"}).status, 2);
        QCOMPARE(run({"unison", note, "--strings", "4"}).status, 2);
        const Outcome alone = run({"follow", note, "--intervals"});
        QVERIFY(alone.status == 1 && alone.err.contains("no two keys"));
    }

    void showsProgressOnATerminalOnly() {
        const QTemporaryDir folder;
        const QString note = folder.filePath("A4.wav");
        save(note, synthesise(demo().recipe(keys::A4)));
        for (const auto& [call, label] : {std::pair{QStringList{"follow", note}, "Listening"},
                                          {{"pitch", note}, "Listening"},
                                          {{"render", note, "-o", folder.filePath("out.wav")}, "Rendering"}}) {
            const QString line = "'" RAILSBACK_PROGRAM "' '" + call.join("' '") + "' >/dev/null";
            QVERIFY2(runProgram("script", {"-qec", line, "/dev/null"}).out.contains(label), qPrintable(line));
            QVERIFY(!run(call).err.contains(label));
        }
    }

    void agreesWithTheAnalyserOnTheRecordedPianos() {
        REQUIRE_SHARED()
        for (const char* piano : {"steinway-b", "upright", "home-upright"}) {
            std::vector<double> differences;
            int strays = 0;
            const Csv analysed = run({"analyze", shared(QString("pianos/") + piano)}).csv();
            for (const auto& row : analysed.rows) {
                const Hertz pitch{row["measured_hz"].toDouble()};
                const Csv followed = run({"follow", row["file"]}).csv();
                std::vector<double> settled{1000};
                for (const auto& reading : followed.rows) {
                    const double cents = interval(pitch, Hertz{reading["hz"].toDouble()}).value;
                    if (std::abs(cents) > 50 && settled.front() != -1000) {
                        qInfo("%s strays by %.0f cents at %s s", qPrintable(row["file"]), cents,
                              qPrintable(reading["time_s"]));
                        settled.front() = -1000;
                        ++strays;
                    }
                    if (const double time = reading["time_s"].toDouble(); time > 0.8 && time < 2.5) {
                        settled.push_back(cents);
                    }
                }
                if (row["midi"].toInt() <= keys::C6.midi) {
                    differences.push_back(std::abs(median(settled)));
                }
            }
            qInfo("%s: median %.2f, 95th percentile %.2f cents", piano, median(differences),
                  quantile(differences, 0.95));
            QCOMPARE_LE(median(differences), 1.0);
            QCOMPARE_LE(quantile(differences, 0.95), 5.0);
            QCOMPARE_LE(strays, 2);
        }
    }
};

RAILSBACK_TEST(LiveCommandsTest)
#include "live_commands_test.moc"
