#pragma once

#include "core/dsp/fft.h"
#include "core/dsp/peaks.h"
#include "core/dsp/sample_history.h"
#include "core/recognise/hop.h"
#include "core/recognise/note_detector.h"

#include <deque>
#include <optional>

namespace railsback {

/// The clearest line in `now` that `before` lacks, if it stands out from the noise at all.
[[nodiscard]] std::optional<Peak> newLineIn(SoundView now, SoundView before);

struct DetectedBlow {
    /// Its position in the stream, in samples.
    std::int64_t onset = 0;
    /// The jump in the sound was too large for a damper or a click.
    bool certain = false;
    /// The power that it added to the sound, relative to a full-scale sine.
    Decibels level;
};

/// Finds blows within a few hundredths of a second, by the spectral flux. Unlike NoteDetector it also finds a
/// soft blow on a key that still rings, at the price of reporting some dampers and knocks.
class BlowDetector {
public:
    /// Very faint notes are looked for only against a quiet background: in a note that rings, each beat would
    /// pass for one.
    enum class Background { Quiet, Ringing };

    explicit BlowDetector(Hertz rate);

    /// To be called once in each hop. Returns a blow once a whole frame has passed since its onset.
    /// The history must reach back by NoteDetector::memory and a hop.
    std::optional<DetectedBlow> step(const SampleHistory& history, Background background);

    /// A blow has been found, and will be returned within a few hops.
    [[nodiscard]] bool isRising() const { return m_rising; }

private:
    [[nodiscard]] std::vector<float> powersOf(SoundView frame);
    [[nodiscard]] Decibels fluxOf(const std::vector<float>& now) const;

    [[nodiscard]] std::optional<DetectedBlow> blowFromFlux(Decibels flux, bool isFarStronger,
                                                           const SampleHistory& history);

    [[nodiscard]] std::optional<DetectedBlow> faintNoteIn(const SampleHistory& history) const;

    [[nodiscard]] Decibels levelAddedAt(std::int64_t onset, const SampleHistory& history);

    /// Reports later than the flux does, but also finds a soft bass note after a loud one, by its new partials.
    NoteDetector m_notes;
    std::optional<DetectedBlow> m_last;
    bool m_rising = false;
    std::vector<float> m_window;
    RealFft m_fft;
    /// How much each bin counts. They add up to 1.
    std::vector<float> m_weights;
    std::deque<std::vector<float>> m_past;
    /// The sum of each of those frames.
    std::deque<float> m_pastPowers;
    float m_recentPeak = 0;
    int m_hopsSinceBlow = 1000;
    Decibels m_fluxOfBlow;

    /// The running mean of the flux between blows.
    Decibels m_usualFlux;
};

} // namespace railsback
