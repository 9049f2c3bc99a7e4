#include "core/live/input_check.h"

#include "core/base/statistics.h"

#include <bit>
#include <numeric>
#include <utility>

namespace railsback {

namespace {

/// Long enough to leave room between a bass note's partials.
constexpr Seconds shortestFrame{0.08};
constexpr Seconds longestLookBack{3};
/// Under a 24-bit converter's last step: nothing is connected, or the sound is muted.
constexpr Decibels noSound{-140};

/// The hiss is measured in this band, where a piano has next to no sound except at the blow.
constexpr Hertz hissFrom{10000};
constexpr Hertz hissTo{14000};
/// Empirical: a room's and a piano's hiss fall by up to about 22 dB across half an octave, and a converter's
/// filter by over 30.
constexpr Decibels leastCliff{26};
constexpr Seconds cliffSureAfter{3};

/// From one frame to the next, a blow raises the level by more than this, and an automatic gain by far less.
constexpr Decibels leastBlow{4};
/// Steady hiss wanders by about a decibel from frame to frame, and its median by far less.
constexpr Decibels leastHissDrop{3};
/// Less gain than this does a measurement no harm.
constexpr Decibels leastClimb{8};
constexpr Seconds shortestClimb{1};
/// Suppressors take 12 to 30 dB off what they take for noise, within about half a second.
constexpr Decibels leastCollapse{10};
constexpr Seconds collapseTime{0.6};
/// A damped string goes on falling far faster than this in that time.
constexpr Decibels mostFallAfterCollapse{4};
/// Until then the blow's own noise is still dying away.
constexpr Seconds blowNoiseTime{0.3};
constexpr Decibels lineStandsOutBy{25};
/// A single sign may be a fan that starts, or a hand on the microphone.
constexpr int signsNeeded = 2;

Decibels medianLevelIn(const Spectrum& spectrum, Hertz from, Hertz to) {
    return powerLevel(median(std::vector(spectrum.power.begin() + spectrum.binAt(from),
                                         spectrum.power.begin() + spectrum.binAt(to) + 1)));
}

Hertz strongestLineIn(const Spectrum& spectrum) {
    const auto peak = std::ranges::max_element(spectrum.power);
    const Hertz line = spectrum.binWidth * static_cast<double>(peak - spectrum.power.begin());
    const Decibels around = medianLevelIn(spectrum, line * 0.5, line * 2 + spectrum.resolution * 20);
    return powerLevel(*peak) - around > lineStandsOutBy ? line : Hertz{};
}

} // namespace

InputCheck::InputCheck(Hertz rate)
    : m_history(rate), m_bandwidth(std::min(hissTo, usableBandOf(rate))),
      m_frameLength(static_cast<std::int64_t>(
          std::bit_ceil(static_cast<std::uint64_t>(m_history.samplesIn(shortestFrame))))) {
    if (usableBandOf(rate) < Hertz{8000}) {
        countSign(
            usableBandOf(rate) < Hertz{4000} ? InputFault::NothingAbove4kHz : InputFault::NothingAbove8kHz, 1);
    }
}

std::vector<InputFault> InputCheck::feed(std::span<const float> samples) {
    m_history.append(samples);
    for (; m_next + m_frameLength <= m_history.end(); m_next += m_frameLength) {
        analyseFrame(
            powerSpectrum(m_history.between(m_next, m_next + m_frameLength), hissTo, Taper::BlackmanHarris));
    }
    m_history.forgetBefore(m_next);
    return std::exchange(m_found, {});
}

void InputCheck::analyseFrame(const Spectrum& spectrum) {
    const Frame frame{powerLevel(std::accumulate(spectrum.power.begin(), spectrum.power.end(), 0.0)),
                      medianLevelIn(spectrum, m_bandwidth * (hissFrom / hissTo), m_bandwidth),
                      strongestLineIn(spectrum)};
    if (frame.level < noSound) {
        m_frames.clear();
        return;
    }
    if (!m_frames.empty() && frame.level - m_frames.back().level > leastBlow) {
        m_frames.clear();
    }
    m_frames.push_back(frame);
    if (m_frames.size() > framesIn(longestLookBack)) {
        m_frames.pop_front();
    }
    if (const bool climbed = hissHasClimbed(); climbed || noteHasCollapsed()) {
        countSign(climbed ? InputFault::AutomaticGain : InputFault::NoiseSuppression, signsNeeded);
        m_frames.clear();
    }
    checkBandwidth(spectrum);
}

void InputCheck::checkBandwidth(const Spectrum& spectrum) {
    for (const auto& [fault, edge] :
         {std::pair{InputFault::NothingAbove4kHz, Hertz{4000}}, {InputFault::NothingAbove8kHz, Hertz{8000}}}) {
        if (edge * 1.25 > m_bandwidth) {
            return;
        }
        if (medianLevelIn(spectrum, edge * 0.7, edge * 0.85) -
                medianLevelIn(spectrum, edge * 1.1, edge * 1.25) >
            leastCliff) {
            countSign(fault, static_cast<int>(framesIn(cliffSureAfter)));
            if (m_reported[fault]) {
                m_bandwidth = edge * 0.85;
                m_frames.clear();
            }
            return;
        }
        // A filter would show in every frame, so each frame without a cliff cancels one sign.
        m_signs[fault] = std::max(0, m_signs[fault] - 1);
    }
}

/// Whether the hiss has risen gradually, as it does while an automatic gain makes up for a dying note. A new
/// noise in the room raises it at once.
bool InputCheck::hissHasClimbed() const {
    const auto lowest = std::ranges::min_element(m_frames, std::less{}, &Frame::hiss);
    const Decibels climb = m_frames.back().hiss - lowest->hiss;
    const auto isJump = [&](const Frame& one, const Frame& next) {
        return abs(next.hiss - one.hiss) > climb / 3;
    };
    return climb > leastClimb && std::cmp_greater(m_frames.end() - lowest, framesIn(shortestClimb)) &&
           lowest->line > Hertz{0} && std::adjacent_find(lowest, m_frames.end(), isJump) == m_frames.end();
}

/// Whether the note and the hiss have dropped together, and the same note then sounds on. That is noise
/// suppression: a damper would leave the hiss as it was, and end the note.
bool InputCheck::noteHasCollapsed() const {
    const std::size_t step = framesIn(collapseTime);
    if (m_frames.size() <= framesIn(blowNoiseTime) + 3 * step) {
        return false;
    }
    const auto dropped = m_frames.end() - 1 - static_cast<std::ptrdiff_t>(step);
    const auto before = dropped - static_cast<std::ptrdiff_t>(step);
    const auto hissOver = [](auto from, auto to) {
        std::vector<Decibels> levels;
        std::transform(from, to, std::back_inserter(levels), [](const Frame& frame) { return frame.hiss; });
        return median(levels);
    };
    const Hertz resolution = m_history.rate() / static_cast<double>(m_frameLength);
    const auto isOfTheSameNote = [&](const Frame& after) {
        return after.line > Hertz{0} && std::any_of(m_frames.begin(), before, [&](const Frame& earlier) {
                   return abs(after.line - earlier.line) < resolution;
               });
    };
    const auto staysDown = [&](const Frame& after) {
        return before->level - after.level > leastCollapse &&
               abs(after.level - dropped->level) < mostFallAfterCollapse;
    };
    return std::all_of(dropped, m_frames.end(), staysDown) &&
           std::any_of(dropped, m_frames.end(), isOfTheSameNote) &&
           hissOver(before - static_cast<std::ptrdiff_t>(step), before) - hissOver(dropped, m_frames.end()) >
               leastHissDrop;
}

void InputCheck::countSign(InputFault fault, int needed) {
    if (++m_signs[fault] >= needed && !std::exchange(m_reported[fault], true)) {
        m_found.push_back(fault);
    }
}

std::size_t InputCheck::framesIn(Seconds time) const {
    return static_cast<std::size_t>(std::lround(time / m_history.timeOf(m_frameLength)));
}

} // namespace railsback
