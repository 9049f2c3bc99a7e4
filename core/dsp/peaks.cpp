#include "core/dsp/peaks.h"

#include "core/base/statistics.h"
#include "core/base/vectorised.h"

#include <array>

namespace railsback {

namespace {

bool isSummit(const Spectrum& spectrum, int bin) {
    return spectrum.power[bin] > spectrum.power[bin - 1] && spectrum.power[bin] >= spectrum.power[bin + 1];
}

/// By a parabola through the levels of three bins.
Peak interpolated(const Spectrum& spectrum, int bin) {
    const double left = powerLevel(spectrum.power[bin - 1]).value;
    const double middle = powerLevel(spectrum.power[bin]).value;
    const double right = powerLevel(spectrum.power[bin + 1]).value;
    const double curvature = left - 2 * middle + right;
    const double shift = curvature < 0 ? 0.5 * (left - right) / curvature : 0;
    const Decibels level{middle + std::min(1.5, 0.25 * (right - left) * shift)};
    return {spectrum.binWidth * (bin + shift), level, level - powerLevel(spectrum.floor[bin])};
}

/// Sums over the power that stands above the noise: as it is, times its distance in hertz, and times the
/// square.
struct Moments {
    double sum = 0;
    double first = 0;
    double second = 0;
};

/// The bins count less and less over the outer part of the reach.
RAILSBACK_VECTORISED Moments momentsAround(const Spectrum& spectrum, Hertz centre, Hertz reach) {
    constexpr double softShare = 0.3;
    constexpr int run = 64;
    const double fadePerHertz = 1 / (softShare * reach.value);
    const int end = spectrum.binAt(centre + reach) + 1;
    Moments moments;
    for (int from = spectrum.binAt(centre - reach); from < end; from += run) {
        // The terms in a loop of their own, since one that adds them up is not vectorised.
        std::array<double, run> powers;
        std::array<double, run> distances;
        const int count = std::min(run, end - from);
        for (int i = 0; i < count; ++i) {
            distances[i] = spectrum.binWidth.value * (from + i) - centre.value;
            const double fade = (reach.value - std::abs(distances[i])) * fadePerHertz;
            const float clear = spectrum.power[from + i] - 2 * spectrum.floor[from + i];
            powers[i] = std::max(0.0F, clear) * std::max(0.0, std::min(1.0, fade));
        }
        for (int i = 0; i < count; ++i) {
            moments.sum += powers[i];
            moments.first += powers[i] * distances[i];
            moments.second += powers[i] * square(distances[i]);
        }
    }
    return moments;
}

} // namespace

std::vector<Peak> findPeaks(const Spectrum& spectrum, Decibels least, Cents merge) {
    const auto factor = static_cast<float>(square(amplitudeOf(least)));
    const double mergeShare = frequencyRatio(merge) - 1;
    const int lobe = static_cast<int>(std::ceil(3 * (spectrum.resolution / spectrum.binWidth)));
    std::vector<Peak> peaks;
    for (int bin = 2; bin < spectrum.size() - 1; ++bin) {
        if (spectrum.power[bin] < factor * spectrum.floor[bin] || !isSummit(spectrum, bin)) {
            continue;
        }
        const int reach = std::max(lobe, static_cast<int>(bin * mergeShare));
        const auto from = spectrum.power.begin() + std::max(0, bin - reach);
        const auto to = spectrum.power.begin() + std::min(spectrum.size(), bin + reach + 1);
        if (std::none_of(from, to, [&](float other) { return other > spectrum.power[bin]; })) {
            peaks.push_back(interpolated(spectrum, bin));
        }
    }
    return peaks;
}

std::optional<Peak> strongestPeakNear(const Spectrum& spectrum, Hertz centre, Hertz reach, Decibels least) {
    int best = 0;
    const int last = std::min(spectrum.binAt(centre + reach), spectrum.size() - 2);
    for (int bin = std::max(1, spectrum.binAt(centre - reach)); bin <= last; ++bin) {
        if (isSummit(spectrum, bin) && (best == 0 || spectrum.power[bin] > spectrum.power[best])) {
            best = bin;
        }
    }
    if (best == 0) {
        return std::nullopt;
    }
    const Peak peak = interpolated(spectrum, best);
    return peak.clearance >= least ? std::optional(peak) : std::nullopt;
}

Cluster clusterAround(const Spectrum& spectrum, Hertz peak, Hertz reach) {
    // Under a Hann window, one steady line has this equivalent width and this variance, in resolutions.
    constexpr double noiseBandwidth = 1.5;
    constexpr double windowVariance = 1.0 / 3;
    Cluster cluster{.centroid = peak, .level = powerLevel(0)};
    // Soft edges, and centring them anew, keep the bins' grid from biasing the centroid.
    for (int pass = 0; pass < 4; ++pass) {
        const auto [sum, first, second] = momentsAround(spectrum, cluster.centroid, reach);
        if (sum <= 0) {
            break;
        }
        const double variance =
            second / sum - square(first / sum) - windowVariance * square(spectrum.resolution.value);
        cluster = {cluster.centroid + Hertz{first / sum},
                   powerLevel(sum * (spectrum.binWidth / spectrum.resolution) / noiseBandwidth),
                   Hertz{std::sqrt(std::max(0.0, variance))}};
    }
    return cluster;
}

} // namespace railsback
