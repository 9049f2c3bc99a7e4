#include "core/live/steady_mean.h"

#include "core/base/statistics.h"
#include "core/recognise/hop.h"

#include <array>

namespace railsback {

namespace {

/// In hops. All are whole turns of a ceiling fan's 5 Hz wobble, so that no mean holds any of it.
constexpr std::array spans{300, 200, 120, 80, 60, 40, 20};
/// Empirical: a beat or an echo misleads for about this many hops at a time.
constexpr double hopsAlike = 8;
/// A string at rest wanders by about this much as its swing dies down.
constexpr Cents restingWander{0.1};
/// The figure may lag a moving string by this much. What the bass lags beyond it is made up from the trend.
constexpr Seconds longestLag{0.12};
constexpr int trendHops = 2;
/// Carrying the trend forward by this much doubles the variance.
constexpr Seconds doublingLead{0.07};
/// A smaller change in a fifth of a second is not taken for the lever at work.
constexpr Cents leastMovement{0.6};

struct Temper {
    int longestSpan;
    /// A shorter span takes over as it differs by from so many standard deviations to so many.
    double doubted;
    double believed;
};

Temper temperOf(Steadiness steadiness) {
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
    // The ends of a longer span slope over one turn of the wobble, which keeps it out at any length.
    const auto length = static_cast<double>(samples.size());
    const double slope = std::clamp(length - spans.back(), 0.5, static_cast<double>(spans.back()));
    Cents sum;
    double weights = 0;
    double variance = 0;
    for (std::size_t i = 0; i < samples.size(); ++i) {
        const double middle = static_cast<double>(i) + 0.5;
        const double share = samples[i].emphasis * std::min(1.0, std::min(middle, length - middle) / slope);
        sum += samples[i].pitch * (samples[i].weight * share);
        weights += samples[i].weight * share;
        variance += samples[i].weight * square(share);
    }
    return weights > 0 ? std::optional(Mean{sum / weights, hopsAlike * variance / square(weights)})
                       : std::nullopt;
}

/// How far the shortest span's mean has moved in a second.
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
    const Temper temper = temperOf(steadiness);
    const int count = static_cast<int>(samples.size());
    std::optional<Mean> shown = meanOfLast(samples, temper.longestSpan);
    if (!shown) {
        return std::nullopt;
    }
    bool moving = false;
    for (const int span : spans) {
        std::optional<Mean> recent =
            span < std::min(count, temper.longestSpan) ? meanOfLast(samples, span) : std::nullopt;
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
        const double belief = ramp(abs(change).value / spread, temper.doubted, temper.believed);
        shown = {shown->pitch + change * belief, std::lerp(shown->variance, recent->variance, belief)};
        if (span == spans.back()) {
            moving = abs(change) * belief > leastMovement;
        }
    }
    return SteadyMean{shown->pitch, Cents{std::sqrt(shown->variance)}, moving};
}

} // namespace railsback
