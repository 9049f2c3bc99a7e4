#pragma once

#include "core/dsp/demodulator.h"

#include <deque>
#include <optional>

namespace railsback {

/// Follows one partial's phase from hop to hop, and reads its frequency from it.
class PartialFollower {
public:
    static constexpr Seconds hop{0.01};

    struct Estimate {
        Hertz frequency;
        /// It has stood still for a while: the lever is not moving.
        bool steady = false;
    };

    /// `spacing` is the distance to the neighbouring partials; `interval` is the exact time of a hop.
    PartialFollower(Hertz rate, Hertz frequency, Hertz spacing, Seconds interval);

    /// How many samples a step needs.
    [[nodiscard]] std::size_t windowSize() const { return m_demodulator.size(); }
    void step(std::span<const float> window);
    /// The power of the noise around the partial, per hertz, against a full-scale sine.
    void addNoiseDensity(double density);

    /// Empty where the noise could move it by more than a few hundredths of a cent, or it is being damped.
    [[nodiscard]] std::optional<Estimate> estimate() const;
    /// Roughly where the partial is.
    [[nodiscard]] Hertz centre() const { return m_centre; }
    /// Over the last hop.
    [[nodiscard]] Hertz instantFrequency() const {
        return m_steps.empty() ? m_centre : m_steps.back().frequency;
    }
    [[nodiscard]] Decibels level() const { return powerLevel(std::norm(m_last.value_or(0))); }
    [[nodiscard]] Decibels clearance() const { return level() - powerLevel(noisePower()); }

private:
    struct Step {
        Hertz frequency;
        double power = 0;
    };
    struct Mean {
        Hertz frequency;
        Cents doubt;
    };

    [[nodiscard]] double noisePower() const;
    [[nodiscard]] Mean meanOf(int hops, bool tapered, int hopsAgo = 0) const;

    Demodulator m_demodulator;
    Hertz m_centre;
    Seconds m_interval;
    double m_noiseDensity = 0;
    std::optional<std::complex<double>> m_last;
    std::deque<Step> m_steps;
};

} // namespace railsback
