#include "core/base/statistics.h"
#include "core/dsp/random.h"
#include "core/import/import.h"
#include "core/visit/optimise.h"
#include "core/visit/targets.h"
#include "tests/support/pianos.h"
#include "tests/support/suite.h"

#include <numeric>

using namespace railsback;
using namespace railsback::test;

/// Hinrichsen's central claim: that an entropy tuning's ups and downs from key to key follow an aural tuner's.
class FluctuationsTest : public QObject {
    Q_OBJECT

    using Values = std::vector<double>;

    static constexpr int seeds = 6;
    static constexpr int shuffles = 1000;

    struct Finding {
        /// Over the seeds.
        double mean = 0;
        double least = 0;
        double most = 0;
        /// The mean that is exceeded one time in twenty when the tuner's keys are shuffled.
        double byChance = 0;
    };

    /// What is left of each value after a straight line through its neighbours, with Gaussian weights.
    static Values fluctuationsOf(const QList<int>& keys, const std::function<double(int)>& centsOf) {
        constexpr double widthInSemitones = 3;
        Values cents;
        std::ranges::transform(keys, std::back_inserter(cents), centsOf);
        Values left;
        for (qsizetype i = 0; i < keys.size(); ++i) {
            std::array<double, 3> moments{};
            std::array<double, 2> sums{};
            for (qsizetype j = 0; j < keys.size(); ++j) {
                const double distance = keys[j] - keys[i];
                const double weight = std::exp(-0.5 * square(distance / widthInSemitones));
                moments = {moments[0] + weight, moments[1] + weight * distance,
                           moments[2] + weight * square(distance)};
                sums = {sums[0] + weight * cents[j], sums[1] + weight * distance * cents[j]};
            }
            left.push_back(cents[i] - (moments[2] * sums[0] - moments[1] * sums[1]) /
                                          (moments[0] * moments[2] - square(moments[1])));
        }
        return left;
    }

    static double meanOf(const Values& values) {
        return std::reduce(values.begin(), values.end()) / static_cast<double>(values.size());
    }

    static double correlation(const Values& a, const Values& b) {
        const auto covariance = [](const Values& x, const Values& y) {
            return std::inner_product(x.begin(), x.end(), y.begin(), 0.0) / static_cast<double>(x.size()) -
                   meanOf(x) * meanOf(y);
        };
        return covariance(a, b) / std::sqrt(covariance(a, a) * covariance(b, b));
    }

    static Finding compare(Values tuner, const std::vector<Values>& runs) {
        const auto correlations = [&] {
            Values all;
            std::ranges::transform(runs, std::back_inserter(all),
                                   [&](const Values& each) { return correlation(tuner, each); });
            return all;
        };
        const Values found = correlations();
        Random random(1);
        Values shuffled;
        for (int shuffle = 0; shuffle < shuffles; ++shuffle) {
            for (auto i = static_cast<int>(tuner.size()) - 1; i > 0; --i) {
                std::swap(tuner[i], tuner[random.below(i + 1)]);
            }
            shuffled.push_back(meanOf(correlations()));
        }
        return {meanOf(found), quantile(found, 0), quantile(found, 1), quantile(shuffled, 0.95)};
    }

    static Values tunersFluctuations(const QString& piano, const QList<int>& keys) {
        const QMap<int, ReferenceKey> reference = referenceOf(piano);
        return fluctuationsOf(keys, [&](int midi) {
            return interval(equalTempered(Key{midi}), reference[midi].string.firstPartial).value;
        });
    }

    /// One for each seed.
    static std::vector<Curve> curvesOf(const QString& piano, const Method& method) {
        const Visit visit{.recordings =
                              importRecordings({folderOf(piano)}, {}, [](double) { return true; }).recordings};
        const Scale scale = railsback::scaleOf({}, visit);
        const EntropyMethod entropy(scale, {.method = method},
                                    method.kind == Method::Kind::PaperEntropy
                                        ? paperSpectra(scale, visit, standardPitch).value()
                                        : PerKey<paper::Intensities>());
        std::vector<Curve> curves;
        for (int seed = 1; seed <= seeds; ++seed) {
            curves.push_back(entropy.run(seed).value());
        }
        return curves;
    }

    static Finding findingFor(const QString& piano, const std::vector<Curve>& curves, int highest) {
        QList<int> keys = referenceOf(piano).keys();
        keys.removeIf([=](int midi) { return midi > highest; });
        std::vector<Values> runs;
        runs.reserve(curves.size());
        for (const Curve& curve : curves) {
            runs.push_back(fluctuationsOf(keys, [&](int midi) { return curve[Key{midi}].value; }));
        }
        const Finding found = compare(tunersFluctuations(piano, keys), runs);
        qInfo("up to %d: %.2f (seeds %.2f to %.2f); shuffled %.2f", highest, found.mean, found.least,
              found.most, found.byChance);
        return found;
    }

private slots:
    /// A method that did follow the tuner, under twice as much noise of its own and on another stretch.
    void theComparisonWouldShowIt() {
        const QMap<int, ReferenceKey> reference = referenceOf("demo-grand");
        const Values tuner = tunersFluctuations("demo-grand", reference.keys());
        Random random(2);
        std::vector<Values> runs(seeds);
        for (Values& each : runs) {
            each = fluctuationsOf(reference.keys(), [&](int midi) {
                return interval(equalTempered(Key{midi}), reference[midi].string.firstPartial).value +
                       2 * rootMeanSquare(tuner) * random.normal() + 0.5 * midi;
            });
        }
        const Finding found = compare(tuner, runs);
        CHECK_NEAR(found.mean, 1 / std::sqrt(5), 0.12);
        QCOMPARE_GT(found.mean, 2 * found.byChance);
    }

    void neitherMethodClearlyFollowsTheTunerUpToC6_data() {
        QTest::addColumn<QString>("piano");
        QTest::addColumn<QString>("method");
        // The upright is far out of tune, so it shows what comes out where there is no tuner to follow.
        for (const char* piano : {"steinway-b", "steinway-b-take2", "c3-loud", "upright"}) {
            for (const char* method : {"entropy-2012", "entropy"}) {
                QTest::addRow("%s, %s", piano, method) << piano << method;
            }
        }
    }

    void neitherMethodClearlyFollowsTheTunerUpToC6() {
        FETCH_PIANO()
        QFETCH(QString, method);
        const std::vector<Curve> curves = curvesOf(piano, Method::named(method.toStdString()).value());
        // As the manual says: it accounts for under a tenth of the tuner's variance.
        QCOMPARE_LT(findingFor(piano, curves, keys::C6.midi).mean, std::sqrt(0.1));
        const Finding whole = findingFor(piano, curves, keys::C8.midi);
        if (piano == "steinway-b" && method == "entropy-2012") {
            QCOMPARE_GT(whole.mean, whole.byChance);
        }
    }
};

RAILSBACK_TEST(FluctuationsTest)
#include "fluctuations_test.moc"
