#include "core/dsp/resample.h"
#include "core/import/music_scan.h"
#include "core/store/project_file.h"
#include "tests/support/music.h"
#include "tests/support/pianos.h"
#include "tests/support/program.h"
#include "tests/support/rooms.h"
#include "tests/support/sounds.h"
#include "tests/support/suite.h"

#include <QFileInfo>
#include <QRegularExpression>
#include <QTemporaryDir>

using namespace railsback;
using namespace railsback::test;

/// What the commands do with music. music_figures_test has the accuracy.
class MusicCommandsTest : public QObject {
    Q_OBJECT

    static constexpr Seconds pieceLength{60};
    const QString m_piano = "demo-grand";
    QTemporaryDir m_folder;
    QString m_piece;

    [[nodiscard]] QString saved(const QString& name, const Sound& sound) const {
        save(m_folder.filePath(name), sound);
        return m_folder.filePath(name);
    }

    static double sumOf(const Csv& chart, const QString& column) {
        double sum = 0;
        for (const QMap<QString, QString>& row : chart.rows) {
            sum += row[column].toDouble();
        }
        return sum;
    }

    static int keysFromMusic(const Csv& chart) {
        return static_cast<int>(
            std::ranges::count_if(chart.rows, [](const auto& row) { return row["measured_from"] == "music"; }));
    }

    static QString textOfPdf(const QString& path) { return runProgram("pdftotext", {path, "-"}).out; }

    /// The piece on single strings whose B is `inharmonicity`.
    static Sound onStrings(const std::function<Inharmonicity(Key)>& inharmonicity) {
        return performed(improvisation(pieceLength), keysFrom([&](Key key) {
                             return NoteRecipe{.string = {equalTempered(key), inharmonicity(key)}};
                         }));
    }

private slots:
    void initTestCase() {
        m_piece = saved("piece.wav", performed(improvisation(pieceLength), keysOf(m_piano)));
    }

    void tellsMusicFromNotesUnlessOverruled() {
        const Outcome guessed = run({"analyze", m_piece});
        QVERIFY(guessed.err.contains("recognised as music"));
        QCOMPARE_GE(guessed.csv().size(), 25);
        QCOMPARE(keysFromMusic(guessed.csv()), guessed.csv().size());
        QCOMPARE(run({"analyze", m_piece, "--music"}).out, guessed.out);
        QCOMPARE(keysFromMusic(run({"analyze", m_piece, "--notes"}).csv()), 0);
        QCOMPARE(run({"analyze", m_piece, "--notes", "--music"}).status, 2);

        const QString scale =
            saved("scale.wav", scaleOf(m_piano, Compass{Key{48}, Key{72}}.keys(), Seconds{0.8}));
        const Outcome notes = run({"analyze", scale});
        QVERIFY(notes.csv().size() == 25 && notes.csv().rowOf(60)["measured_from"] == "note");
        QCOMPARE(run({"analyze", scale, "--notes"}).out, notes.out);
        QCOMPARE_GE(keysFromMusic(run({"analyze", scale, "--music"}).csv()), 15);
    }

    void piecesAddUpUnlessTheyAreOfAnotherPiano() {
        Score higher = improvisation(pieceLength, Pedal::Up, 3);
        for (ScoreNote& note : higher) {
            note.key = note.key + 7;
        }
        const Sound second = performed(higher, keysOf(m_piano));
        const Csv one = run({"tune", m_piece}).csv();
        const Csv both = run({"tune", m_piece, saved("second.wav", second)}).csv();
        QCOMPARE_GT(keysFromMusic(both), keysFromMusic(one));
        QCOMPARE_GT(sumOf(both, "music_blows"), 1.7 * sumOf(one, "music_blows"));

        const Sound other = resampled(second.view().part({}, Seconds{30}), second.rate, Cents{-20});
        const Outcome mixed = run({"tune", m_piece, saved("other.wav", other)});
        QVERIFY2(mixed.err.contains(QRegularExpression("other.wav: it is (19|20|21) cents flat")),
                 qPrintable(mixed.err));
        QCOMPARE(mixed.csv().rows, one.rows);
        // Three short pieces that agree outweigh a longer one.
        const QString odd = m_folder.filePath("other.wav");
        QVERIFY(run({"tune", m_piece, odd, saved("copy.wav", other), saved("third.wav", other)})
                    .err.contains("piece.wav: it is"));
    }

    void aSingleNoteOutranksIt() {
        QCOMPARE(run({"tune", m_piece}).csv().rowOf(60)["measured_from"], "music");
        const Csv mixed = run({"tune", noteFileOf(m_piano, 60), m_piece}).csv();
        QCOMPARE(mixed.rowOf(60)["measured_from"], "note");
        QCOMPARE(mixed.number(60, "measured_hz"),
                 run({"analyze", noteFileOf(m_piano, 60)}).csv().number(60, "measured_hz"));
        QCOMPARE_GE(keysFromMusic(mixed), 25);
    }

    void beginsAVisitOfItsOwnWhereThePianoHasMoved() {
        const QString project = m_folder.filePath("moved.piano");
        const Sound piece = load(m_piece);
        const QString sunk = saved("sunk.wav", resampled(piece.view(), piece.rate, Cents{-6}));
        const Outcome mixed = run({"tune", folderOf(m_piano), sunk});
        QVERIFY2(mixed.err.contains("Compared with the single notes the music is 6 cents flat"),
                 qPrintable(mixed.err));

        QCOMPARE(run({"tune", folderOf(m_piano), "-o", project}).status, 0);
        QVERIFY(run({"tune", project, m_piece}).err.contains("also played alone in this visit"));
        const Outcome later = run({"tune", project, sunk, "-o", project});
        QVERIFY2(later.err.contains("drifted 6 cents flat") && !later.err.contains("estimate"),
                 qPrintable(later.err));
        QCOMPARE(ProjectFile::open(project).value().project().visits.size(), 2);
        const Csv chart = run({"tune", project}).csv();
        QVERIFY(chart.rowOf(60)["measured_from"] == "music" &&
                chart.rowOf(24)["inharmonicity_source"] == "measured");
    }

    void doubtsTheSemitoneOfAPianoThatSeemsSharp() {
        const Sound piece = load(m_piece);
        const QString flat = saved("flat.wav", resampled(piece.view(), piece.rate, Cents{-72}));
        const QString open = run({"tune", flat}).err;
        QVERIFY2(open.contains(QRegularExpression(R"(either 2\d cents sharp .* or 7\d cents flat)")) &&
                     open.contains("--found-a4 42") && !open.contains("It needs"),
                 qPrintable(open));
        const Outcome told = run({"tune", flat, "--found-a4", "421"});
        QVERIFY2(told.err.contains("large pitch raise") && !told.err.contains("semitone lower"),
                 qPrintable(told.err));
    }

    void isKeptAsASmallVisit() {
        const QString project = m_folder.filePath("music.piano");
        const QString chart = m_folder.filePath("chart.csv");
        QCOMPARE(run({"tune", m_piece, "-o", project, "-o", chart}).status, 0);
        QCOMPARE(run({"tune", project}).out, contentsOf(chart));
        QCOMPARE(run({"tune", project, "--measure-again"}).out, contentsOf(chart));
        QCOMPARE_LT(QFileInfo(project).size(), 200'000);
        QCOMPARE(sumOf(run({"tune", chart}).csv(), "music_blows"),
                 sumOf(Csv(contentsOf(chart)), "music_blows"));
        // The same piece a second time is no more evidence.
        QCOMPARE(sumOf(run({"tune", project, m_piece}).csv(), "music_blows"),
                 sumOf(Csv(contentsOf(chart)), "music_blows"));
    }

    void reportsOnOnePageWithTheDriftSinceTheLastVisit() {
        const QString project = m_folder.filePath("visits.piano");
        const QString report = m_folder.filePath("report.pdf");
        QCOMPARE(run({"tune", folderOf(m_piano), "-o", project}).status, 0);
        const QString later =
            saved("later.wav", performed(improvisation(pieceLength), keysOf(m_piano, [](Key key) {
                                             return Cents{key == keys::C4 ? -32.0 : -20.0};
                                         })));
        QCOMPARE(run({"tune", later, "-o", project, "-o", report, "--name", "<b>Hall</b>", "--for-owner",
                      "Call me in May."})
                     .status,
                 0);
        QVERIFY(textOfPdf(report).contains("Call me in May."));
        QCOMPARE(ProjectFile::open(project).value().project().visits.size(), 2);
        QCOMPARE(textOfPdf(report).count('\f'), 1);
        const QString text = textOfPdf(report).simplified();
        for (const char* expected :
             {"<b>Hall</b>", "It needs a pitch raise", "stand out from their neighbours: C4 (", "stretch",
              "it has drifted 20 cents flat", "moved differently from the rest: C4 (12 cents flatter).",
              "Not yet heard, or hardly: low bass"}) {
            QVERIFY2(text.contains(expected), qPrintable(expected + (" in " + text)));
        }
        QCOMPARE(run({"tune", project, "-o", report, "--report", "tuning"}).status, 0);
        QCOMPARE(textOfPdf(report).count('\f'), 2);
        QCOMPARE(run({"tune", project, "--session", "1", "-o", report, "--report", "music"}).status, 1);

        const Outcome compared = run({"compare", folderOf(m_piano), later});
        CHECK_NEAR(compared.csv().number(64, "drift_cents_2"), -20, 1);
        QCOMPARE(compared.csv().rowOf(60)["findings"], "slipped:2");
    }

    void speechAndSilenceGiveNoKey() {
        for (const Sound& sound : {speech(Hertz{120}, Seconds{40}, 1), speech(Hertz{220}, Seconds{40}, 2),
                                   noise(Seconds{30}, Decibels{-60})}) {
            const QString path = saved("nothing.wav", sound);
            for (const Outcome& outcome : {run({"tune", path}), run({"tune", path, "--music"})}) {
                QVERIFY2(outcome.status == 1 && outcome.err.contains("nothing.wav: "), qPrintable(outcome.err));
            }
        }
    }

    void theAdviceFitsTheLengthOfWhatWasRefused() {
        const auto adviceOn = [this](const Sound& sound) {
            return run({"tune", saved("refused.wav", sound), "--music"}).err;
        };
        const auto threeKeys = [this](int notes) {
            Score score;
            for (int note = 0; note < notes; ++note) {
                score.push_back({keys::C4 + 2 * (note % 3), Seconds{0.5} * note, Seconds{0.5} * (note + 1)});
            }
            return performed(score, keysOf(m_piano));
        };
        QVERIFY(adviceOn(threeKeys(30)).contains("Record a minute or more"));
        QVERIFY(adviceOn(threeKeys(118)).contains("uses more keys"));
        const QString onSpeech = adviceOn(speech(Hertz{120}, Seconds{70}, 1));
        QVERIFY2(onSpeech.contains("Record the piano alone") && !onSpeech.contains("a minute"),
                 qPrintable(onSpeech));
    }

    void aBriefNoteAmidMuchTalkIsTakenForASyllable() {
        const Sound note = load(noteFileOf(m_piano, 48));
        for (const auto& [held, talk, status] : {std::tuple(0.6, 40.0, 1), {2.0, 40.0, 0}, {0.6, 1.0, 0}}) {
            Sound sound = speech(Hertz{120}, Seconds{talk}, 1);
            mixInto(sound,
                    Sound{.samples = {note.samples.begin(),
                                      note.samples.begin() + std::lround(held * note.rate.value)}},
                    Seconds{talk + 1});
            mixInto(sound, noise(sound.view().duration(), Decibels{-70}));
            QCOMPARE(run({"analyze", saved("talk.wav", sound)}).status, status);
        }
    }

    void aBandWithoutAPianoGivesNoKey() {
        // A synthesiser repeats one tone so often that the guitar's few chords make no music of it.
        Sound band;
        for (int bar = 0; bar < 7; ++bar) {
            const Seconds start{10.0 * bar + 0.5};
            for (int beat = 0; beat < 10; ++beat) {
                mixInto(band, sine(Hertz{660}, Seconds{0.6}), start + Seconds{0.8 * beat});
            }
            for (const int above : {0, bar % 3 == 0 ? 0 : 4}) {
                const StiffString string{equalTempered(Key{45 + bar + above}), Inharmonicity{2e-5}};
                mixInto(band, damped(synthesise({.string = string}), Seconds{0.5}), start + Seconds{8.5}, 0.5F);
            }
        }
        mixInto(band, noise(band.view().duration(), Decibels{-70}));
        const QString path = saved("band.wav", band);
        QVERIFY(!holdsMusic(path, [](double) { return true; }));
        QCOMPARE_GE(run({"analyze", path, "--notes"}).csv().size(), 5);
        const Outcome outcome = run({"tune", path});
        QVERIFY2(outcome.status == 1 && outcome.err.contains("band.wav: this was treated as music, but"),
                 qPrintable(outcome.err));
    }

    void talkBetweenTheNotesOfAScaleMakesNoBand() {
        Sound sound;
        for (const Key key : Compass{Key{48}, Key{59}}.keys()) {
            const Seconds start{5.0 * (key.midi - 48)};
            mixInto(sound, speech(Hertz{180}, Seconds{3.5}, key.midi), start);
            mixInto(sound, damped(load(noteFileOf(m_piano, key.midi)), Seconds{0.5}), start + Seconds{3.7});
        }
        const Csv heard = run({"analyze", saved("talk and scale.wav", sound)}).csv();
        QCOMPARE_GE(heard.size(), 12);
        QCOMPARE(keysFromMusic(heard), 0);
    }

    void aWindInstrumentAddsNoKey() {
        // The wind instrument has the tune, and the piano stays below it.
        Score company = improvisation(pieceLength, Pedal::Up, 5);
        std::erase_if(company, [](const ScoreNote& note) { return note.key < keys::C4 + 7; });
        Score accompaniment = improvisation(pieceLength);
        std::erase_if(accompaniment, [](const ScoreNote& note) { return note.key > keys::C4 + 12; });
        Sound duo = amplified(performed(accompaniment, keysOf(m_piano)), 0.7F);
        mixInto(duo,
                performed(company, keysFrom([](Key key) {
                              return NoteRecipe{.string = {equalTempered(key), {}}, .impedanceRatio = 1e-5};
                          })),
                {}, 0.5F);
        const QString path = saved("duo.wav", duo);
        const Outcome outcome = run({"tune", path});
        QVERIFY2(outcome.err.contains("Another instrument or a voice"), qPrintable(outcome.err));
        const Csv heard = run({"analyze", path}).csv();
        QCOMPARE_GE(heard.size(), 10);
        for (const QMap<QString, QString>& row : heard.rows) {
            QVERIFY2(blowsOf(accompaniment).contains(Key{row["midi"].toInt()}), qPrintable(row["note"]));
            QCOMPARE(row["flaw"], "other-instrument");
        }
    }

    void saysWhenThePianoIsProbablyElectronic() {
        QVERIFY(!run({"tune", m_piece}).err.contains("electronic"));
        const Outcome harmonic =
            run({"tune", saved("organ.wav", onStrings([](Key) { return Inharmonicity{}; }))});
        QVERIFY2(harmonic.status == 1 &&
                     harmonic.err.contains("no inharmonicity, so it is probably an electronic"),
                 qPrintable(harmonic.err));
        const Outcome sampled =
            run({"tune", saved("sampled.wav", onStrings([](Key key) {
                                   return demo("grand").inharmonicity(key - key.midi % 3 + 1);
                               }))});
        QVERIFY2(sampled.status == 0 && sampled.err.contains("probably an electronic piano"),
                 qPrintable(sampled.err));
    }

    void aHarpsichordHasToBeNamed() {
        const QString path =
            saved("harpsichord.wav", onStrings([](Key key) { return demo("grand").inharmonicity(key) * 0.1; }));
        const Outcome unnamed = run({"tune", path});
        QVERIFY2(unnamed.status == 1 && unnamed.err.contains("set the kind of instrument"),
                 qPrintable(unnamed.err));
        QCOMPARE_GE(keysFromMusic(run({"tune", path, "--kind", "harpsichord"}).csv()), 10);
    }
};

RAILSBACK_TEST(MusicCommandsTest)
#include "music_commands_test.moc"
