#include "core/synthesis/demo_piano.h"
#include "tests/benchmarks/benchmarks.h"
#include "ui/style/theme.h"
#include "ui/tune/strobe.h"
#include "ui/tune/tuning_ear.h"

#include <QElapsedTimer>
#include <QEventLoop>

#include <ctime>

namespace railsback::benchmark {

/// The Tune workspace's ear and display, fed in real time as a microphone would feed them.
void liveDisplay(const QString& /*notes*/) {
    Sound played{.rate = Hertz{48000}};
    for (const int midi : {21, 33, 45, 57, 69}) {
        NoteRecipe recipe = DemoPiano::named("upright")->recipe(Key{midi});
        recipe.rate = played.rate;
        recipe.length = Seconds{2};
        std::ranges::copy(synthesise(recipe).samples, std::back_inserter(played.samples));
    }
    applyTheme(Theme::Dark);
    Strobe strobe;
    strobe.resize(680, 500);
    strobe.show();
    QElapsedTimer clock;
    Seconds live;
    const auto show = [&](const std::vector<LiveReading>& readings) {
        if (readings.back().hasFigure()) {
            strobe.setKey(readings.back().key);
            live += liveHop * static_cast<double>(readings.size());
        }
        strobe.addReadings(readings);
    };
    const auto orders = std::make_shared<TuningOrders>();
    orders->aims = equalAims(standardPitch);

    QEventLoop loop;
    Worker microphone(Worker::Pace::Live);
    const std::clock_t before = std::clock();
    clock.start();
    microphone.enqueue([&](const Job& job) {
        TuningEar ear(orders, {show, [](const Take&) {}});
        const Seconds block = Seconds{512 / played.rate.value};
        for (Seconds at; at < played.duration(); at += block) {
            QThread::usleep(std::max<qint64>(0, std::llround(at.value * 1e6) - clock.nsecsElapsed() / 1000));
            ear.hear({played.view().part(at, block)}, job);
        }
        job.post([&] { loop.quit(); });
    });
    loop.exec();
    report("strobe, while a note is read", strobe.framesDrawn() / live.value, "frames/s", 60);
    report("tracker, recorder and strobe",
           static_cast<double>(std::clock() - before) / CLOCKS_PER_SEC / played.duration().value, "cores",
           0.25);
}

} // namespace railsback::benchmark
