#include "core/synthesis/demo_piano.h"
#include "tests/benchmarks/benchmarks.h"
#include "tests/support/sounds.h"
#include "ui/style/theme.h"
#include "ui/tune/strobe.h"
#include "ui/tune/tuning_ear.h"

#include <QElapsedTimer>
#include <QEventLoop>

#include <ctime>

namespace railsback::benchmark {

namespace {

/// Quick blows, long notes and an octave check, from the bass to the top.
Sound tunersPlaying(Hertz rate) {
    const auto noteOf = [&](Key key) {
        NoteRecipe recipe = DemoPiano::named("upright")->recipe(key);
        recipe.rate = rate;
        recipe.lead = {};
        return synthesise(recipe);
    };
    Sound played{.rate = rate};
    Seconds time;
    for (const Key key : {keys::A0, Key{45}, keys::A4, Key{93}}) {
        for (const Seconds gap : {Seconds{0.3}, Seconds{0.3}, Seconds{0.5}, Seconds{0.5}, Seconds{2}}) {
            test::mixInto(played, test::damped(noteOf(key), gap - Seconds{0.06}),
                          std::exchange(time, time + gap));
        }
    }
    test::mixInto(played, test::damped(noteOf(Key{53}), Seconds{1.5}), time, 0.5F);
    test::mixInto(played, test::damped(noteOf(Key{65}), Seconds{1.5}), time, 0.5F);
    return played;
}

/// The Tune workspace's ear and display, fed in real time as a microphone would feed them.
void displayAt(QSize size) {
    const Sound played = tunersPlaying(Hertz{48000});
    applyTheme(Theme::Dark);
    Strobe strobe;
    strobe.resize(size);
    strobe.show();
    QElapsedTimer clock;
    Seconds live;
    const auto show = [&](const Listener::Heard& heard) {
        const std::vector<LiveReading>& readings = heard.readings;
        if (readings.empty()) {
            return;
        }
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
        TuningEar ear(orders, show);
        const Seconds block = Seconds{512 / played.rate.value};
        for (Seconds at; at < played.duration(); at += block) {
            QThread::usleep(std::max<qint64>(0, std::llround(at.value * 1e6) - clock.nsecsElapsed() / 1000));
            ear.hear({played.view().part(at, block)}, job);
        }
        job.post([&] { loop.quit(); });
    });
    loop.exec();
    report(QString("strobe of %1 by %2, while a note is read").arg(size.width()).arg(size.height()),
           strobe.framesDrawn() / live.value, "frames/s", 60);
    report("  listener and strobe",
           static_cast<double>(std::clock() - before) / CLOCKS_PER_SEC / played.duration().value, "cores", 0.2);
}

} // namespace

void liveDisplay(const QString& /*notes*/) {
    displayAt({680, 500});
    displayAt({1580, 940});
}

} // namespace railsback::benchmark
