#include "core/dsp/constant_q.h"
#include "core/dsp/sample_ring.h"
#include "core/theory/key.h"
#include "tests/support/sounds.h"
#include "tests/support/suite.h"

using namespace railsback;
using namespace railsback::test;

class ConstantQTest : public QObject {
    Q_OBJECT

private slots:
    void hasTheWindowsOfBrownsTableII() {
        const QList<int> table{6231, 5239, 4406, 3705, 3115, 2619, 2203, 1852, 1557, 1309, 1101, 926, 778,
                               1308, 1100, 926,  778,  654,  550,  462,  388,  326,  274,  230,  194, 162};
        const ConstantQ transform(Hertz{32000}, equalTempered(Key{53}), 156);
        for (int row = 0; row < table.size(); ++row) {
            // The paper rounds down before it doubles.
            CHECK_NEAR(transform.windowLength(6 * row), table[row], 2);
        }
        QCOMPARE(transform.cycles(75), 34);
        QCOMPARE(transform.cycles(76), 68);
        CHECK_NEAR(transform.frequency(76).value, 1568, 0.1);
    }

    void agreesWithTheDirectSum() {
        Sound sound = synthesise(demo().recipe(Key{31}));
        mixInto(sound, synthesise(demo().recipe(Key{93})), Seconds{1.3});
        const std::span<const float> samples = sound.view().part(Seconds{0}, Seconds{1.5}).samples;
        ConstantQ transform(sound.rate, Hertz{27.5}, 204);
        const std::vector<float> fast = transform.magnitudes(samples);
        for (int bin = 0; bin < transform.size(); ++bin) {
            const int length = transform.windowLength(bin);
            std::complex<double> sum;
            for (int n = 0; n < length; ++n) {
                const double phase = turn * n / length;
                sum += std::polar(1.0, -phase * transform.cycles(bin)) *
                       (25.0 / 46 - 21.0 / 46 * std::cos(phase)) * double{samples.last(length)[n]};
            }
            CHECK_NEAR(fast[bin], std::abs(sum) / length, 0.004 * std::ranges::max(fast));
        }
    }

    void showsOnePatternForG3G4AndG5() {
        ConstantQ transform(Hertz{44100}, equalTempered(Key{53}), 156);
        for (const int octave : {0, 1, 2}) {
            Sound sound;
            for (int n = 1; n <= 6; ++n) {
                mixInto(sound, sine(equalTempered(Key{55 + 12 * octave}) * n, Seconds{0.3}));
            }
            const std::vector<float> magnitudes = transform.magnitudes(sound.samples);
            QList<int> pattern;
            for (int bin = 1; bin < 155; ++bin) {
                if (magnitudes[bin] > std::max({0.02F, magnitudes[bin - 1], magnitudes[bin + 1]})) {
                    pattern << bin - 4 - 24 * octave;
                }
            }
            QCOMPARE(pattern, (QList{0, 24, 38, 48, 56, 62}));
        }
    }

    void theRingKeepsOrderAndRefusesWhatDoesNotFit() {
        SampleRing ring(4);
        const std::array stereo{1.F, -1.F, 2.F, -2.F, 3.F, -3.F};
        std::array<float, 4> out{};
        QCOMPARE(ring.write(stereo.data(), 3, 2), 3);
        QCOMPARE(ring.read(std::span(out).first(2)), 2);
        QCOMPARE(ring.write(stereo.data(), 6), 3);
        QCOMPARE(ring.read(out), 4);
        QCOMPARE(out, (std::array{3.F, 1.F, -1.F, 2.F}));
    }
};

RAILSBACK_TEST(ConstantQTest)
#include "constant_q_test.moc"
