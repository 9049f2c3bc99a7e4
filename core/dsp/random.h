#pragma once

#include "core/theory/units.h"

#include <cmath>
#include <cstdint>
#include <random>

namespace railsback {

/// The standard fixes the engine's numbers but not its distributions', and a seed must mean the same
/// everywhere.
class Random {
public:
    explicit Random(std::uint64_t seed) : m_engine(seed) {}

    /// In [0, 1).
    double uniform() { return static_cast<double>(m_engine() >> 11) * 0x1p-53; }
    double uniform(double low, double high) { return low + (high - low) * uniform(); }
    int below(int count) { return static_cast<int>(uniform() * count); }

    double normal() {
        const double radius = std::sqrt(-2 * std::log(1 - uniform()));
        return radius * std::cos(turn * uniform());
    }

private:
    std::mt19937_64 m_engine;
};

} // namespace railsback
