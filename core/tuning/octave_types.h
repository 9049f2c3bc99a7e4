#pragma once

#include "core/tuning/chart.h"
#include "core/tuning/coincidence.h"

namespace railsback {

enum class Register { LowBass, Bass, Tenor, Middle, Treble, HighTreble };

/// Octaves are named from 2:1 up to this one, 12:6.
inline constexpr int widestOctaveOrder = 6;

/// What a chart's octaves amount to in one register. The figures are medians over its octaves, by B alone.
struct RegisterOctaves {
    /// Wide and Narrow lie beyond the widest and the narrowest type.
    enum class Fit { Pure, ALittleWide, ALittleNarrow, Between, Wide, Narrow };

    Register where = Register::Middle;
    Compass lowerKeys;
    /// The type whose partials come nearest to meeting, or the narrower of the two that it lies between.
    IntervalType type;
    Fit fit = Fit::Pure;
    /// From 2:1 up, as far as the partials can be heard to beat. Positive where the octave is wide.
    std::vector<Hertz> beats;
};

/// From the bass up, for the registers in which the instrument has octaves.
[[nodiscard]] std::vector<RegisterOctaves> octavesOf(const Scale& scale, const Chart& chart);

} // namespace railsback
