#include "core/base/statistics.h"
#include "core/base/vector_maths.h"
#include "core/dsp/fft.h"
#include "core/dsp/random.h"
#include "core/dsp/sample_loops.h"
#include "core/dsp/spectrum.h"
#include "tests/support/suite.h"

#include <numeric>

using namespace railsback;

/// The fast loops, against the plain definitions of what they compute.
class SpectrumTest : public QObject {
    Q_OBJECT

    static std::vector<float> noiseOf(std::size_t count) {
        Random random(count);
        std::vector<float> samples(count);
        std::ranges::generate(samples, [&] { return static_cast<float>(random.uniform(-1, 1)); });
        return samples;
    }

    /// Around the widths of vectors and of the runs that the loops take at once.
    static void addLengths() {
        QTest::addColumn<std::size_t>("length");
        for (const std::size_t length : {1, 2, 7, 8, 31, 32, 33, 127, 128, 129, 1000}) {
            QTest::addRow("%d", static_cast<int>(length)) << length;
        }
    }

private slots:
    void transformsAsTheDefinitionSays_data() {
        QTest::addColumn<std::size_t>("size");
        for (const std::size_t size : {12, 16, 256, 384, 1536}) {
            QTest::addRow("%d", static_cast<int>(size)) << size;
        }
    }

    void transformsAsTheDefinitionSays() {
        QFETCH(std::size_t, size);
        const std::vector<float> samples = noiseOf(size);
        RealFft fft(size);
        std::ranges::copy(samples, fft.input().begin());
        std::vector<float> powers(size / 3);
        fft.transformToPowers(powers);
        const std::span<const std::complex<float>> bins = fft.transform();
        QCOMPARE(bins.size(), size / 2 + 1);
        for (std::size_t bin = 0; bin < bins.size(); ++bin) {
            std::complex<double> expected;
            for (std::size_t i = 0; i < size; ++i) {
                expected += std::polar(1.0, -turn * static_cast<double>(bin * i) / static_cast<double>(size)) *
                            static_cast<double>(samples[i]);
            }
            CHECK_NEAR(std::complex<double>(bins[bin]), expected, 1e-4);
            if (bin < powers.size()) {
                CHECK_NEAR(std::sqrt(powers[bin]), std::abs(expected), 1e-4);
            }
        }
    }

    void keepsALongHannWindowTrueToItsEnd() {
        const std::vector<float> window = hannWindow(400'001);
        for (std::size_t i = 0; i < window.size(); ++i) {
            const double phase = turn * (static_cast<double>(i) + 0.5) / static_cast<double>(window.size());
            CHECK_NEAR(window[i], 0.5 - 0.5 * std::cos(phase), 1e-6);
        }
    }

    void sumsAndFindsExtremes_data() { addLengths(); }

    void sumsAndFindsExtremes() {
        QFETCH(std::size_t, length);
        for (const float offset : {-2.0F, 0.0F, 2.0F}) {
            std::vector<float> samples = noiseOf(length);
            std::ranges::for_each(samples, [&](float& sample) { sample += offset; });
            CHECK_NEAR(sumOf(samples), std::accumulate(samples.begin(), samples.end(), 0.0), 0.01);
            CHECK_NEAR(sumOfSquares(samples),
                       std::inner_product(samples.begin(), samples.end(), samples.begin(), 0.0), 0.01);
            QCOMPARE(extremesOf(samples).lowest, std::ranges::min(samples));
            QCOMPARE(extremesOf(samples).highest, std::ranges::max(samples));
        }
    }

    void findsTheMedianAlsoAmongEqualPowers_data() { addLengths(); }

    void findsTheMedianAlsoAmongEqualPowers() {
        QFETCH(std::size_t, length);
        for (const float steps : {1.0F, 3.0F, 1e6F}) {
            std::vector<float> powers = noiseOf(length);
            std::ranges::for_each(powers, [&](float& power) { power = std::round(square(power) * steps); });
            std::vector<float> sorted = powers;
            std::ranges::sort(sorted);
            QCOMPARE(medianPower(powers), sorted[length / 2]);
            QCOMPARE(highestPower(powers), sorted.back());
        }
    }

    void noticesOneBadSampleAnywhere_data() { addLengths(); }

    void noticesOneBadSampleAnywhere() {
        QFETCH(std::size_t, length);
        std::vector<float> samples = noiseOf(length);
        QVERIFY(areAllWithin(samples, 2));
        for (float& sample : samples) {
            for (const float bad : {NAN, INFINITY, -3.0F}) {
                const float good = std::exchange(sample, bad);
                QVERIFY(!areAllWithin(samples, 2));
                sample = good;
            }
        }
    }

    void takesLogarithmsAndPowersAsTheLibraryDoes() {
        Random random(1);
        for (const double widest : {0.001, 1.0, 30.0, 700.0}) {
            for (int i = 0; i < 2000; ++i) {
                const double power = random.uniform(-widest, widest);
                const double value = std::exp(power);
                CHECK_NEAR(exponentialOf(power) / value, 1, 1e-14);
                CHECK_NEAR(logarithmOf(value), std::log(value), 1e-15 * widest);
            }
        }
        QCOMPARE(exponentialOf(-1e9), exponentialOf(-700));
        QCOMPARE(exponentialOf(1e9), exponentialOf(700));
    }

    void findsTheSmallestStepThatIsNotZero() {
        QCOMPARE(smallestStepIn(std::vector{0.0F, 0.5F, 0.5F, 0.375F, -0.25F}), 0.125F);
        QCOMPARE(smallestStepIn(std::vector(40, 0.25F)), 1.0F);
    }
};

RAILSBACK_TEST(SpectrumTest)
#include "spectrum_test.moc"
