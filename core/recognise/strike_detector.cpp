#include "core/recognise/strike_detector.h"

#include "core/base/vectorised.h"
#include "core/dsp/sample_loops.h"
#include "core/dsp/spectrum.h"

#include <utility>

namespace railsback {

namespace {

constexpr Seconds hopTime{0.0116};
constexpr std::size_t hopsPerFrame = 3;
/// A frame is compared with the maximum over this many hops. A beating unison swells too, but not above that.
constexpr std::size_t rememberedHops = 20;
/// The newest frames overlap the present one, and are left out of that maximum.
constexpr std::size_t overlappingHops = 2;
/// Within `shortestNote` of a strike, only a sound with `farLouder` times the power is a new strike. The
/// earlier one was then only the room, or the finger on the key.
constexpr Seconds shortestNote{0.25};
constexpr float farLouder = 100;

// The constants from here on are empirical, from scales spliced from four recordings of three pianos.

/// Novelty is the mean rise of the bands, in decibels. A frame with `certainNovelty` is a strike, and one with
/// `leastNovelty` is a suspect.
constexpr double certainNovelty = 5;
constexpr double leastNovelty = 0.25;
/// A later frame replaces the suspect if it has this many times its novelty.
constexpr double moreSuspect = 1.5;
/// What has less than this share of the power of the note that just sounded (a damper, a creak) is no strike.
/// The mask falls by 8 dB a second, down to -100 dBFS.
constexpr float maskedShare = 1e-5F;
constexpr float maskLeftPerHop = 0.98F;
constexpr float silence = 1e-10F;
/// A suspect is checked for new partials over this many hops, which resolves those of neighbouring bass keys.
constexpr std::size_t hopsPerCheck = 16;
constexpr std::size_t checksKept = 5;
constexpr Hertz lowestChecked{60};
constexpr Hertz highestChecked{6000};
/// A bin belongs to a partial if it has this many times the noise floor's power.
constexpr float partialAboveFloor = 10;
/// Only what exceeds this many times the bin's earlier power counts as new.
constexpr float newAboveOld = 2;
/// This share of the noise floor is added to the total, or the few peaks of pure noise would all count as new.
constexpr double shareOfTheFloor = 0.05;
constexpr double leastNewShare = 0.25;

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

StrikeDetector::StrikeDetector(Hertz rate)
    : m_hop(static_cast<std::size_t>(hopTime.value * rate.value)), m_bands(rate, hopsPerFrame * m_hop),
      m_recent(rate, hopTime * (checksKept * (hopsPerCheck + 1))),
      m_past(rememberedHops, Bands(m_bands.count())), m_now(m_bands.count()) {
    m_recent.append(std::vector<float>(checksKept * (hopsPerCheck + 1) * m_hop));
}

std::vector<std::int64_t> StrikeDetector::feed(std::span<const float> samples) {
    std::vector<std::int64_t> strikes;
    while (!samples.empty()) {
        const std::size_t count = std::min(samples.size(), m_hop - m_fresh);
        m_recent.append(samples.first(count));
        samples = samples.subspan(count);
        m_position += static_cast<std::int64_t>(count);
        m_fresh = (m_fresh + count) % m_hop;
        if (m_fresh == 0) {
            step(strikes);
        }
    }
    return strikes;
}

double StrikeDetector::noveltyOfFrame() {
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

double StrikeDetector::shareOfNewPartials() const {
    const std::size_t length = hopsPerCheck * m_hop;
    const Spectrum after = powerSpectrum(m_recent.last(length), highestChecked);
    // Compare with several earlier segments, so that a unison that swells out of a beat's null does not count
    // as new.
    std::vector<float> before(after.power.size(), 0.0F);
    for (std::size_t back = 2; back <= checksKept; ++back) {
        const Spectrum earlier = spectrumWithoutFloor(
            {m_recent.last(back * length + m_hop).samples.first(length), m_recent.rate()}, highestChecked);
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

void StrikeDetector::step(std::vector<std::int64_t>& strikes) {
    m_bands.measure(m_recent.last(m_bands.frameLength()).samples, m_now);
    const float loudest = highestPower(m_now);
    m_recentPeak = std::max(m_recentPeak * maskLeftPerHop, loudest);
    const auto isFarSofter = [loudest](const Bands& frame) {
        return farLouder * std::ranges::max(frame) < loudest;
    };
    const auto settling = static_cast<std::int64_t>((hopsPerFrame + overlappingHops + 1) * m_hop);
    const bool open = !m_lastStrike || m_recent.timeOf(m_position - *m_lastStrike) >= shortestNote ||
                      (m_position - *m_lastStrike >= settling &&
                       std::all_of(m_past.begin(), m_past.end() - overlappingHops, isFarSofter));
    const double novelty = open ? noveltyOfFrame() : 0;
    const auto hop = static_cast<std::int64_t>(m_hop);
    const std::int64_t onset =
        std::max<std::int64_t>(0, m_position - hop * static_cast<std::int64_t>(hopsPerFrame) / 2);
    if (novelty >= (m_suspect ? m_suspect->second * moreSuspect : leastNovelty) || novelty >= certainNovelty) {
        // The frames of one attack grow for a hop or two; its first is the better guess.
        const bool sameAttack = m_suspect && onset - m_suspect->first <= 2 * hop;
        m_suspect = {sameAttack ? m_suspect->first : onset, novelty};
    }
    // The same key struck again brings no new partials, only louder ones. So the larger the jump, the smaller
    // the share of new partials that is required.
    const double wanted = m_suspect ? leastNewShare / std::max(1.0, 2 * m_suspect->second) : 1;
    const bool due =
        m_suspect && m_position - m_suspect->first >= static_cast<std::int64_t>(hopsPerCheck) * hop;
    if (novelty >= certainNovelty || (due && shareOfNewPartials() >= wanted)) {
        strikes.push_back(m_suspect->first);
        m_lastStrike = strikes.back();
    }
    if (novelty >= certainNovelty || due) {
        m_suspect.reset();
    }
    std::swap(m_past.front(), m_now);
    std::ranges::rotate(m_past, m_past.begin() + 1);
}

} // namespace railsback
