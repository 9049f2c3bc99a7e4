#include "core/base/statistics.h"
#include "core/live/reading.h"
#include "core/store/project_file.h"
#include "core/visit/admission.h"
#include "core/visit/pitches.h"
#include "tests/support/pianos.h"
#include "tests/support/playing.h"
#include "tests/support/program.h"
#include "tests/support/sounds.h"
#include "tests/support/sql.h"
#include "tests/support/suite.h"

#include <QRegularExpression>
#include <QTemporaryDir>

using namespace railsback;
using namespace railsback::test;

/// Visits to the demo and the recorded pianos, by `follow --save`.
class VisitCommandsTest : public QObject {
    Q_OBJECT

    std::optional<QTemporaryDir> m_folder;
    /// The piano that is played, and the file of its project.
    QString m_played;
    QString m_piano;
    std::optional<Csv> m_recorded;

    static void addUprights() { addPianoRows({"demo-upright", "upright"}); }
    static void addAllPianos() {
        addPianoRows({"demo-grand", "demo-spinet", "upright", "home-upright", "steinway-b", "c3-soft"});
    }

    [[nodiscard]] Sound noteOf(int midi) const { return fromTheBlow(load(noteFileOf(m_played, midi))); }

    void survey(int step) {
        QStringList call{"tune", "-o", m_piano};
        for (int midi = 21; midi <= 108; midi += step) {
            call << noteFileOf(m_played, midi);
        }
        QCOMPARE(run(call).status, 0);
    }

    Outcome follow(const Performance& played, const QStringList& options = {}) {
        save(m_folder->filePath("pass.wav"), played.sound());
        return run(QStringList{"follow", m_folder->filePath("pass.wav"), "--piano", m_piano, "--save"} +
                   options);
    }

    [[nodiscard]] Csv chart(const QStringList& options = {}) const {
        return run(QStringList{"tune", m_piano} + options).csv();
    }
    [[nodiscard]] Project stored() const { return ProjectFile::open(m_piano).value().project(); }

    /// Where the piano's recordings stand, in cents from equal temperament.
    double recordedAt(int midi) {
        if (!m_recorded) {
            m_recorded = run({"tune", folderOf(m_played)}).csv();
        }
        return m_recorded->number(midi, "measured_cents");
    }

    /// The median of the surveyed keys from A3 to A5, by the piano's reference.
    [[nodiscard]] Cents pitchOfTheMiddle(int step) const {
        const QMap<int, ReferenceKey> reference = referenceOf(m_played);
        std::vector<Cents> offsets;
        for (int midi = 57; midi <= 81; midi += step) {
            offsets.push_back(interval(equalTempered(Key{midi}), reference[midi].string.firstPartial));
        }
        return median(offsets);
    }

    /// Five blows while the key is pulled from one offset to the other, and two more there.
    void pull(Performance& played, int midi, double from, double to) {
        const Sound note = noteOf(midi);
        for (const double share : {0.0, 0.3, 0.6, 0.9, 1.0, 1.0, 1.0}) {
            played.strike(bent(note, Cents{std::lerp(from, to, share) - recordedAt(midi)}), Seconds{0.6});
        }
    }

private slots:
    void init() {
        FETCH_PIANO()
        m_played = piano;
        m_recorded.reset();
        m_piano = m_folder.emplace().filePath("visit.piano");
    }

    void aRecordingOfSeveralBlowsOrAMovingPinIsNeverGood_data() { addAllPianos(); }

    void aRecordingOfSeveralBlowsOrAMovingPinIsNeverGood() {
        for (const int midi : {24, 27, 30, 36, 45, 57, 69, 78}) {
            const Sound note = noteOf(midi);
            QCOMPARE(notesIn(Performance().strike(note, Seconds{3}).sound()).at(0).flaw, Flaw::None);
            for (const double gap : {0.3, 0.6, 1.0}) {
                Performance played;
                for (int blow = 0; blow < 5; ++blow) {
                    played.strike(note, Seconds{gap});
                }
                for (const Note& heard : notesIn(played.sound())) {
                    QVERIFY2(heard.flaw != Flaw::None || heard.duration.value < gap + 0.1,
                             qPrintable(QString("%1 %2").arg(midi).arg(gap)));
                }
            }
            const Sound moving = pulled(note, Cents{6}, Seconds{0.6}, Seconds{0.4});
            for (const Note& heard : notesIn(Performance().strike(moving, Seconds{3}).sound())) {
                QVERIFY2(heard.flaw != Flaw::None, qPrintable(QString::number(midi)));
            }
        }
    }

    void aTargetStaysWhileItsKeyIsStruckAtTheNextVisit_data() { addUprights(); }

    void aTargetStaysWhileItsKeyIsStruckAtTheNextVisit() {
        survey(1);
        const Csv before = chart();
        Performance played;
        const Sound note = noteOf(22);
        for (int blow = 0; blow < 16; ++blow) {
            played.strike(note, Seconds{0.6});
        }
        // Good recordings of other keys come in meanwhile.
        played.strike(bent(noteOf(34), Cents{1}), Seconds{4})
            .strike(noteOf(46), Seconds{3})
            .strike(note, Seconds{0.6});
        const Outcome outcome = follow(played, {"--new-session"});
        QCOMPARE(outcome.status, 0);
        std::vector<double> marks;
        for (const auto& row : outcome.csv().rows) {
            if (row["midi"] == "22" && row["steady"] == "1") {
                marks.push_back(row["cents"].toDouble());
            }
        }
        QCOMPARE_LT(std::ranges::max(marks) - std::ranges::min(marks), 1.5);
        const Visit visit = stored().visit();
        QVERIFY(visit.bestRecording(Key{22})->isEarlier());
        QVERIFY(visit.isAsFound(*visit.bestRecording(Key{34})));
        for (const char* column : {"target_hz", "partial", "partial_target_hz"}) {
            QCOMPARE(chart().numbers(column), before.numbers(column));
        }
    }

    void aPitchRaiseStaysInTheRecords_data() { addUprights(); }

    void aPitchRaiseStaysInTheRecords() {
        survey(3);
        const Csv before = chart();
        const Csv rough = chart({"--pitch-raise"});
        const std::vector<int> tuned{56, 57, 58, 59, 60, 61, 68, 69, 70};
        Performance raising;
        Performance fine;
        for (const int midi : tuned) {
            pull(raising, midi, recordedAt(midi),
                 rough.number(midi, "target_cents") + rough.number(midi, "overpull_cents"));
            pull(fine, midi, rough.number(midi, "target_cents") - 1.5, rough.number(midi, "target_cents"));
        }
        QVERIFY(follow(raising, {"--pitch-raise"}).err.contains("Rough pass, saved"));
        const Outcome outcome = follow(fine);
        QVERIFY2(outcome.err.contains("Fine pass, saved") && outcome.err.contains("Keys read: 9;"),
                 qPrintable(outcome.err));
        QCOMPARE(passesOf(stored().visit()).at(1).readings.size(), 9);

        const Outcome after =
            run({"tune", m_piano, "-o", m_folder->filePath("r.pdf"), "-o", m_folder->filePath("c.csv")});
        const QByteArray text = contentsOf(m_folder->filePath("c.csv"));
        QVERIFY(text.left(text.indexOf('\n'))
                    .trimmed()
                    .endsWith("inharmonicity_source,left_hz,left_cents,measured_from,music_blows"));
        const Csv left(text);
        for (int midi = 21; midi <= 108; ++midi) {
            // These two were heard before their own pin, or a neighbour's, was turned.
            if (midi != 56 && midi != 68) {
                QCOMPARE(left.rowOf(midi)["measured_hz"], before.rowOf(midi)["measured_hz"]);
            }
            QCOMPARE(left.rowOf(midi)["left_hz"].isEmpty(), std::ranges::count(tuned, midi) == 0);
        }
        for (const int midi : {56, 68}) {
            CHECK_NEAR(left.number(midi, "measured_cents"), recordedAt(midi), 1.5);
        }
        for (const int midi : tuned) {
            CHECK_NEAR(left.number(midi, "left_cents"), rough.number(midi, "target_cents"), 1.5);
        }
        const QString report =
            QString(runProgram("pdftotext", {m_folder->filePath("r.pdf"), "-"}).out).simplified();
        // One key of the demo piano is too near pitch for its pull to be seen.
        const QRegularExpressionMatch found =
            QRegularExpression(
                R"(found (\d+) cents flat .* [89] of its 88 keys were raised to pitch in a rough pass)")
                .match(report);
        QVERIFY2(found.hasMatch(), qPrintable(report.left(400)));
        CHECK_NEAR(found.captured(1).toInt(), -pitchOfTheMiddle(3).value, 1.5);
        QCOMPARE(Csv(run({"tune", m_folder->filePath("c.csv")}).out).rowOf(69)["left_hz"],
                 left.rowOf(69)["left_hz"]);
    }

    void keepsTheLastFigureThatWasShown_data() { addUprights(); }

    void keepsTheLastFigureThatWasShown() {
        survey(3);
        Performance played;
        pull(played, 88, recordedAt(88) - 15, recordedAt(88) + 17);
        for (const int midi : {93, 96}) {
            for (int blow = 0; blow < 12; ++blow) {
                played.strike(noteOf(midi), Seconds{0.3});
            }
        }
        const Csv shown = follow(played).csv();
        const Csv left = chart();
        for (const int midi : {88, 93, 96}) {
            const auto last = std::find_if(shown.rows.rbegin(), shown.rows.rend(),
                                           [&](const auto& row) { return row["midi"].toInt() == midi; });
            QVERIFY(last != shown.rows.rend());
            // In the treble it is the median of what the last blow showed.
            CHECK_NEAR(interval(Hertz{left.number(midi, "left_hz")}, Hertz{(*last)["hz"].toDouble()}).value, 0,
                       inTune.value);
        }
        CHECK_NEAR(left.number(88, "left_cents"), recordedAt(88) + 17, 3);
    }

    void playingAnUntouchedPianoTurnsNoPin_data() { addAllPianos(); }

    /// Each key is heard by a recording, then in fast blows, and then ringing.
    void playingAnUntouchedPianoTurnsNoPin() {
        QCOMPARE(run({"tune", folderOf(m_played), "-o", m_piano}).status, 0);
        const QList<Recording> recordings = stored().visit().recordings;
        Visit recorded;
        for (int round = 0; round < 2; ++round) {
            for (Recording recording : recordings) {
                recording.namedBySound = true;
                QVERIFY2(!admitRecording(recorded, {}, recording).showedTuning, recording.key.name().c_str());
            }
        }
        QCOMPARE(std::ssize(pitchesFound(recorded)), recordings.size());

        Performance played;
        for (int midi = 24; midi <= 102; midi += 3) {
            const Sound note = noteOf(midi);
            played.strike(note, Seconds{0.35})
                .strike(note, Seconds{0.35}, 0.6F)
                .strike(note, Seconds{midi % 2 == 0 ? 0.35 : 2});
        }
        QCOMPARE(follow(played).status, 0);
        QCOMPARE_GE(std::ssize(lastReadings(stored().visit())), 25);
        const Visit visit = stored().visit();
        for (const Observation& heard : visit.log) {
            QVERIFY2(!heard.isTurned(), heard.key.name().c_str());
        }
    }

    void aPassOfAnotherDayLeavesThatVisitAlone_data() { addUprights(); }

    void aPassOfAnotherDayLeavesThatVisitAlone() {
        survey(12);
        Performance played;
        pull(played, 69, -14, 0);
        QCOMPARE(follow(played, {"--a4", "441", "--temperament", "young"}).status, 0);
        sqlOn(m_piano, "UPDATE sessions SET date = date('now', '-17 days')");
        const QByteArray first = run({"tune", m_piano}).out;
        QVERIFY(follow(Performance().strike(noteOf(69), Seconds{2})).err.contains("stays as it is"));
        QCOMPARE(run({"tune", m_piano, "--session", "1"}).out, first);
        QCOMPARE(chart().number(69, "target_hz"), 441);
        QCOMPARE(stored().visit().tuning().settings.temperament.name, "young");
        QCOMPARE(pitchesFound(stored().visit()).size(), 1);
    }

    void tunesWhereItStandsAndNamesTheKeysAtA415_data() { addUprights(); }

    void tunesWhereItStandsAndNamesTheKeysAtA415() {
        survey(6);
        CHECK_NEAR(chart({"--a4", "found"}).number(69, "target_hz"),
                   transposed(standardPitch, pitchOfTheMiddle(6)).value, 0.8);

        Performance played;
        for (const int midi : {21, 27, 33, 45, 57, 69}) {
            played.strike(bent(noteOf(midi), Cents{-88}), Seconds{2});
        }
        const QString sound = m_folder->filePath("baroque.wav");
        save(sound, played.sound());
        const auto isRight = [](const Csv& keys) {
            return std::ranges::all_of(std::array{21, 27, 33, 45, 57, 69}, [&](int midi) {
                return keys.rowOf(midi)["source"] == "measured" &&
                       std::abs(keys.number(midi, "measured_cents") - keys.number(midi, "target_cents")) < 30;
            });
        };
        QVERIFY(isRight(run({"tune", sound, "--a4", "415"}).csv()));
        // The strings of a known piano would name the keys.
        QVERIFY(QFile::remove(m_piano));
        QCOMPARE(run({"tune", sound, "-o", m_piano}).status, 0);
        const Outcome misnamed = run({"tune", m_piano, "--a4", "415"});
        QVERIFY2(!isRight(misnamed.csv()) && misnamed.err.contains("--rename-keys"), qPrintable(misnamed.err));
        QVERIFY(isRight(chart({"--a4", "415", "--rename-keys"})));
    }

    void namesNotesInTheReportButNotInTheTable_data() { addUprights(); }

    void namesNotesInTheReportButNotInTheTable() {
        survey(12);
        const QString report = m_folder->filePath("r.pdf");
        QCOMPARE(run({"tune", m_piano, "--note-names", "german", "--contact", "<b>0 30 & 12</b>", "-o", report})
                     .status,
                 0);
        const QByteArray text = runProgram("pdftotext", {report, "-"}).out;
        QVERIFY(text.contains("H3") && text.contains("Cis4") && !text.contains("A♯") &&
                text.contains("<b>0 30 & 12</b>"));
        QCOMPARE(run({"tune", m_piano, "--note-names", "german"}).out, run({"tune", m_piano}).out);
    }

    void refusesAWrongCallAndLeavesTheProjectAlone_data() { addUprights(); }

    void refusesAWrongCallAndLeavesTheProjectAlone() {
        survey(12);
        const QByteArray before = contentsOf(m_piano);
        const QString note = noteFileOf(m_played, 69);
        for (const QStringList& options :
             QList<QStringList>{{"--save"},
                                {"--save", "--piano", folderOf(m_played)},
                                {"--piano", m_piano, "--pass", "fine"},
                                {"--piano", m_piano, "--save", "--pass", "best"},
                                {"--piano", m_piano, "--save", "--pass", "fine", "--pitch-raise"}}) {
            QCOMPARE(run(QStringList{"follow", note} + options).status, 2);
        }
        QCOMPARE(run({"follow", note, "--save", "--piano", m_folder->filePath("none.piano")}).status, 1);
        save(m_folder->filePath("room.wav"), noise(Seconds{2}, Decibels{-60}));
        QCOMPARE(run({"follow", m_folder->filePath("room.wav"), "--save", "--new-session", "--piano", m_piano})
                     .status,
                 1);
        QCOMPARE(run({"follow", note, "--piano", m_piano}).status, 0);
        QCOMPARE(contentsOf(m_piano), before);
    }
};

RAILSBACK_TEST(VisitCommandsTest)
#include "visit_commands_test.moc"
