#include "core/recognise/note_detector.h"

#include "core/base/vectorised.h"
#include "core/dsp/sample_loops.h"
#include "core/dsp/spectrum.h"

#include <utility>

namespace railsback {

namespace {

constexpr Seconds hopTime{0.0116};
constexpr int hopsPerFrame = 3;
/// A frame is compared with the maximum over this many hops. A beating unison swells too, but not above that.
constexpr std::size_t rememberedHops = 20;
/// The newest frames overlap the present one, and are left out of that maximum.
constexpr int overlappingHops = 2;
/// While a slow attack may still be rising, only this many times the power is a new blow.
constexpr float farLouder = 100;

// The constants from here on are empirical, from scales spliced from four recordings of three pianos.

/// What has less than this share of the power of the note that just sounded (a damper, a creak) is no blow.
/// The mask falls by 8 dB a second, down to -100 dBFS.
constexpr float maskedShare = 1e-5F;
constexpr float maskLeftPerHop = 0.98F;
constexpr float silence = 1e-10F;
/// A suspect is checked for new partials over this many hops, which resolves those of neighbouring bass keys.
constexpr int hopsPerCheck = 16;
constexpr int checksKept = 5;
static_assert(hopTime * (checksKept * hopsPerCheck + 2) <= NoteDetector::memory);
constexpr Hertz lowestChecked{60};
constexpr Hertz highestChecked{6000};
/// A bin belongs to a partial if it has this many times the noise floor's power.
constexpr float partialAboveFloor = 10;
/// Only what exceeds this many times the bin's earlier power counts as new.
constexpr float newAboveOld = 2;
/// This share of the noise floor is added to the total, or the few peaks of pure noise would all count as new.
constexpr double shareOfTheFloor = 0.05;

/// Times any float, it is still far from the largest double.
constexpr double largestProduct = 1e200;

RAILSBACK_VECTORISED void raiseToHighest(std::span<float> ceiling, std::span<const std::vector<float>> frames) {
    for (const std::vector<float>& frame : frames) {
        for (std::size_t i = 0; i < ceiling.size(); ++i) {
            ceiling[i] = std::max(ceiling[i], frame[i]);
        }
    }
}

} // namespace

NoteDetector::NoteDetector(Hertz rate, const NoteOnsetLimits& limits)
    : m_limits(limits), m_hop(static_cast<std::int64_t>(hopTime.value * rate.value)),
      m_bands(rate, hopsPerFrame * m_hop), m_past(rememberedHops, Bands(m_bands.count())),
      m_now(m_bands.count()) {}

std::vector<std::int64_t> NoteDetector::advance(const SampleHistory& history) {
    std::vector<std::int64_t> blows;
    while (m_position + m_hop <= history.end()) {
        m_position += m_hop;
        step(history, blows);
    }
    return blows;
}

SoundView NoteDetector::segmentBefore(const SampleHistory& history, std::int64_t end, std::int64_t length) {
    const SoundView heard = history.between(end - length, end);
    if (std::ssize(heard.samples) == length) {
        return heard;
    }
    m_padded.assign(length, 0);
    std::ranges::copy_backward(heard.samples, m_padded.end());
    return {m_padded, heard.rate};
}

double NoteDetector::noveltyOfFrame() {
    m_ceiling.assign(m_now.size(), std::max(m_recentPeak * maskedShare, silence));
    raiseToHighest(m_ceiling, std::span(m_past).first(m_past.size() - overlappingHops));
    // A product of the ratios needs one logarithm, where their sum in decibels needs one for each band.
    double rise = 0;
    double product = 1;
    for (std::size_t band = 0; band < m_now.size(); ++band) {
        product *= std::max(1.0F, m_now[band] / m_ceiling[band]);
        if (product > largestProduct) {
            rise += powerLevel(std::exchange(product, 1)).value;
        }
    }
    return (rise + powerLevel(product).value) / static_cast<double>(m_now.size());
}

double NoteDetector::shareOfNewPartials(const SampleHistory& history) {
    const std::int64_t length = hopsPerCheck * m_hop;
    const Spectrum after = powerSpectrum(segmentBefore(history, m_position, length), highestChecked);
    // Compare with several earlier segments, so that a unison that swells out of a beat's null does not count
    // as new.
    std::vector<float> before(after.power.size(), 0.0F);
    for (int back = 1; back < checksKept; ++back) {
        const Spectrum earlier = spectrumWithoutFloor(
            segmentBefore(history, m_position - back * length - m_hop, length), highestChecked);
        std::ranges::transform(before, earlier.power, before.begin(),
                               [](float a, float b) { return std::max(a, b); });
    }
    double all = silence;
    double added = 0;
    for (int bin = after.binAt(lowestChecked); bin < after.size() - 1; ++bin) {
        all += shareOfTheFloor * std::sqrt(after.floor[bin]);
        if (after.power[bin] > partialAboveFloor * after.floor[bin]) {
            all += std::sqrt(after.power[bin]);
            added += std::max(0.0F, std::sqrt(after.power[bin]) - std::sqrt(newAboveOld * before[bin]));
        }
    }
    return added / all;
}

void NoteDetector::step(const SampleHistory& history, std::vector<std::int64_t>& blows) {
    m_bands.measure(segmentBefore(history, m_position, hopsPerFrame * m_hop).samples, m_now);
    const float loudest = highestPower(m_now);
    m_recentPeak = std::max(m_recentPeak * maskLeftPerHop, loudest);
    const std::int64_t settling = (hopsPerFrame + overlappingHops + 1) * m_hop;
    const bool early = m_lastBlow && history.timeOf(m_position - *m_lastBlow) < shortestNote;
    const bool afterAttack = early && m_position - *m_lastBlow >= settling + hopsPerFrame * m_hop;
    const auto isSofter = [&](const Bands& frame) {
        return (afterAttack ? 1 : farLouder) * std::ranges::max(frame) < loudest;
    };
    const bool open = !early || (m_position - *m_lastBlow >= settling &&
                                 std::all_of(m_past.begin(), m_past.end() - overlappingHops, isSofter));
    const double novelty = open ? noveltyOfFrame() : 0;
    // An early frame is known to be the loudest yet. Once no slow attack explains that, half the novelty is
    // enough.
    const bool certain = novelty >= m_limits.certainNovelty / (afterAttack ? 2 : 1);
    const std::int64_t onset = std::max<std::int64_t>(0, m_position - m_hop * hopsPerFrame / 2);
    if (certain ||
        (!early && novelty >= (m_suspect ? m_suspect->second * m_limits.moreSuspect : m_limits.leastNovelty))) {
        // The frames of one attack grow for a hop or two; its first is the better guess.
        const bool sameAttack = m_suspect && onset - m_suspect->first <= 2 * m_hop;
        m_suspect = {sameAttack ? m_suspect->first : onset, novelty};
    }
    // The same key struck again brings no new partials, only louder ones. So the larger the jump, the smaller
    // the share of new partials that is required.
    const double wanted = m_suspect ? m_limits.leastNewShare / std::max(1.0, 2 * m_suspect->second) : 1;
    const bool due = m_suspect && m_position - m_suspect->first >= hopsPerCheck * m_hop;
    if (certain || (due && shareOfNewPartials(history) >= wanted)) {
        blows.push_back(m_suspect->first);
        m_lastBlow = blows.back();
    }
    if (certain || due) {
        m_suspect.reset();
    }
    std::swap(m_past.front(), m_now);
    std::ranges::rotate(m_past, m_past.begin() + 1);
}

} // namespace railsback
