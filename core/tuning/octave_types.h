#pragma once

#include "core/tuning/chart.h"
#include "core/tuning/coincidence.h"

namespace railsback {

enum class Register { LowBass, Bass, Tenor, Middle, Treble, HighTreble };

/// Octaves are named from 2:1 up to this one, 12:6.
inline constexpr int widestOctaveOrder = 6;

/// What a chart's octaves amount to in one register. The figures are medians over its octaves, by B alone.
struct RegisterOctaves {
    enum class Fit { Pure, ALittleWide, ALittleNarrow, Wide, Narrow };

    Register where = Register::Middle;
    Compass lowerKeys;
    /// The type whose partials come nearest to meeting.
    IntervalType type;
    Fit fit = Fit::Pure;
    /// From 2:1 up, as far as the partials can be heard to beat. Positive where the octave is wide.
    std::vector<Hertz> beats;
};

/// From the bass up, for the registers in which the instrument has octaves.
[[nodiscard]] std::vector<RegisterOctaves> octavesOf(const Scale& scale, const Chart& chart);

} // namespace railsback
