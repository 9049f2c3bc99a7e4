#include "core/live/steady_mean.h"

#include "core/base/statistics.h"
#include "core/recognise/hop.h"

#include <array>

namespace railsback {

namespace {

/// The spans that are averaged, in hops. Each is a whole number of periods of a ceiling fan's 5 Hz wobble,
/// which therefore cancels.
constexpr std::array spans{300, 200, 120, 80, 60, 40, 20};
/// Empirical: the errors that a beat or an echo causes are correlated over about this many hops.
constexpr double correlatedHops = 8;
/// The pitch of an untouched string wanders by about this much as its amplitude decays.
constexpr Cents restingWander{0.1};
/// The figure may lag a moving string by this much. Where the window lags more, as in the bass, the trend is
/// extrapolated over the difference.
constexpr Seconds longestLag{0.12};
constexpr int trendHops = 2;
/// Extrapolating the trend by this much doubles the variance.
constexpr Seconds doublingLead{0.07};
/// A smaller change in a fifth of a second is not taken for the lever at work.
constexpr Cents leastMovement{0.6};

struct Smoothing {
    int longestSpan;
    /// A shorter span's mean begins to take over when it differs from the longer one's by `takeOverFrom`
    /// standard deviations, and replaces it from `replaceFrom`.
    double takeOverFrom;
    double replaceFrom;
};

Smoothing smoothingFor(Steadiness steadiness) {
    switch (steadiness) {
    case Steadiness::Quick:
        return {80, 0.8, 2};
    case Steadiness::Steady:
        return {300, 2.5, 5};
    case Steadiness::Normal:
        break;
    }
    return {200, 1.4, 3.1};
}

struct Mean {
    Cents pitch;
    double variance = 0;
};

std::optional<Mean> meanOfLast(std::span<const PitchSample> samples, int count) {
    samples = samples.last(std::min<std::size_t>(count, samples.size()));
    // The ends of a longer span are tapered over one period of the 5 Hz wobble, which cancels it at any length.
    const auto length = static_cast<double>(samples.size());
    const double taper = std::clamp(length - spans.back(), 0.5, static_cast<double>(spans.back()));
    Cents sum;
    double weights = 0;
    double variance = 0;
    for (std::size_t i = 0; i < samples.size(); ++i) {
        const double middle = static_cast<double>(i) + 0.5;
        const double share = samples[i].emphasis * std::min(1.0, std::min(middle, length - middle) / taper);
        sum += samples[i].pitch * (samples[i].weight * share);
        weights += samples[i].weight * share;
        variance += samples[i].weight * square(share);
    }
    return weights > 0 ? std::optional(Mean{sum / weights, correlatedHops * variance / square(weights)})
                       : std::nullopt;
}

/// The rate at which the shortest span's mean is moving, in cents a second.
Cents trendOf(std::span<const PitchSample> samples) {
    if (std::ssize(samples) < spans.back() + trendHops) {
        return {};
    }
    const std::optional<Mean> now = meanOfLast(samples, spans.back());
    const std::optional<Mean> earlier = meanOfLast(samples.first(samples.size() - trendHops), spans.back());
    return now && earlier ? (now->pitch - earlier->pitch) / (liveHop.value * trendHops) : Cents{};
}

} // namespace

std::optional<SteadyMean> steadyMeanOf(std::span<const PitchSample> samples, Seconds lag, Cents wander,
                                       Steadiness steadiness) {
    const Smoothing smoothing = smoothingFor(steadiness);
    const int count = static_cast<int>(samples.size());
    std::optional<Mean> shown = meanOfLast(samples, smoothing.longestSpan);
    if (!shown) {
        return std::nullopt;
    }
    bool moving = false;
    for (const int span : spans) {
        std::optional<Mean> recent =
            span < std::min(count, smoothing.longestSpan) ? meanOfLast(samples, span) : std::nullopt;
        if (!recent) {
            continue;
        }
        if (span == spans.back()) {
            const Seconds lead = std::max(Seconds{}, lag + liveHop * (span / 2.0) - longestLag);
            recent->pitch += trendOf(samples) * lead.value;
            recent->variance *= 1 + square(lead / doublingLead);
        }
        // The recent samples are part of the longer mean, so the variances subtract.
        const double spread = std::sqrt(std::max(0.0, recent->variance - shown->variance) +
                                        square(restingWander.value) + square(wander.value));
        const Cents change = recent->pitch - shown->pitch;
        const double share = ramp(abs(change).value / spread, smoothing.takeOverFrom, smoothing.replaceFrom);
        shown = {shown->pitch + change * share, std::lerp(shown->variance, recent->variance, share)};
        if (span == spans.back()) {
            moving = abs(change) * share > leastMovement;
        }
    }
    return SteadyMean{shown->pitch, Cents{std::sqrt(shown->variance)}, moving};
}

} // namespace railsback
