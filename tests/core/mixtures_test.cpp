#include "core/dsp/random.h"
#include "core/dsp/resample.h"
#include "core/visit/listener.h"
#include "tests/support/pianos.h"
#include "tests/support/playing.h"
#include "tests/support/program.h"
#include "tests/support/rooms.h"
#include "tests/support/sounds.h"
#include "tests/support/suite.h"

#include <QDir>

using namespace railsback;
using namespace railsback::test;

/// The listener on notes and noises that are thrown together at random. It finds most under the sanitizers.
class MixturesTest : public QObject {
    Q_OBJECT

    /// Beyond the furthest that a key is taken from its aim, and pulled.
    static constexpr Cents furthestFigure{700};

    template <typename List>
    static auto oneOf(const List& list, Random& random) {
        return list[random.below(static_cast<int>(list.size()))];
    }

    static Sound randomNote(Random& random, Key key, bool real) {
        const QStringList pianos{"steinway-b", "upright", "home-upright"};
        const QString path = real ? noteFileOf(oneOf(pianos, random), key.midi) : QString();
        Sound note = fromTheBlow(QFileInfo::exists(path) ? load(path) : synthesise(demo().recipe(key)));
        if (random.uniform() < 0.3) {
            note = pulled(note, Cents{random.uniform(-150, 150)}, Seconds{random.uniform(0, 1)},
                          Seconds{random.uniform(0.05, 2)});
        }
        return random.uniform() < 0.6 ? damped(note, Seconds{random.uniform(0.05, 3.5)}) : note;
    }

    static Sound randomNoise(Random& random, bool real) {
        if (real && random.uniform() < 0.6) {
            const QDir folder(shared("noises"));
            const Sound whole = load(folder.filePath(oneOf(folder.entryList({"*.flac"}), random)));
            return resampled(whole.view().part(whole.duration() * random.uniform(0, 0.5), Seconds{3}),
                             Sound{}.rate);
        }
        const Seconds length{random.uniform(0.1, 3)};
        switch (random.below(4)) {
        case 0:
            return knock(random.below(1000));
        case 1:
            return speech(Hertz{random.uniform(90, 250)}, length, random.below(1000));
        case 2:
            return sine(Hertz{25 * std::exp2(random.uniform(0, 8))}, length);
        default:
            return noise(length, Decibels{-20}, random.below(1000));
        }
    }

    static Sound mixture(Random& random, bool real) {
        Sound sound = noise(Seconds{16}, Decibels{random.uniform(-130, -40)}, random.below(1000));
        Key key{21 + random.below(88)};
        for (Seconds time{random.uniform(0, 1)}; time < Seconds{14};
             time += Seconds{0.02 * std::pow(250, random.uniform())}) {
            // Half of the new keys are in the low bass, whose partials are the hardest to keep apart.
            key = random.uniform() < 0.5 ? key : Key{21 + random.below(random.uniform() < 0.5 ? 15 : 88)};
            mixInto(sound, random.uniform() < 0.6 ? randomNote(random, key, real) : randomNoise(random, real),
                    time, static_cast<float>(amplitudeOf(Decibels{random.uniform(-40, 12)})));
        }
        std::ranges::for_each(sound.samples, [](float& each) { each = std::clamp(each, -1.0F, 1.0F); });
        return resampled(sound.view(), Hertz{oneOf(std::array{8e3, 16e3, 44.1e3, 48e3, 96e3}, random)});
    }

    /// Returns how many readings had a figure.
    static int listenTo(const Sound& sound, Random& random) {
        Listener listener(sound.rate, equalAims(standardPitch));
        listener.tracker().setOptions(
            {static_cast<Steadiness>(random.below(3)),
             random.uniform() < 0.2 ? std::optional(1 + random.below(highestBand)) : std::nullopt});
        int figures = 0;
        for (std::span<const float> rest = sound.samples; !rest.empty();) {
            const auto block = rest.first(std::min<std::size_t>(rest.size(), 1 + random.below(8000)));
            rest = rest.subspan(block.size());
            for (const LiveReading& reading :
                 listener.feed({{block, sound.rate}, random.uniform() < 0.003}).readings) {
                figures += reading.hasFigure() ? 1 : 0;
                if (reading.hasFigure() &&
                    !(abs(reading.offset) < furthestFigure && std::isfinite(reading.mainBand.turns))) {
                    QTest::qFail(qPrintable(QString("The figure is %1 cents at %2 s")
                                                .arg(reading.offset.value)
                                                .arg(reading.time.value)),
                                 __FILE__, __LINE__);
                    return figures;
                }
            }
        }
        return figures;
    }

private slots:
    /// A0 has died away when a noise reaches a few of its partials.
    void aNoiseAfterANoteDoesNotCarryItsPitchAway() {
        REQUIRE_SHARED();
        const Sound sound = load(shared("faults/crash.flac"));
        const std::vector<LiveReading> readings =
            Tracker(sound.rate, equalAims(standardPitch)).feed(sound.samples);
        QCOMPARE(readingAt(readings, Seconds{8.19}).key, keys::A0);
        CHECK_NEAR(readingAt(readings, Seconds{8.19}).offset.value,
                   readingAt(readings, Seconds{3}).offset.value, 1);
        CHECK_NEAR(readings.back().time.value, sound.duration().value, 0.011);
    }

    void everyFigureIsAPitch_data() {
        QTest::addColumn<bool>("real");
        QTest::newRow("synthetic") << false;
        QTest::newRow("recorded") << true;
    }

    void everyFigureIsAPitch() {
        QFETCH(bool, real);
        if (real) {
            REQUIRE_SHARED();
        }
        int figures = 0;
        for (const std::uint64_t seed : seeds(6)) {
            Random random(seed);
            figures += listenTo(mixture(random, real), random);
            QVERIFY2(!QTest::currentTestFailed(), qPrintable(QString("seed %1").arg(seed)));
        }
        QCOMPARE_GT(figures, 0);
    }
};

RAILSBACK_TEST(MixturesTest)
#include "mixtures_test.moc"
