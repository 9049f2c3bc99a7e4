#include "core/visit/admission.h"
#include "core/visit/recorder.h"
#include "tests/support/pianos.h"
#include "tests/support/program.h"
#include "tests/support/sounds.h"
#include "tests/support/suite.h"

using namespace railsback;
using namespace railsback::test;

class RecorderTest : public QObject {
    Q_OBJECT

    static Sound note(int midi, Cents shift = {}) {
        NoteRecipe recipe = demo("grand").recipe(Key{midi});
        recipe.string.firstPartial = transposed(recipe.string.firstPartial, shift);
        return synthesise(recipe);
    }

    static std::vector<Recording> record(const Sound& sound, Recorder& recorder,
                                         Seconds brokenAt = Seconds{-1}) {
        std::vector<Recording> recordings;
        constexpr Seconds block{0.02};
        for (Seconds at; at < sound.duration(); at += block) {
            std::ranges::move(recorder.feed({sound.view().part(at, block), abs(at - brokenAt) < block}),
                              std::back_inserter(recordings));
        }
        std::ranges::move(recorder.finish(), std::back_inserter(recordings));
        return recordings;
    }

    static Recording recordingOf(const Sound& sound, Seconds brokenAt = Seconds{-1}) {
        Recorder recorder;
        const std::vector<Recording> recordings = record(sound, recorder, brokenAt);
        return recordings.empty() ? Recording{} : recordings.front();
    }

private slots:
    void saysWhyARecordingIsPoorAndKeepsTheBetterOne() {
        Sound clipped = note(60);
        std::ranges::transform(clipped.samples, clipped.samples.begin(),
                               [](float sample) { return std::clamp(6 * sample, -1.0F, 1.0F); });
        Sound noisy = noise(Seconds{4}, Decibels{-30});
        mixInto(noisy, note(60), {}, 0.07F);
        Sound both = note(60);
        mixInto(both, note(64));
        const std::vector<std::pair<Recording, Flaw>> poor{
            {recordingOf(clipped), Flaw::Clipped},
            {recordingOf(damped(note(60), Seconds{0.5})), Flaw::TooShort},
            {recordingOf(noisy), Flaw::TooNoisy},
            {recordingOf(both), Flaw::TwoKeys},
            {recordingOf(note(60), Seconds{1}), Flaw::Interrupted}};
        Visit visit;
        const Recording good = recordingOf(note(60));
        QVERIFY(admitRecording(visit, {}, good).kept);
        for (const auto& [recording, flaw] : poor) {
            QCOMPARE(recording.note.flaw, flaw);
            QVERIFY(!admitRecording(visit, {}, recording).kept);
        }
        QCOMPARE(visit.bestRecording(keys::C4)->id, good.id);
    }

    void aRecordingWithDroppedSamplesShowsButIsNotUsed() {
        Visit visit;
        QVERIFY(admitRecording(visit, {}, recordingOf(note(60), Seconds{1})).kept);
        QVERIFY(!visit.measurements({})[keys::C4]);
        QVERIFY(admitRecording(visit, {}, recordingOf(note(60))).kept);
        QVERIFY(visit.measurements({})[keys::C4]);
    }

    void measuresTheRoomAndHearsPastItsHum() {
        Sound room = noise(Seconds{5}, Decibels{-60});
        for (int n = 1; n <= 9; ++n) {
            mixInto(room, sine(Hertz{60.0 * n}, Seconds{5}, 0.02F / static_cast<float>(n)));
        }
        const Decibels level = levelOf(room.samples);
        mixInto(room, note(103), Seconds{2}, 0.1F);
        Recorder recorder;
        const std::vector<Recording> recordings = record(room, recorder);
        QCOMPARE(recordings.size(), 1);
        QCOMPARE(nearestKey(recordings[0].note.measurement.firstPartial), Key{103});
        CHECK_NEAR(recorder.roomNoise().value().value, level.value, 1);
    }

    void namesAVeryFlatPianoFromOneChosenKey() {
        Visit visit;
        const auto recordingAsA4 = [](const Sound& sound) {
            Recorder recorder;
            recorder.expect(keys::A4);
            return record(sound, recorder).at(0);
        };
        QCOMPARE(admitRecording(visit, {}, recordingAsA4(note(69, Cents{-140}))).key, keys::A4);
        for (const int midi : {33, 50, 88}) {
            QCOMPARE(admitRecording(visit, {}, recordingOf(note(midi, Cents{-140}))).key, Key{midi});
        }
        QVERIFY(!admitRecording(visit, {}, recordingAsA4(note(50))).kept);
    }

    void aChoiceDoesNotClaimTheNoteThatAlreadySounds() {
        Recorder recorder;
        recorder.expect(keys::C4);
        QVERIFY(recorder.feed({note(60).view().part(Seconds{0}, Seconds{2})}).empty());
        recorder.expect(keys::C4 + 1);
        QCOMPARE(recorder.finish().at(0).key, keys::C4);
    }

    void hearsTwoKeysOfTheRecordedPianos_data() {
        QTest::addColumn<QList<int>>("lows");
        QTest::newRow("C2 to G#5") << QList{36, 47, 58, 69, 80};
        QTest::newRow("the top two octaves") << QList{84, 88, 92, 96, 100};
    }

    void hearsTwoKeysOfTheRecordedPianos() {
        REQUIRE_SHARED()
        QFETCH(QList<int>, lows);
        int caught = 0;
        for (const char* piano : {"steinway-b", "upright", "home-upright"}) {
            for (const int low : lows) {
                for (const int step : {1, 2, 4, 7}) {
                    Sound both;
                    mixInto(both, damped(load(noteFileOf(piano, low)), Seconds{1.5}), {}, 0.5F);
                    mixInto(both, damped(load(noteFileOf(piano, low + step)), Seconds{1.5}), {}, 0.5F);
                    caught += recordingOf(both).note.flaw == Flaw::TwoKeys ? 1 : 0;
                }
            }
        }
        qInfo("%d of 60 are heard as two keys", caught);
        QCOMPARE(caught, 60);
    }

    void namesAPianoKeyByKey_data() { addPianoRows({"demo-grand", "upright", "home-upright"}); }

    void namesAPianoKeyByKey() {
        FETCH_PIANO()
        Recorder recorder;
        Visit visit;
        for (const Recording& recording : record(scaleOf(piano, Compass{}.keys()), recorder)) {
            admitRecording(visit, {}, recording);
        }
        QList<int> named;
        std::ranges::transform(visit.recordings, std::back_inserter(named),
                               [](const Recording& recording) { return recording.key.midi; });
        QCOMPARE(named.size(), 88);
        for (int i = 0; i < 88; ++i) {
            QCOMPARE(named[i], 21 + i);
        }
    }
};

RAILSBACK_TEST(RecorderTest)
#include "recorder_test.moc"
