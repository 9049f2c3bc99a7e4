#include "core/jobs/measure_again.h"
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
    static Take oldTakeWith(const Sound& sound, int analyser = 1) {
        Take take{.key = keys::A4,
                  .note = hearNote({cleanA4(), Performance::lead}).value(),
                  .lead = Performance::lead,
                  .sound = TakeSound(sound)};
        take.note.analyser = analyser;
        return take;
    }

    static MeasuredAgain again(const Take& take) {
        return measuredAgain({take}, {}, [](double) { return true; });
    }

private slots:
    void countsOnlyOlderTakesThatHaveTheirSound() {
        Take silent = oldTakeWith({});
        silent.sound = {};
        const QList takes{oldTakeWith(cleanA4()), oldTakeWith(cleanA4(), analyserVersion), silent};
        QCOMPARE(countOutdated(takes), 1);
        QCOMPARE(countOutdated(measuredAgain(takes, {}, [](double) { return true; }).takes), 0);
        QCOMPARE(countOutdated(measuredAgain(takes, {}, [](double) { return false; }).takes), 1);
    }

    void replacesAWorseResult() {
        Take take = oldTakeWith(cleanA4());
        take.note.flaw = Flaw::TwoKeys;
        take.note.measurement.firstPartial = Hertz{441};
        take.note.measurement.earlier = true;
        const Note note = again(take).takes[0].note;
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
            const Take take = oldTakeWith(sound);
            const MeasuredAgain result = again(take);
            QVERIFY(result.takes[0].note.measurement == take.note.measurement);
            QCOMPARE(result.takes[0].note.flaw, Flaw::None);
            QCOMPARE(result.remarks.isEmpty(), QString(remark).isEmpty());
            QVERIFY2(result.remarks.value(0).contains(remark), qPrintable(result.remarks.value(0)));
        }
    }

    void showsAFlawThatTheOlderAnalyserCouldNotSee() {
        const Sound moving =
            Performance()
                .strike(pulled(stringAt(keys::A4), Cents{8}, Seconds{0.7}, Seconds{0.3}), Seconds{3})
                .sound();
        QCOMPARE(again(oldTakeWith(moving)).takes[0].note.flaw, Flaw::MovingPin);
    }

    void saysWhenASoundIsGone() {
        Take take = oldTakeWith({});
        take.sound = TakeSound([]() -> Result<Sound> { return failure("the disk is gone"); });
        const MeasuredAgain result = again(take);
        QVERIFY(result.takes[0].note == take.note);
        QVERIFY(result.remarks.value(0).contains("the disk is gone"));
    }
};

RAILSBACK_TEST(MeasureAgainTest)
#include "measure_again_test.moc"
