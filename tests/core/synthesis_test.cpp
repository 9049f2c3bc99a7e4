#include "core/synthesis/coupled_strings.h"
#include "tests/support/suite.h"

using namespace railsback;

class SynthesisTest : public QObject {
    Q_OBJECT

    static std::vector<Mode> pairOf(Cents apart, double impedanceRatio) {
        const std::array strings{UnisonString{apart / 2}, UnisonString{apart / -2}};
        return solveUnison(Hertz{440}, strings, impedanceRatio).bridge;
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

    void agreesWithIntegratingTheCircuit() {
        const std::array strings{UnisonString{Cents{-5}, 1}, UnisonString{Cents{0}, 0.8},
                                 UnisonString{Cents{4}, 0.9}};
        constexpr double ratio = 4e-3;
        std::vector<float> closedForm(4410);
        addModes(closedForm, Hertz{44100}, solveUnison(Hertz{440}, strings, ratio).bridge);

        constexpr int steps = 400;
        const double step = 2 * std::numbers::pi * 440 / 44100 / steps;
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
