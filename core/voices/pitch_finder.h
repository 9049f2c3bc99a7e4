#pragma once

#include "core/dsp/fan_chirp.h"
#include "core/dsp/sample_history.h"
#include "core/theory/key.h"
#include "core/voices/salience.h"

#include <complex>

namespace railsback {

struct PitchSettings {
    enum class Transform { Fourier, FanChirp };
    enum class Salience { Classic, Deviation };

    Transform transform = Transform::FanChirp;
    Salience salience = Salience::Deviation;
    int voices = 1;
    /// In samples.
    std::size_t window = 8192;
    std::size_t hop = 2048;
    PitchRange range{Hertz{26}, Hertz{4400}};

    /// The lowest pitch that is searched: the lower end of `range`, or the lowest pitch whose partials the
    /// window resolves, if that is higher.
    [[nodiscard]] Hertz lowestAt(Hertz rate) const {
        return std::max(range.lowest, rate * 3 / static_cast<double>(window));
    }
};

struct PitchFrame {
    /// The time of the window's centre.
    Seconds time;
    ChirpRate chirp;
    /// Ascending; fewer than were asked for where fewer stand out.
    std::vector<Voice> voices;
    /// The A4 of the tempered scale that fits the frames so far, within half a semitone of 440 Hz.
    Hertz reference = standardPitch;
};

/// Finds the pitches in each window of a stream, after Apolinário and Biscainho.
class PitchFinder {
public:
    PitchFinder(Hertz rate, const PitchSettings& settings);

    /// The frames that these samples complete.
    [[nodiscard]] std::vector<PitchFrame> feed(std::span<const float> samples);
    /// The last frames, whose windows end with the stream.
    [[nodiscard]] std::vector<PitchFrame> finish();

private:
    [[nodiscard]] PitchFrame analyse(FanChirp& transform, std::span<const float> frame) const;

    Hertz m_rate;
    PitchSettings m_settings;
    /// It begins with the silence that the first frame reaches back into.
    SampleHistory m_history;
    std::size_t m_frames = 0;
    std::complex<double> m_deviations;
};

} // namespace railsback
