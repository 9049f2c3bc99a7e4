#include "core/dsp/sample_ring.h"
#include "core/import/sound_files.h"
#include "tests/benchmarks/benchmarks.h"
#include "tests/support/program.h"
#include "tests/support/sounds.h"
#include "ui/tune/strobe.h"
#include "ui/tune/tuning_ear.h"

#include <QElapsedTimer>
#include <QEventLoop>

#include <thread>

namespace railsback::benchmark {

namespace {

constexpr double speed = 12;
constexpr Seconds hour{3600};

double residentMegabytes() {
    return test::contentsOf("/proc/self/statm").split(' ').value(1).toDouble() * 4096 / (1 << 20);
}

} // namespace

/// The Tune workspace's ear and strobe, behind a ring like the microphone's that is filled faster than life.
void hourOfTuning(const QString& notes) {
    Sound played;
    for (const QString& file : listSoundFiles({notes}).paths) {
        test::mixInto(played, test::damped(test::load(file), Seconds{2.5}), played.duration(), 0.5F);
    }
    Strobe strobe;
    strobe.resize(680, 500);
    strobe.show();
    const auto orders = std::make_shared<TuningOrders>();
    orders->aims = equalAims(standardPitch);
    const auto show = [&](const Listener::Heard& heard) {
        const std::vector<LiveReading>& readings = heard.readings;
        if (readings.empty()) {
            return;
        }
        strobe.setKey(readings.back().key);
        strobe.addReadings(readings);
    };

    constexpr std::size_t block = 512;
    SampleRing ring(1 << 19);
    std::atomic<bool> ended = false;
    int dropped = 0;
    double warm = 0;
    std::jthread device([&] {
        QElapsedTimer clock;
        clock.start();
        for (std::size_t at = 0; static_cast<double>(at) < hour.value * played.rate.value; at += block) {
            const double due = static_cast<double>(at) / played.rate.value;
            QThread::usleep(std::max<qint64>(0, std::llround(due / speed * 1e6) - clock.nsecsElapsed() / 1000));
            dropped += ring.write(&played.samples[at % (played.samples.size() / block * block)], block) < block
                           ? 1
                           : 0;
            warm = warm == 0 && due > 600 ? residentMegabytes() : warm;
        }
        ended = true;
    });
    QEventLoop loop;
    Worker microphone(Worker::Pace::Live);
    microphone.enqueue([&](const Job& job) {
        TuningEar ear(orders, show);
        for (std::vector<float> samples; !ended; QThread::msleep(5)) {
            samples.resize(ring.size());
            ring.read(samples);
            ear.hear({{samples, played.rate}}, job);
        }
        job.post([&] { loop.quit(); });
    });
    loop.exec();
    device.join();
    report(QString("an hour of tuning at %1 times its speed, dropped").arg(speed), dropped, "blocks", 0);
    report("  memory gained since the tenth minute", residentMegabytes() - warm, "MB", 0);
}

} // namespace railsback::benchmark
