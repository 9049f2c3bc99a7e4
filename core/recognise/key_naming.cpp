#include "core/recognise/key_naming.h"

#include "core/base/statistics.h"

#include <array>
#include <complex>
#include <numeric>

namespace railsback {

namespace {

/// Each note is tried on its nearest key and on both neighbours.
constexpr int choices = 3;
/// The piano's pitch is tried this many semitones either way.
constexpr int mostShift = 2;

/// How far keys scatter about the piano's pitch, in semitones. The scatter is least within `keysOfTheMiddle` of
/// E4, and grows from there to the ends.
constexpr double scatterInTheMiddle = 0.22;
constexpr double moreScatterAtTheEnds = 0.25;
constexpr double middleKey = 64;
constexpr double keysOfTheMiddle = 24;
constexpr double keysToTheEnds = 44;

double usualScatter(double position) {
    return scatterInTheMiddle +
           moreScatterAtTheEnds * ramp(std::abs(position - middleKey), keysOfTheMiddle, keysToTheEnds);
}

/// A Cauchy loss, which is quadratic near zero and then grows ever more slowly: a few slipped strings must not
/// rename a whole piano.
double costOf(double deviations) {
    return 2 * std::log1p(square(deviations) / 2);
}

/// The piano's pitch within a semitone: the circular mean of its notes' fractions.
double fractionalPitch(const std::vector<double>& positions) {
    std::complex<double> sum;
    for (const double position : positions) {
        sum += std::polar(1 / square(usualScatter(position)), turn * position);
    }
    return std::arg(sum) / turn;
}

struct Path {
    double cost = 0;
    std::vector<Key> keys;
};

/// The Viterbi algorithm. Ascending notes take ascending keys, and two notes share a key for free only if they
/// have the same pitch.
Path cheapestPath(const std::vector<double>& ascending, double pitch, Compass compass,
                  const NamingCosts& costs) {
    std::vector<Path> paths(1);
    for (std::size_t i = 0; i < ascending.size(); ++i) {
        const double position = ascending[i] - pitch;
        std::vector<Path> longer;
        for (int choice = 0; choice < choices; ++choice) {
            const Key key{static_cast<int>(std::lround(position)) + choice - 1};
            const auto costAfter = [&](const Path& path) {
                if (path.keys.empty()) {
                    return 0.0;
                }
                const int step = key - path.keys.back();
                const double gap = ascending[i] - ascending[i - 1];
                const double unevenness = step <= costs.nearKeys ? costOf((gap - step) / costs.gapScatter) : 0;
                return path.cost + (step < 0 ? INFINITY : unevenness) +
                       (step == 0 ? costs.sharedKeyCost * ramp(gap, costs.samePitch, costs.otherPitch) : 0);
            };
            const Path& best = *std::ranges::min_element(paths, std::less{}, costAfter);
            Path path{costAfter(best), best.keys};
            path.cost += costOf((position - key.midi) / usualScatter(position)) +
                         (compass.contains(key) ? 0 : costs.outsideCost);
            path.keys.push_back(key);
            longer.push_back(std::move(path));
        }
        paths = std::move(longer);
    }
    return *std::ranges::min_element(paths, std::less{}, &Path::cost);
}

} // namespace

KeyNaming nameKeys(std::span<const Hertz> pitches, Compass compass, std::optional<Cents> expected,
                   Hertz concertPitch, const NamingCosts& costs) {
    std::vector<std::size_t> order(pitches.size());
    std::iota(order.begin(), order.end(), std::size_t{0});
    std::ranges::stable_sort(order, std::less{}, [&](std::size_t i) { return pitches[i]; });
    std::vector<double> ascending;
    for (const std::size_t i : order) {
        const double position = midiPosition(pitches[i]);
        ascending.push_back(position - typical::stretch(position).value / 100);
    }

    const Cents wanted = interval(standardPitch, concertPitch);
    const double likeliest =
        expected.value_or(std::min(wanted, std::max(wanted, Cents{}) - costs.usualSinking)).value / 100;
    const double costPerSemitone = expected ? costs.costFromKnownPitch : costs.costFromLikelyPitch;
    const double fraction = fractionalPitch(ascending);
    const double nearest = fraction + std::round(likeliest - fraction);
    std::vector<std::pair<Path, double>> tries;
    for (int shift = -mostShift; shift <= mostShift; ++shift) {
        Path path = cheapestPath(ascending, nearest + shift, compass, costs);
        path.cost += costPerSemitone * std::abs(nearest + shift - likeliest);
        tries.emplace_back(std::move(path), nearest + shift);
    }
    std::ranges::stable_sort(tries, std::less{}, [](const auto& each) { return each.first.cost; });

    // A piano at A415 sounds like one at A440 played a key lower. Only the keyboard's top end tells them apart.
    const auto fitOf = [&](const auto& each) {
        return each.first.cost - costPerSemitone * std::abs(each.second - likeliest);
    };
    const auto lower = std::ranges::find_if(
        tries, [&](const auto& each) { return std::lround(each.second - tries[0].second) == -1; });
    const bool mayBeFlat = lower != tries.end() && fitOf(*lower) - fitOf(tries[0]) < costs.closeFit;
    KeyNaming naming{.keys = std::vector<Key>(pitches.size()),
                     .pianoPitch = Cents{100 * tries[0].second},
                     .ambiguous = !pitches.empty() &&
                                  (tries[1].first.cost - tries[0].first.cost < costs.closeCall || mayBeFlat)};
    for (std::size_t i = 0; i < order.size(); ++i) {
        naming.keys[order[i]] = tries[0].first.keys[i];
    }
    return naming;
}

} // namespace railsback
