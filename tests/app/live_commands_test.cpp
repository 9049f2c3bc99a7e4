#include "core/base/statistics.h"
#include "tests/support/pianos.h"
#include "tests/support/playing.h"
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
            const Cents found = interval(equalTempered(Key{midi}), Hertz{rows.numbers("hz")[i]});
            qInfo("a string is missed by %.3f cent", std::abs(found.value - offsets[i]));
            CHECK_NEAR(found.value, offsets[i], 0.2);
        }
        QCOMPARE(rows.rows[0]["motion"], "beating");
        const double beat = equalTempered(Key{midi}).value * rows.numbers("partial")[0] *
                            (offsets.back() - offsets.front()) / centsPerNeper;
        CHECK_NEAR(rows.numbers("beat_hz")[0] / beat, 1, 0.1);
    }

    void followRecordingsAPartialAndASteadiness() {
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
        for (const auto& [call, label] :
             {std::pair{QStringList{"follow", note}, "Listening"},
              {{"pitch", note}, "Listening"},
              {{"render", note, "-o", folder.filePath("out.wav")}, "Making the preview"}}) {
            const QString line = "'" RAILSBACK_PROGRAM "' '" + call.join("' '") + "' >/dev/null";
            QVERIFY2(runProgram("script", {"-qec", line, "/dev/null"}).out.contains(label), qPrintable(line));
            QVERIFY(!run(call).err.contains(label));
        }
    }

    void followGivesNoKeyThePitchOfItsOctave_data() {
        addPianoRows({"demo-upright", "steinway-b", "upright", "home-upright"});
    }

    void followGivesNoKeyThePitchOfItsOctave() {
        FETCH_PIANO()
        const QTemporaryDir folder;
        const QString file = folder.filePath("check.wav");
        const Sound f3 = fromTheBlow(load(noteFileOf(piano, 53)));
        const Sound f4 = bent(fromTheBlow(load(noteFileOf(piano, 65))), Cents{-8});
        const Measurement alone = notesIn(f3).at(0).measurement;
        const Hertz beat = notesIn(f4).at(0).measurement.partial(2)->frequency - alone.partial(4)->frequency;
        save(file, Performance()
                       .strike(f3, Seconds{1.2})
                       .strike(f3, Seconds{0}, 1, true)
                       .strike(f4, Seconds{2.5}, 1, true)
                       .sound());
        for (const QStringList& options : {QStringList{}, {"--key", "F3"}, {"--piano", folderOf(piano)}}) {
            const Outcome followed = run(QStringList{"follow", file} + options);
            QVERIFY(followed.status == 0 && followed.err.contains("--intervals"));
            QCOMPARE_GT(followed.csv().size(), 100);
            for (const auto& row : followed.csv().rows) {
                QCOMPARE(row["note"], "F3");
                CHECK_NEAR(interval(alone.firstPartial, Hertz{row["hz"].toDouble()}).value, 0, 1.5);
            }
            const auto last = run(QStringList{"follow", file, "--intervals"} + options).csv().rows.back();
            QCOMPARE(QStringList({last["low_note"], last["high_note"], last["partials"]}),
                     QStringList({"F3", "F4", "4:2"}));
            QVERIFY(last["width"].endsWith("2:1"));
            CHECK_NEAR(last["beat_hz"].toDouble(), beat.value, 0.5);
        }
    }

    void agreesWithTheAnalyserOnTheRecordedPianos() {
        REQUIRE_SHARED()
        for (const char* piano : {"steinway-b", "upright", "home-upright"}) {
            std::vector<double> differences;
            const Csv analysed = run({"analyze", shared(QString("pianos/") + piano)}).csv();
            for (const auto& row : analysed.rows) {
                const Hertz pitch{row["measured_hz"].toDouble()};
                const Csv followed = run({"follow", row["file"]}).csv();
                std::vector<double> settled{1000};
                for (const auto& reading : followed.rows) {
                    const double cents = interval(pitch, Hertz{reading["hz"].toDouble()}).value;
                    QVERIFY2(std::abs(cents) < 50, qPrintable(row["file"] + ' ' + reading["time_s"]));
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
        }
    }
};

RAILSBACK_TEST(LiveCommandsTest)
#include "live_commands_test.moc"
