#include "core/from_music/chord_finder.h"

#include "core/base/statistics.h"

namespace railsback {

namespace {

/// A piano's partials above 7 kHz die too soon to be measured in music.
constexpr Hertz musicRate{16000};
constexpr Hertz lowestPeak{40};
/// The window begins this long after the onset, which leaves out the thump and the sharpest moment of a blow.
constexpr Seconds chordDelay{0.06};
/// The window that shows what sounded before ends this long after the onset. It has tapered to nearly nothing
/// by the onset.
constexpr Seconds overlapOfBefore{0.03};
/// In decibels per line width squared: the curvature of a steady line under a Hann window.
constexpr double hannCurvature = 11.2;
constexpr std::size_t mostPeaks = 150;
/// A peak this far under a stronger one, within this many widths of a line, may be its side lobe.
constexpr float sideLobeShare = 0.003F;
constexpr int sideLobeReach = 4;

float highestAround(const std::vector<float>& power, int bin, int reach) {
    return *std::max_element(power.begin() + std::max(0, bin - reach),
                             power.begin() + std::min<std::ptrdiff_t>(std::ssize(power), bin + reach + 1));
}

} // namespace

ChordFinder::ChordFinder(Hertz rate, const PeakLimits& limits)
    : m_limits(limits), m_highest(usableBandOf(std::min(rate, musicRate))), m_resampler(rate, musicRate),
      m_history(musicRate), m_detector(musicRate, limits.onsets),
      m_window(hannWindow(m_history.samplesIn(chordWindow))), m_timedWindow(m_window),
      m_fft(RealFft::sizeFor(m_window.size() * 3 / 2)) {
    for (std::size_t i = 0; i < m_window.size(); ++i) {
        m_window[i] *= 4 / static_cast<float>(m_window.size());
        m_timedWindow[i] = m_window[i] * static_cast<float>(static_cast<double>(i) / musicRate.value);
    }
}

std::vector<Chord> ChordFinder::feed(std::span<const float> block) {
    m_history.append(m_resampler.feed(block));
    std::ranges::copy(m_detector.advance(m_history), std::back_inserter(m_waiting));
    std::vector<Chord> chords;
    for (; !m_waiting.empty() &&
           m_waiting.front() + m_history.samplesIn(chordDelay + chordWindow) <= m_history.end();
         m_waiting.pop_front()) {
        if (Chord chord = chordAt(m_waiting.front()); !chord.peaks.empty()) {
            chords.push_back(std::move(chord));
        }
    }
    m_history.forgetBefore(m_history.end() - 3 * std::ssize(m_window));
    return chords;
}

void ChordFinder::load(SoundView sound, const std::vector<float>& window) {
    const auto missing = std::ssize(window) - std::ssize(sound.samples);
    std::fill_n(m_fft.input().begin(), missing, 0.0F);
    std::transform(sound.samples.begin(), sound.samples.end(), window.begin() + missing,
                   m_fft.input().begin() + missing, std::multiplies{});
}

Chord ChordFinder::chordAt(std::int64_t onset) {
    const auto spectrumBefore = [this](std::int64_t to, const std::vector<float>& window) {
        load(m_history.between(to - std::ssize(window), to), window);
        return spectrumOf(m_fft, musicRate, window.size(), m_highest);
    };
    const Spectrum before = spectrumBefore(onset + m_history.samplesIn(overlapOfBefore), m_window);
    const std::int64_t end = onset + m_history.samplesIn(chordDelay + chordWindow);
    const Spectrum timed = spectrumBefore(end, m_timedWindow);
    Spectrum after = spectrumBefore(end, m_window);
    estimateFloor(after);

    const auto lineBins = static_cast<int>(std::lround(after.resolution / after.binWidth));
    const auto leastRatio = static_cast<float>(powerOf(m_limits.leastPeakClearance));
    const std::vector<float>& power = after.power;
    Chord chord{.start = m_history.timeOf(onset),
                .loudest = powerLevel(*std::max_element(power.begin() + after.binAt(lowestPeak), power.end())),
                .highest = m_highest};
    for (int bin = after.binAt(lowestPeak); bin + 1 < after.size(); ++bin) {
        if (power[bin] < leastRatio * after.floor[bin] || power[bin] <= power[bin - 1] ||
            power[bin] < power[bin + 1] ||
            power[bin] < sideLobeShare * highestAround(power, bin, sideLobeReach * lineBins)) {
            continue;
        }
        const double top = powerLevel(power[bin]).value;
        const double rise = top - powerLevel(highestAround(before.power, bin, 1)).value;
        if (rise <= m_limits.noRise) {
            continue;
        }
        // A parabola through three levels gives the peak's place, and its curvature the peak's width.
        const double left = powerLevel(power[bin - 1]).value;
        const double right = powerLevel(power[bin + 1]).value;
        const double curvature = std::max(2 * top - left - right, 1e-3);
        const Hertz frequency = after.binWidth * (bin + (right - left) / (2 * curvature));
        const Hertz width = std::max(after.binWidth * std::sqrt(hannCurvature / curvature), after.resolution);
        const Hertz uncertainty =
            width * std::hypot(m_limits.shiftByNeighbours,
                               m_limits.shiftByNoise * std::sqrt(after.floor[bin] / power[bin]));
        chord.peaks.push_back({.position = static_cast<float>(positionOf(frequency)),
                               .uncertainty = static_cast<float>(centsPerNeper * (uncertainty / frequency)),
                               .level = static_cast<float>(top),
                               .clearance = static_cast<float>(powerLevel(power[bin] / after.floor[bin]).value),
                               .newness = static_cast<float>(ramp(rise, m_limits.noRise, m_limits.sureRise)),
                               .centre = std::sqrt(timed.power[bin] / power[bin])});
    }
    if (chord.peaks.size() > mostPeaks) {
        std::ranges::nth_element(chord.peaks, chord.peaks.begin() + mostPeaks, std::greater{},
                                 &ChordPeak::clearance);
        chord.peaks.resize(mostPeaks);
        std::ranges::sort(chord.peaks, std::less{}, &ChordPeak::position);
    }
    chord.peaks.shrink_to_fit();
    return chord;
}

} // namespace railsback
