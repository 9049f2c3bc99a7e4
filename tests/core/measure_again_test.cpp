#include "core/import/measure_again.h"
#include "core/recognise/hear.h"
#include "tests/support/playing.h"
#include "tests/support/sounds.h"
#include "tests/support/suite.h"

using namespace railsback;
using namespace railsback::test;

class MeasureAgainTest : public QObject {
    Q_OBJECT

    static Sound cleanA4() { return Performance().strike(stringAt(keys::A4), Seconds{3}).sound(); }

    /// With the figures of a clean A4 from an older analyser, and this sound.
    static Recording oldRecordingWith(const Sound& sound, int analyser = 1) {
        Recording recording{.key = keys::A4,
                            .note = hearNote({cleanA4(), Performance::lead}).value(),
                            .lead = Performance::lead,
                            .sound = RecordingSound(sound)};
        recording.note.analyser = analyser;
        return recording;
    }

    static MeasuredAgain again(const Recording& recording) {
        return measuredAgain({recording}, {}, [](double) { return true; });
    }

private slots:
    void countsOnlyOlderRecordingsThatHaveTheirSound() {
        Recording silent = oldRecordingWith({});
        silent.sound = {};
        const QList recordings{oldRecordingWith(cleanA4()), oldRecordingWith(cleanA4(), analyserVersion),
                               silent};
        QCOMPARE(countOutdated(recordings), 1);
        QCOMPARE(countOutdated(measuredAgain(recordings, {}, [](double) { return true; }).recordings), 0);
        QCOMPARE(countOutdated(measuredAgain(recordings, {}, [](double) { return false; }).recordings), 1);
    }

    void replacesAWorseResult() {
        Recording recording = oldRecordingWith(cleanA4());
        recording.note.flaw = Flaw::TwoKeys;
        recording.note.measurement.firstPartial = Hertz{441};
        recording.note.measurement.earlier = true;
        const Note note = again(recording).recordings[0].note;
        QVERIFY(note.flaw == Flaw::None && note.measurement.earlier);
        CHECK_NEAR(note.measurement.firstPartial.value, 440, 0.02);
    }

    void keepsABetterResult() {
        const Sound sharp = Performance().strike(stringAt(keys::A4, Cents{5}), Seconds{3}).sound();
        Sound noisy = sharp;
        mixInto(noisy, noise(noisy.duration(), Decibels{-12}));
        Sound third = sharp;
        mixInto(third, stringAt(keys::A4 + 4), Performance::lead);
        for (const auto& [sound, remark] :
             {std::pair{noisy, ""}, {third, "two keys"}, {noise(Seconds{3}, Decibels{-30}), "noise"}}) {
            const Recording recording = oldRecordingWith(sound);
            const MeasuredAgain result = again(recording);
            QVERIFY(result.recordings[0].note.measurement == recording.note.measurement);
            QCOMPARE(result.recordings[0].note.flaw, Flaw::None);
            QCOMPARE(result.remarks.isEmpty(), QString(remark).isEmpty());
            QVERIFY2(result.remarks.value(0).contains(remark), qPrintable(result.remarks.value(0)));
        }
    }

    void showsAFlawThatTheOlderAnalyserCouldNotSee() {
        const Sound moving =
            Performance()
                .strike(pulled(stringAt(keys::A4), Cents{8}, Seconds{0.7}, Seconds{0.3}), Seconds{3})
                .sound();
        QCOMPARE(again(oldRecordingWith(moving)).recordings[0].note.flaw, Flaw::MovingPin);
    }

    void saysWhenASoundIsGone() {
        Recording recording = oldRecordingWith({});
        recording.sound = RecordingSound([]() -> Result<Sound> { return failure("the disk is gone"); });
        const MeasuredAgain result = again(recording);
        QVERIFY(result.recordings[0].note == recording.note);
        QVERIFY(result.remarks.value(0).contains("the disk is gone"));
    }
};

RAILSBACK_TEST(MeasureAgainTest)
#include "measure_again_test.moc"
