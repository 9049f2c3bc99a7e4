#include "core/recognise/note_splitter.h"

#include <numeric>

namespace railsback {

namespace {
constexpr Seconds blockTime{0.05};
constexpr Seconds leadTime{0.6};
/// Keeps the next note's attack out of this one.
constexpr Seconds guardTime{0.012};
constexpr Decibels deepestDecay{60};
} // namespace

Decibels levelOf(std::span<const float> samples) {
    const auto count = static_cast<double>(std::max<std::size_t>(samples.size(), 1));
    const double mean = std::reduce(samples.begin(), samples.end()) / count;
    const double power = std::transform_reduce(samples.begin(), samples.end(), samples.begin(), 0.0F) / count;
    return powerLevel(2 * (power - mean * mean));
}

NoteSplitter::NoteSplitter(Hertz rate, Seconds longestNote)
    : m_rate(rate), m_longestNote(longestNote), m_detector(rate) {}

std::vector<Strike> NoteSplitter::feed(std::span<const float> samples) {
    std::vector<Strike> ended;
    const std::int64_t block = samplesIn(blockTime);
    while (!samples.empty()) {
        // Blocks lie on a fixed grid, so the cuts do not depend on how the stream arrives.
        const std::size_t count =
            std::min(samples.size(), static_cast<std::size_t>(block - position() % block));
        feedBlock(samples.first(count), ended);
        samples = samples.subspan(count);
    }
    return ended;
}

void NoteSplitter::feedBlock(std::span<const float> block, std::vector<Strike>& ended) {
    m_buffer.insert(m_buffer.end(), block.begin(), block.end());
    for (const std::int64_t onset : m_detector.feed(block)) {
        if (m_onset) {
            ended.push_back(cutAt(onset - samplesIn(guardTime)));
        }
        m_onset = m_lastHeard = onset;
        m_loudest = powerLevel(0);
    }
    if (position() % samplesIn(blockTime) != 0) {
        return;
    }
    if (m_onset && hasDiedAway()) {
        ended.push_back(cutAt(std::max(m_lastHeard, *m_onset + samplesIn(Seconds{0.45}))));
    } else if (m_onset && position() - *m_onset >= samplesIn(m_longestNote + StrikeDetector::latency)) {
        ended.push_back(cutAt(*m_onset + samplesIn(m_longestNote)));
    }
    const std::int64_t needed =
        m_onset.value_or(position() - samplesIn(StrikeDetector::latency)) - samplesIn(leadTime);
    if (needed - m_bufferStart > samplesIn(leadTime)) {
        m_buffer.erase(m_buffer.begin(), m_buffer.begin() + (needed - m_bufferStart));
        m_bufferStart = needed;
    }
}

bool NoteSplitter::hasDiedAway() {
    const Decibels level = levelOf(std::span(m_buffer).last(static_cast<std::size_t>(samplesIn(blockTime))));
    m_loudest = std::max(m_loudest, level);
    // A treble note stays clear in its own band long after rumble has covered its level.
    const bool young = position() - *m_onset < samplesIn(Seconds{1.0});
    if (level > m_loudest - deepestDecay && (young || level > m_roomNoise + Decibels{3})) {
        m_lastHeard = position();
    }
    // Longer than the null of a slow beat.
    return position() - m_lastHeard >= samplesIn(Seconds{0.5});
}

std::optional<Seconds> NoteSplitter::soundingSince() const {
    return m_onset ? std::optional(Seconds{static_cast<double>(*m_onset) / m_rate.value}) : std::nullopt;
}

std::optional<Strike> NoteSplitter::finish() {
    return m_onset ? std::optional(cutAt(position())) : std::nullopt;
}

Strike NoteSplitter::cutAt(std::int64_t end) {
    const std::int64_t onset = *m_onset;
    const std::int64_t first = std::max(m_bufferStart, onset - samplesIn(leadTime));
    end = std::clamp(end, onset, position());
    m_onset.reset();
    return {.sound = {{m_buffer.begin() + (first - m_bufferStart), m_buffer.begin() + (end - m_bufferStart)},
                      m_rate},
            .lead = Seconds{static_cast<double>(onset - first) / m_rate.value},
            .start = Seconds{static_cast<double>(onset) / m_rate.value},
            .interrupted = m_lastGap && *m_lastGap >= onset - samplesIn(blockTime)};
}

} // namespace railsback
