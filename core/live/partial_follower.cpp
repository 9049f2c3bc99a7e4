#include "core/live/partial_follower.h"

#include "core/base/statistics.h"

namespace railsback {

namespace {

/// One turn of a ceiling fan's wobble, so that a mean over it holds none.
constexpr int quickHops = 20;
constexpr int leastHops = 6;
constexpr int mostHops = 160;
/// One standard deviation: four of them are still under 0.3 cent.
constexpr Cents mostDoubt{0.065};

} // namespace

PartialFollower::PartialFollower(Hertz rate, Hertz frequency, Hertz spacing, Seconds interval)
    : m_demodulator(rate, Seconds{std::max(0.05, 3.5 / spacing.value)}), m_centre(frequency),
      m_interval(interval) {}

void PartialFollower::step(std::span<const float> window) {
    const std::complex<double> now = m_demodulator.at(window, m_centre);
    if (m_last) {
        const double gained =
            std::arg(now * std::conj(*m_last) * std::polar(1.0, -turn * m_centre.value * m_interval.value));
        m_steps.push_back(
            {m_centre + Hertz{gained / (turn * m_interval.value)}, std::abs(now) * std::abs(*m_last)});
        if (m_steps.size() > mostHops) {
            m_steps.pop_front();
        }
        // The window follows the string as it is pulled, but must not wander off after noise.
        if (std::norm(now) > 30 * noisePower()) {
            m_centre += (m_steps.back().frequency - m_centre) * 0.1;
        }
    }
    m_last = now;
}

void PartialFollower::addNoiseDensity(double density) {
    // Each estimate scatters, and a low one must not let a poor reading through. The hammer's noise goes at
    // once.
    m_noiseDensity = density > m_noiseDensity / 5 ? std::max(density, 0.9 * m_noiseDensity) : 2 * density;
}

double PartialFollower::noisePower() const {
    constexpr double windowBandwidth = 2.0;
    return m_noiseDensity * windowBandwidth / m_demodulator.length().value;
}

PartialFollower::Mean PartialFollower::meanOf(int hops, bool tapered, int hopsAgo) const {
    const int end = static_cast<int>(m_steps.size()) - hopsAgo;
    double meanPower = 1e-30;
    for (int i = end - hops; i < end; ++i) {
        meanPower += m_steps[i].power / hops;
    }
    // The mean is a weighted sum of phases; each phase counts by the change of weight at it.
    const double shared = std::max(1.0, m_demodulator.length() / m_interval / 2);
    double weights = 0;
    double sum = 0;
    double noise = 0;
    double previous = 0;
    for (int i = 0; i < hops; ++i) {
        const Step& step = m_steps[end - hops + i];
        const double shape = tapered ? std::min(i + 0.5, hops - i - 0.5) : 1;
        // In the null of a beat the phase swings wildly and means nothing.
        const double weight = shape * std::min(1.0, step.power / (0.3 * meanPower));
        weights += weight;
        sum += weight * step.frequency.value;
        const double phaseVariance = noisePower() / (2 * step.power + 1e-30);
        noise += phaseVariance *
                 (square(weight - previous) * (tapered ? shared : 1) + (i == hops - 1 ? square(weight) : 0));
        previous = weight;
    }
    if (weights <= 0) {
        return {m_centre, Cents{1e6}};
    }
    return {Hertz{sum / weights},
            Cents{centsPerNeper * std::sqrt(noise) / (weights * turn * m_interval.value * m_centre.value)}};
}

std::optional<PartialFollower::Estimate> PartialFollower::estimate() const {
    const int count = static_cast<int>(m_steps.size());
    if (count < leastHops || clearance() < Decibels{14} ||
        m_steps.back().power < 0.3 * m_steps[count - 4].power) {
        return std::nullopt;
    }
    // A taper of whole turns of the wobble, once there are enough hops for one.
    const Mean calm = meanOf(count >= 4 * quickHops ? 4 * quickHops : std::min(count, 2 * quickHops), true);
    Mean quick = meanOf(std::min(count, quickHops), false);
    if (count >= 2 * quickHops) {
        // Carrying the trend forward makes up most of the mean's lag behind a moving string.
        // The bass lags more, by its longer window, and needs more of it.
        const double lead = std::lerp(0.45, 0.93, ramp(m_demodulator.length().value, 0.05, 0.125));
        quick = {quick.frequency + (quick.frequency - meanOf(quickHops, false, quickHops).frequency) * lead,
                 quick.doubt * (1 + 1.6 * lead)};
    }
    const Cents apart = abs(interval(calm.frequency, quick.frequency));
    const Cents noise = quick.doubt * 4;
    const double moving = ramp((apart - noise).value, 0.1, 0.4);
    const bool steady = count >= 2 * quickHops && apart - noise < Cents{0.6};
    if (moving > 0) {
        return quick.doubt < mostDoubt * 6
                   ? std::optional(
                         Estimate{calm.frequency + (quick.frequency - calm.frequency) * moving, steady})
                   : std::nullopt;
    }
    for (const Mean& mean : {calm, meanOf(count, true)}) {
        // The hammer's noise is not steady, and worse than it seems.
        if (mean.doubt <= (count < quickHops ? mostDoubt / 2 : mostDoubt)) {
            return Estimate{mean.frequency, steady};
        }
    }
    return std::nullopt;
}

} // namespace railsback
