#pragma once

#include "core/dsp/resample.h"
#include "core/dsp/spectrum.h"
#include "core/from_music/chord.h"
#include "core/from_music/onset_detector.h"

namespace railsback {

/// Empirical; performance_test varies them.
struct PeakLimits {
    /// The lines beside a peak move it by this share of its width.
    double shiftByNeighbours = 0.05;
    /// Noise as loud as the peak would move it by this share of its width.
    double shiftByNoise = 0.7;
    /// Noise alone rarely comes this far above its median.
    Decibels leastPeakClearance{9};
    /// A peak's newness goes from 0 to 1 between these rises, in decibels. Beating strings rarely rise by the
    /// second.
    double noRise = 2;
    double sureRise = 10;
    OnsetLimits onsets;
};

/// Reduces a stream of music to its chords, with only a second or two of the sound in memory.
class ChordFinder {
public:
    explicit ChordFinder(Hertz rate, const PeakLimits& limits = {});

    /// The chords that have sounded long enough by the end of this block.
    [[nodiscard]] std::vector<Chord> feed(std::span<const float> block);

private:
    [[nodiscard]] Chord chordAt(std::int64_t onset);
    /// A sound that is shorter than the window is taken to have had silence before it.
    void load(SoundView sound, const std::vector<float>& window);

    PeakLimits m_limits;
    Hertz m_highest;
    Resampler m_resampler;
    SampleHistory m_history;
    OnsetDetector m_detector;
    std::deque<std::int64_t> m_waiting;
    std::vector<float> m_window;
    /// The window multiplied by the time from its start, which gives each peak's temporal centroid.
    std::vector<float> m_timedWindow;
    RealFft m_fft;
};

} // namespace railsback
