#include "core/theory/hearing.h"
#include "core/tuning/chart.h"
#include "core/tuning/checks.h"
#include "core/tuning/guarded_entropy.h"
#include "core/tuning/interval_fit.h"
#include "core/tuning/line_spectrum.h"
#include "core/tuning/octave_curve.h"
#include "core/tuning/paper_entropy.h"
#include "core/tuning/settings.h"
#include "tests/support/sounds.h"
#include "tests/support/suite.h"

#include <numeric>

using namespace railsback;
using namespace railsback::test;

class TuningTest : public QObject {
    Q_OBJECT

    const Scale m_scale = completeScale(exactMeasurements(demo()));
    const Curve m_start = fitIntervals(m_scale, {}, AnnealingSettings{}.fixed);

private slots:
    void octaveCurvesMakeTheirPartialsMeet() {
        for (const int order : {2, 3}) {
            const Curve curve = octaveCurve(m_scale, intervals::octave.at(order), intervals::octave.at(order));
            const auto partial = [&](Key key, int n) {
                return StiffString{transposed(equalTempered(key), curve[key]), demo().inharmonicity(key)}
                    .partial(n);
            };
            for (const Key key : Compass{keys::A0, keys::C6 - 12}.keys()) {
                CHECK_NEAR(interval(partial(key, 2 * order), partial(key + 12, order)).value, 0, 0.02);
                CHECK_NEAR((curve[key + 1] - curve[key]).value, 0, 4); // the penalty holds the semitones even
            }
            QCOMPARE(curve[keys::A4].value, 0.0);
        }
    }

    void entropyIsThatOfTheSummedSpectrum() {
        LineSpectrum spectrum(m_scale, standardPitch);
        const double entropy = spectrum.entropy(m_start);
        const std::vector<double> bins = spectrum.summed().bins;
        const double total = std::accumulate(bins.begin(), bins.end(), 0.0);
        double expected = 0;
        for (const double power : bins) {
            expected -= power > 0 ? power / total * std::log(power / total) : 0;
        }
        CHECK_NEAR(entropy, expected, 1e-9);
    }

    void entropySlopesMatchDifferences() {
        LineSpectrum spectrum(m_scale, standardPitch);
        std::vector<double> offsets(88, 0.3);
        std::vector<double> slopes(88);
        const double before = spectrum.entropy(offsets, slopes);
        offsets[50] += 0.01;
        CHECK_NEAR((spectrum.entropy(offsets) - before) / 0.01 / slopes[50], 1, 0.02);
    }

    void annealingLowersTheEntropyAndStaysNearItsStart() {
        std::vector<double> progress;
        const Curve curve = minimiseEntropy(m_scale, m_start, {}, [&](const OptimiserStep& step) {
                                progress.push_back(step.progress);
                                return true;
                            }).value();
        LineSpectrum spectrum(m_scale, standardPitch);
        QCOMPARE_LT(spectrum.entropy(curve), spectrum.entropy(m_start) - 0.005);
        QCOMPARE_LT(spectrum.entropy(m_start), spectrum.entropy(Curve()));
        QCOMPARE_LT(distanceBetween(curve, m_start).value, 2.0);
        QCOMPARE(curve[keys::A4].value, 0.0);
        QVERIFY(std::ranges::is_sorted(progress) && progress.size() > 20 && progress.back() == 1);
    }

    void doesNotCompareAFewKeysWithAWholeTuning() {
        Pitches pitches = equalPitches(Compass{}, standardPitch);
        pitches[keys::C8].reset();
        QVERIFY(figuresOf(m_scale, pitches, standardPitch).isComparable);
        for (const Key key : Compass{keys::A0, keys::A1}.keys()) {
            pitches[key].reset();
        }
        QVERIFY(!figuresOf(m_scale, pitches, standardPitch).isComparable);
    }

    void canBeCancelled() {
        int steps = 0;
        QVERIFY(!minimiseEntropy(m_scale, m_start, {}, [&](const OptimiserStep&) { return ++steps < 3; }));
        QCOMPARE(steps, 3);
    }

    void keepsASpinetsBassWithinBounds() {
        const Scale spinet = completeScale(exactMeasurements(demo("spinet")));
        const Curve curve =
            minimiseEntropy(spinet, fitIntervals(spinet, {}, AnnealingSettings{}.fixed), {}).value();
        QVERIFY(curve[keys::A0] >= Cents{-45} && curve[keys::A0] < Cents{-30});
        // The bounds' pull must not leave a notch at the fixed key.
        CHECK_NEAR((curve[keys::A4 - 2] + curve[keys::A4 + 2]).value, 0, 0.5);
    }

    void theEntropyOfTwoLinesFallsByTwoBits() {
        CHECK_NEAR(twoLineEntropy(12), 4.094, 0.001);
        CHECK_NEAR(twoLineEntropy(20), 4.094, 0.001);
        CHECK_NEAR(twoLineEntropy(0), 2.094, 0.001);
        QVERIFY(twoLineEntropy(1) < twoLineEntropy(2) && twoLineEntropy(2) < twoLineEntropy(4));
    }

    void loudnessAndTheNoticeableDifferenceFollowThePaper() {
        CHECK_NEAR(loudnessOf(Decibels{40}), 1, 1e-12);
        CHECK_NEAR(loudnessOf(Decibels{60}), 4, 1e-12);
        CHECK_NEAR(loudnessOf(Decibels{20}), 0.1377, 1e-4);
        CHECK_NEAR(transposed(Hertz{100}, blurOfHearing(Hertz{100})).value, 101.5, 1e-9);
        CHECK_NEAR(transposed(Hertz{2000}, blurOfHearing(Hertz{2000})).value, 2006, 1e-9);
    }

    void thePapersProcedureBringsTwoLinesTogether() {
        // A4's second partial lies 4 cents above A5. No other key shares a bin with either.
        PerKey<paper::Levels> levels(Compass{keys::A4, keys::A4 + 12}, paper::Levels(paper::binCount));
        for (int i = -9; i <= 9; ++i) {
            levels[keys::A4][7755 + i] = levels[keys::A4 + 12][7751 + i] = static_cast<float>(10 - std::abs(i));
        }
        double entropy = INFINITY;
        const Curve curve =
            paper::minimiseEntropy(levels, 1, paper::Cooling::None, [&](const OptimiserStep& step) {
                return std::exchange(entropy, step.entropy) >= step.entropy;
            }).value();
        QCOMPARE(curve[keys::A4 + 12].value, 4.0);
        QCOMPARE(curve[keys::A4].value, 0.0);
    }

    void thePapersLevelsAreWeightedAndMovedToEqualTemperament() {
        Sound sound = sine(Hertz{100}, Seconds{20});
        mixInto(sound, sine(Hertz{1000}, Seconds{20}));
        const PerKey<paper::Intensities> spectra(Compass{keys::A4, keys::A4},
                                                 paper::intensitiesOf(sound.view(), Hertz{100}, Hertz{110}));
        const paper::Levels levels = paper::levelsOf(spectra)[keys::A4];
        const auto around = [&](double hertz) {
            const auto bin = levels.begin() + std::lround(1200 * std::log2(hertz / 10));
            return *std::max_element(bin - 1, bin + 2);
        };
        CHECK_NEAR(around(1100), 60, 0.01);
        CHECK_NEAR(around(110), 60 - 19.1, 2.5);
        QCOMPARE_LT(around(1000), 5.0F);
    }

    void listensToAnotherPartialWhereTheUsualOneIsWeak() {
        Measurements measured = exactMeasurements(demo());
        measured[Key{30}]->partials[5].level = Decibels{-45};
        const Chart chart = makeChart(completeScale(measured), m_start, {.a4 = Hertz{442}});
        QCOMPARE(chart.rows[Key{30}].partial, 5);
        QCOMPARE(chart.rows[Key{31}].partial, 6);
        const ChartRow& row = chart.rows[Key{31}];
        CHECK_NEAR(
            interval(StiffString{row.target, demo().inharmonicity(row.key)}.partial(6), row.partialTarget)
                .value,
            0, 1e-6);
    }
};

RAILSBACK_TEST(TuningTest)
#include "tuning_test.moc"
