#include "core/audio/calibration.h"
#include "core/audio/device_names.h"
#include "core/dsp/gap_finder.h"
#include "core/dsp/random.h"
#include "core/dsp/resample.h"
#include "core/live/input_check.h"
#include "tests/support/pianos.h"
#include "tests/support/program.h"
#include "tests/support/rooms.h"
#include "tests/support/sounds.h"

#include <QTemporaryDir>

using namespace railsback;
using namespace railsback::test;

/// A microphone's channels, its name, and what is done to its sound on the way.
class InputTest : public QObject {
    Q_OBJECT

    using Faults = std::vector<InputFault>;

    /// Notes that ring out and are damped, in a room with steady hiss.
    static Sound playing(const QString& piano, int step = 9) {
        Sound sound;
        Seconds start{1};
        for (int midi = 27; midi < 100; midi += step, start += Seconds{5}) {
            if (QFile::exists(noteFileOf(piano, midi))) {
                mixInto(sound, damped(load(noteFileOf(piano, midi)), Seconds{4}), start, 0.25F);
            }
        }
        mixInto(sound, noise(start, Decibels{-65}));
        return sound;
    }

    static Sound filtered(const Sound& sound, const QString& filter) {
        const QTemporaryDir folder;
        save(folder.filePath("in.wav"), sound);
        std::ignore = runProgram("ffmpeg", {"-nostdin", "-i", folder.filePath("in.wav"), "-af", filter, "-c:a",
                                            "pcm_f32le", folder.filePath("out.wav")});
        return load(folder.filePath("out.wav"));
    }

    static Faults faultsIn(const Sound& sound) { return InputCheck(sound.rate).feed(sound.samples); }

    /// Which channel is chosen after each tenth of a second.
    static QString choicesFor(const Sound& left, const Sound& right) {
        constexpr std::size_t framesPerBlock = 441;
        ChannelChooser chooser;
        QString choices;
        std::vector<float> block;
        for (std::size_t i = 0; i < left.samples.size(); ++i) {
            block.insert(block.end(), {left.samples[i], right.samples.at(i)});
            if ((i + 1) % framesPerBlock == 0) {
                chooser.hear(std::exchange(block, {}), 2, left.rate);
                choices += (i + 1) % (10 * framesPerBlock) == 0 ? QString::number(chooser.chosen() + 1) : "";
            }
        }
        return choices;
    }

private slots:
    void findsLostSamplesByTheClockButNotLateOnes() {
        // Blocks come up to 12 ms late, from a device whose clock runs 0.1 % slow. Every fifth second the
        // machine stalls for a tenth of a second, and what has piled up then comes at once.
        const auto gapsFound = [](Seconds lost) {
            constexpr Seconds block{512 / 48000.0};
            GapFinder finder;
            Random random(1);
            std::vector<double> found;
            double arrival = 0;
            for (int i = 1; i < 6000; ++i) {
                const double due = i * block.value * 1.001 + (i > 3000 ? lost.value : 0);
                const double stalledUntil = 5 * std::floor(due / 5) + 0.1;
                arrival = std::max({arrival, due + random.uniform(0, 0.012), stalledUntil});
                if (finder.hear(Seconds{1e5 + arrival}, block)) {
                    found.push_back((i - 3000) * block.value);
                }
            }
            return found;
        };
        QVERIFY(gapsFound({}).empty());
        for (const Seconds lost : {Seconds{0.02}, Seconds{0.1}, Seconds{3}}) {
            const std::vector<double> found = gapsFound(lost);
            QVERIFY(found.size() == 1 && found.front() > 0 && found.front() < 0.52);
        }
    }

    void findsALostPacketOfASoundServer_data() {
        QTest::addColumn<int>("blocksInPacket");
        QTest::addColumn<double>("rate");
        QTest::newRow("PipeWire") << 4 << 48000.0;
        QTest::newRow("PulseAudio") << 8 << 48000.0;
        QTest::newRow("PulseAudio with a headset") << 3 << 16000.0;
    }

    void findsALostPacketOfASoundServer() {
        QFETCH(int, blocksInPacket);
        QFETCH(double, rate);
        // In every tenth second the server is a third of a packet late. In between it stalls for 0.6 s, and
        // loses nothing. After a minute it loses one packet.
        const Seconds block{512 / rate};
        const double packet = blocksInPacket * block.value;
        GapFinder finder;
        std::vector<double> found;
        for (int i = 0; i * packet < 90; ++i) {
            const double due = i * packet + (i * packet > 62 ? packet : 0);
            const double phase = std::fmod(due, 10);
            const double arrival = due + (phase > 8.5                ? packet / 3
                                          : phase > 5 && phase < 5.6 ? 5.6 - phase
                                                                     : 0);
            for (int each = 0; each < blocksInPacket; ++each) {
                if (finder.hear(Seconds{arrival}, block)) {
                    found.push_back(arrival);
                }
            }
        }
        QCOMPARE(found.size(), 1);
        CHECK_NEAR(found.front(), 62.4, 0.2);
    }

    void findsNoFaultInAnUntouchedMicrophone_data() {
        addPianoRows({"demo-grand", "demo-spinet", "steinway-b", "upright", "home-upright", "c3-loud", "c3-far",
                      "harpsichord"});
    }

    void findsNoFaultInAnUntouchedMicrophone() {
        FETCH_PIANO()
        Sound sound = playing(piano, 3);
        QCOMPARE(faultsIn(sound), Faults());
        // Talk, hum, and a fan that runs for a while.
        mixInto(sound, hum(Hertz{50}, sound.duration()));
        for (int i = 0; i < 5; ++i) {
            mixInto(sound, noise(Seconds{7}, Decibels{-50}, i + 2), Seconds{3.0 + 17 * i});
            mixInto(sound, speech(Hertz{130}, Seconds{2}, i), Seconds{12.0 + 17 * i}, 0.2F);
        }
        QCOMPARE(faultsIn(sound), Faults());
    }

    void findsWhatIsMeantForSpeech_data() { addPianoRows({"demo-grand", "upright", "c3-loud"}); }

    void findsWhatIsMeantForSpeech() {
        FETCH_PIANO()
        const Sound sound = playing(piano);
        for (const auto& [rate, fault] : {std::pair{Hertz{8000}, InputFault::NothingAbove4kHz},
                                          {Hertz{16000}, InputFault::NothingAbove8kHz}}) {
            const Sound headset = resampled(sound.view(), rate);
            QCOMPARE(faultsIn(headset), Faults{fault});
            QCOMPARE(faultsIn(resampled(headset.view(), Hertz{48000})), Faults{fault});
        }
        SKIP_ON_WINDOWS("The rest needs the filters of ffmpeg")
        QCOMPARE(
            faultsIn(filtered(sound, "compand=attacks=0.01:decays=0.6:points=-90/-65|-40/-15|-10/-10|0/-8")),
            Faults{InputFault::AutomaticGain});
        QCOMPARE(faultsIn(filtered(sound, "agate=threshold=0.01:range=0.1:ratio=10")),
                 Faults{InputFault::NoiseSuppression});
    }

    void followsTheChannelThatCarriesTheSound() {
        const Sound quiet = noise(Seconds{0.6}, Decibels{-70});
        Sound note = noise(Seconds{0.6}, Decibels{-70}, 2);
        mixInto(note, sine(Hertz{440}, Seconds{0.3}), Seconds{0.2});
        QCOMPARE(choicesFor(quiet, note), "112222");
        QCOMPARE(choicesFor(note, quiet), "111111");
        QCOMPARE(choicesFor(note, amplified(note, -2)), "111111");
        QCOMPARE(choicesFor(Sound{std::vector(note.samples.size(), 0.5F)}, note), "222222");
    }

    void knowsARepluggedMicrophoneAndItsCalibration() {
        const DeviceChoice before{"USB Audio: - (hw:2,0)"};
        const DeviceChoice replugged{"USB Audio: - (hw:11,0)"};
        QVERIFY(nameTheSameDevice(before.name, replugged.name));
        setClockError(Stream::Direction::Input, before, Cents{0.4});
        QCOMPARE(clockErrorOf(Stream::Direction::Input, replugged), Cents{0.4});
        setClockError(Stream::Direction::Input, replugged, Cents{0.3});
        QCOMPARE(clockErrorOf(Stream::Direction::Input, before), Cents{0.3});
        for (const char* other : {"USB Audio: - (hw:2,1)", "Other: - (hw:2,0)", ""}) {
            QCOMPARE(clockErrorOf(Stream::Direction::Input, {other}), Cents{0});
        }
        QVERIFY(takesAnyChannelCount("pulse", 32) && !takesAnyChannelCount("Desk: USB Audio (hw:1,0)", 32));
    }
};

RAILSBACK_TEST(InputTest)
#include "input_test.moc"
