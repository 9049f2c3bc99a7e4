#include "core/synthesis/coupled_strings.h"
#include "tests/support/suite.h"

using namespace railsback;

class SynthesisTest : public QObject {
    Q_OBJECT

    static std::vector<Mode> pairOf(Cents apart, double impedanceRatio) {
        const std::array strings{UnisonString{apart / 2}, UnisonString{apart / -2}};
        return solveUnison(Hertz{440}, strings, impedanceRatio).bridge;
    }

    static int dipsIn(const std::vector<Mode>& modes, Seconds length) {
        const auto level = [&](int step) { return levelAt(modes, length * step / 4000); };
        int dips = 0;
        for (int step = 1; step < 4000; ++step) {
            dips += level(step) < level(step - 1) && level(step) < level(step + 1) ? 1 : 0;
        }
        return dips;
    }

private slots:
    void beatsOrDecaysTwiceOnEitherSideOfNakamurasBoundary() {
        for (const auto& [cents, boundary] : {std::pair{5.0, 1 / 346.0}, {10.0, 1 / 173.0}}) {
            const std::vector<Mode> loose = pairOf(Cents{cents}, 0.97 * boundary);
            QCOMPARE_GT(abs(loose[0].frequency() - loose[1].frequency()).value, 0.25);
            CHECK_NEAR(loose[0].decayRate() / loose[1].decayRate(), 1, 0.05);
            const std::vector<Mode> close = pairOf(Cents{cents}, 1.03 * boundary);
            QCOMPARE_LT(abs(close[0].frequency() - close[1].frequency()).value, 0.05);
            QCOMPARE_GT(std::abs(std::log(close[0].decayRate() / close[1].decayRate())), 0.4);
        }
    }

    void hasTheBoundaryOfThePaper() {
        CHECK_NEAR(1 / couplingBoundary(Cents{5}), 346, 0.5);
        CHECK_NEAR(1 / couplingBoundary(Cents{10}), 173, 0.5);
    }

    void beatsInFig4() {
        // The paper's eq. 13, to first order.
        const std::vector<Mode> modes = pairOf(Cents{5.83e-3 * centsPerNeper}, 2e-3);
        const double beat = abs(modes[0].frequency() - modes[1].frequency()).value;
        qInfo("beat %.3f Hz, decays %.2f and %.2f a second", beat, modes[0].decayRate(), modes[1].decayRate());
        CHECK_NEAR(beat / (440 * std::sqrt(5.83e-3 * 5.83e-3 - 2e-3 * 2e-3)), 1, 0.001);
        for (const Mode& mode : modes) {
            CHECK_NEAR(mode.decayRate() / (turn * 440 * 2e-3 / 2), 1, 0.01);
        }
        QCOMPARE(dipsIn(modes, Seconds{4 / beat}), 4);
    }

    void decaysTwiceInFig5() {
        const std::vector<Mode> modes = pairOf(Cents{2.9e-3 * centsPerNeper}, 20e-3);
        const auto [slow, fast] = std::ranges::minmax(modes, std::less{}, &Mode::decayRate);
        qInfo("decays %.2f and %.3f a second", fast.decayRate(), slow.decayRate());
        const double k = std::sqrt(1 - std::pow(2.9e-3 / 20e-3, 2));
        CHECK_NEAR(fast.decayRate() / (turn * 440 * 20e-3 / 2 * (1 + k)), 1, 0.01);
        CHECK_NEAR(slow.decayRate() / (turn * 440 * 20e-3 / 2 * (1 - k)), 1, 0.01);
        CHECK_NEAR(std::abs(slow.amplitude) / std::abs(fast.amplitude) / ((1 - k) / (1 + k)), 1, 0.05);
        QCOMPARE(dipsIn(modes, Seconds{4}), 1);
    }

    void theStringWithTheSofterBlowFallsFasterAtFirst() {
        const std::array strings{UnisonString{Cents{-2.5}, 1}, UnisonString{Cents{2.5}, 0.8}};
        const UnisonMotion motion = solveUnison(Hertz{440}, strings, 1 / 100.0);
        const auto fallOf = [](const std::vector<Mode>& modes) {
            return (levelAt(modes, Seconds{0}) - levelAt(modes, Seconds{0.04})).value;
        };
        qInfo("in 40 ms the strings fall by %.1f and %.1f dB", fallOf(motion.strings[0]),
              fallOf(motion.strings[1]));
        QCOMPARE_GT(fallOf(motion.strings[1]), fallOf(motion.strings[0]) + 1);
        QCOMPARE_LT(fallOf(motion.strings[1]), 1.5 * fallOf(motion.strings[0]));
    }

    void threeStringsBeatInTheirAftersound() {
        const std::array strings{UnisonString{Cents{-5}}, UnisonString{}, UnisonString{Cents{5}}};
        const UnisonMotion motion = solveUnison(Hertz{440}, strings, 1 / 100.0);
        QCOMPARE_GE(dipsIn(motion.bridge, Seconds{3}), 4);
        QCOMPARE(dipsIn(pairOf(Cents{10}, 1 / 100.0), Seconds{3}), 1);
    }

    void agreesWithIntegratingTheCircuit() {
        const std::array strings{UnisonString{Cents{-5}, 1}, UnisonString{Cents{0}, 0.8},
                                 UnisonString{Cents{4}, 0.9}};
        constexpr double ratio = 4e-3;
        std::vector<float> closedForm(4410);
        addModes(closedForm, Hertz{44100}, solveUnison(Hertz{440}, strings, ratio).bridge);

        constexpr int steps = 400;
        const double step = turn * 440 / 44100 / steps;
        std::array<double, 3> current{};
        std::array voltage{-1.0, -0.8, -0.9};
        for (const float expected : closedForm) {
            CHECK_NEAR(current[0] + current[1] + current[2], expected, 2e-3);
            for (int i = 0; i < steps; ++i) {
                const double bridge = ratio * (current[0] + current[1] + current[2]);
                for (std::size_t s = 0; s < 3; ++s) {
                    current[s] -= step * (bridge + voltage[s]) * frequencyRatio(strings[s].offset * 2);
                    voltage[s] += step * current[s];
                }
            }
        }
    }
};

RAILSBACK_TEST(SynthesisTest)
#include "synthesis_test.moc"
