#include "core/dsp/sample_ring.h"
#include "core/visit/pitches.h"
#include "core/visit/recordings.h"
#include "tests/support/playing.h"
#include "tests/support/projects.h"
#include "tests/support/suite.h"
#include "tests/support/visits.h"
#include "ui/services/project_store.h"
#include "ui/services/visit_keeper.h"
#include "ui/tune/tuning_ear.h"

#include <numeric>
#include <thread>

using namespace railsback;
using namespace railsback::test;

/// The code that has threads, all at work at once and with no widget, for the thread sanitizer.
class ThreadsTest : public QObject {
    Q_OBJECT

    static constexpr int patience = 120'000;

    /// Gives its sound as fast as it is read, and then nothing.
    class Playback : public SoundSource {
    public:
        explicit Playback(Sound sound) : m_sound(std::move(sound)) {}

        Result<InputBlock> next() override {
            constexpr Seconds block{0.05};
            return InputBlock{m_sound.view().part(block * m_blocks++, block)};
        }

    private:
        Sound m_sound;
        double m_blocks = 0;
    };

private slots:
    void theRingHandsOverEverySampleInOrder() {
        std::vector<float> written(100'000);
        std::iota(written.begin(), written.end(), 0.0F);
        SampleRing ring(256);
        const std::jthread device([&] {
            for (std::size_t at = 0; at < written.size();) {
                at += ring.write(&written[at], std::min<std::size_t>(50, written.size() - at));
            }
        });
        std::vector<float> read(written.size());
        for (std::size_t at = 0; at < read.size();) {
            at += ring.read(std::span(read).subspan(at));
        }
        QVERIFY(read == written);
    }

    void listensComputesAndSavesAtOnce() {
        Document document;
        Notices notices;
        CurveKeeper curves(document);
        ProjectStore store(document, notices);
        SoundDevices devices(notices);
        VisitKeeper keeper(document, notices, curves, devices);
        QTRY_VERIFY_WITH_TIMEOUT(curves.isSettled(), patience);

        Performance played;
        for (const int midi : {57, 60, 64, 69}) {
            played.strike(stringAt(Key{midi}), Seconds{1});
        }
        devices.setSource(
            [sound = played.sound()](const DeviceChoice&) { return std::make_unique<Playback>(sound); });
        const auto orders = std::make_shared<TuningOrders>();
        orders->aims = equalAims(standardPitch);
        devices.listen(this, [&] {
            return std::make_unique<TuningEar>(orders,
                                               [&](const Listener::Heard& heard) { keeper.hear(heard); });
        });
        // Each of these cancels the curve that is being computed, and is saved.
        for (int midi = 24; midi <= 48; midi += 6) {
            document.editVisit({}, [midi](Visit& visit) { addRecordings(visit, {recordingAt(Key{midi}, 0)}); });
            QCoreApplication::processEvents();
        }
        QTRY_VERIFY_WITH_TIMEOUT(pitchesLeft(document.visit()).size() == 3 && curves.isSettled(), patience);
        devices.stopListeningAndWait();
        QVERIFY(store.flush());
        QVERIFY(projectIn(store.path()).visit().log == document.visit().log);
        QCOMPARE_GE(std::ssize(pitchesFound(document.visit())), 8);
    }
};

RAILSBACK_TEST(ThreadsTest)
#include "threads_test.moc"
