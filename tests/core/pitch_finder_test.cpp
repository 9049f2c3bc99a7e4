#include "core/dsp/resample.h"
#include "core/live/tracker.h"
#include "core/synthesis/vibrato.h"
#include "core/voices/pitch_finder.h"
#include "tests/support/sounds.h"
#include "tests/support/suite.h"

using namespace railsback;
using namespace railsback::test;

class PitchFinderTest : public QObject {
    Q_OBJECT

private slots:
    void givesTheSameFramesHoweverTheStreamArrives() {
        for (const auto& [rate, window, hop] :
             {std::tuple{44100.0, 1024U, 256U}, {8000.0, 129U, 3000U}, {96000.0, 2000U, 999U}}) {
            const Sound sound = resampled(vibrato(Seconds{0.5}).view(), Hertz{rate});
            for (const auto salience : {PitchSettings::Salience::Classic, PitchSettings::Salience::Deviation}) {
                const auto pitchesIn =
                    [&, settings =
                            PitchSettings{.salience = salience, .window = window, .hop = hop}](Seconds block) {
                        PitchFinder finder(sound.rate, settings);
                        std::vector<PitchFrame> frames;
                        for (int i = 0; block * i < sound.duration(); ++i) {
                            std::ranges::move(finder.feed(sound.view().part(block * i, block).samples),
                                              std::back_inserter(frames));
                        }
                        std::ranges::move(finder.finish(), std::back_inserter(frames));
                        QList<QPointF> pitches;
                        for (const PitchFrame& frame : frames) {
                            pitches << QPointF(frame.time.value, frame.voices.at(0).string.firstPartial.value);
                        }
                        return pitches;
                    };
                const QList<QPointF> whole = pitchesIn(Seconds{1});
                QCOMPARE(whole.size(), (std::ssize(sound.samples) - window) / hop + 1);
                CHECK_NEAR(whole.back().y(), vibratoPitchAt(Seconds{whole.back().x()}).value, 3);
                QCOMPARE(pitchesIn(Seconds{0.01}), whole);
            }
        }
    }

    void theTrackerMeasuresAnIntervalsBeat() {
        for (const IntervalType type : {intervals::majorThird, intervals::fourth, intervals::fifth,
                                        intervals::majorSixth, intervals::tenth}) {
            const Key low{53};
            const StiffString lower{equalTempered(low), Inharmonicity{2.5e-4}};
            const StiffString upper{transposed(equalTempered(low + type.semitones), Cents{3}),
                                    Inharmonicity{4e-4}};
            const std::optional<HeardInterval> heard = lastIntervalIn(
                together(synthesise({.string = lower}), synthesise({.string = upper, .seed = 2}), Seconds{3}),
                equalAims(standardPitch));
            QVERIFY(heard && heard->beat && heard->planned);
            QCOMPARE(heard->low, low);
            QCOMPARE(heard->type, type);
            const Hertz meeting = upper.partial(type.highPartial);
            CHECK_NEAR(heard->beat->rate.value, (meeting - lower.partial(type.lowPartial)).value, 0.05);
            CHECK_NEAR((heard->beat->rate - *heard->planned).value,
                       (meeting - transposed(meeting, Cents{-3})).value, 0.15);
        }
    }

    void twoKeysDoNotMoveStepwiseFollowing() {
        Tracker tracker(Hertz{44100}, equalAims(standardPitch));
        tracker.follow(Following::NearbyKeys, keys::A4);
        const Sound a4 = synthesise(singleString(keys::A4));
        QVERIFY(
            tracker
                .feed(damped(together(synthesise(singleString(Key{53})), a4, Seconds{2}), Seconds{1.5}).samples)
                .back()
                .interval);
        QVERIFY(tracker.feed(a4.view().part({}, Seconds{1}).samples).back().hasFigure());
    }
};

RAILSBACK_TEST(PitchFinderTest)
#include "pitch_finder_test.moc"
