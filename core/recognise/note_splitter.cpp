#include "core/recognise/note_splitter.h"

#include "core/dsp/sample_loops.h"

#include <utility>

namespace railsback {

namespace {

constexpr Seconds attackLength{0.2};
constexpr Seconds blockTime{0.05};
/// A note has died away once it has stayed `deepestDecay` under its maximum, or within `aboveTheRoom` of the
/// room's noise, for longer than the null of a slow beat.
constexpr Decibels deepestDecay{60};
constexpr Decibels aboveTheRoom{3};
constexpr Seconds longestNull{0.5};
/// The room's noise cannot end a note this young: a treble note stays clear in its own band for this long, even
/// when rumble dominates the overall level.
constexpr Seconds youngNote{1};

} // namespace

Decibels levelOf(std::span<const float> samples) {
    const auto count = static_cast<double>(std::max<std::size_t>(samples.size(), 1));
    const double mean = sumOf(samples) / count;
    const double power = sumOfSquares(samples) / count;
    return powerLevel(2 * (power - mean * mean));
}

Blow Blow::cutFrom(const SampleHistory& history, std::int64_t onset, std::int64_t end) {
    const std::int64_t first = std::max(history.first(), onset - history.samplesIn(leadTime));
    const SoundView sound = history.between(first, std::max(end, onset));
    return {.sound = {{sound.samples.begin(), sound.samples.end()}, sound.rate},
            .lead = history.timeOf(onset - first),
            .start = history.timeOf(onset)};
}

Decibels Blow::level() const {
    return levelOf(note().part({}, attackLength).samples);
}

NoteSplitter::NoteSplitter(Hertz rate, Seconds longestNote, const NoteOnsetLimits& limits)
    : m_longestNote(longestNote), m_detector(rate, limits), m_history(rate) {
    m_history.reserve(Blow::leadTime + longestNote + NoteDetector::latency + blockTime);
}

std::vector<Blow> NoteSplitter::feed(std::span<const float> samples) {
    std::vector<Blow> ended;
    const std::int64_t block = m_history.samplesIn(blockTime);
    while (!samples.empty()) {
        // Blocks lie on a fixed grid, so the cuts do not depend on how the stream arrives.
        const std::size_t count =
            std::min(samples.size(), static_cast<std::size_t>(block - m_history.end() % block));
        feedBlock(samples.first(count), ended);
        samples = samples.subspan(count);
    }
    return ended;
}

void NoteSplitter::feedBlock(std::span<const float> block, std::vector<Blow>& ended) {
    m_history.append(block);
    for (const std::int64_t onset : m_detector.advance(m_history)) {
        // A sound that a louder one follows at once is only that one's lead-in.
        if (m_onset && m_history.timeOf(onset - *m_onset) >= NoteDetector::shortestNote) {
            ended.push_back(cutAt(onset - m_history.samplesIn(Blow::guardTime)));
        }
        m_onset = m_lastHeard = onset;
        m_loudest = powerLevel(0);
    }
    if (m_history.end() % m_history.samplesIn(blockTime) != 0) {
        return;
    }
    if (m_onset && hasDiedAway()) {
        ended.push_back(cutAt(std::max(m_lastHeard, *m_onset + m_history.samplesIn(Blow::shortestCut))));
    } else if (m_onset &&
               m_history.end() - *m_onset >= m_history.samplesIn(m_longestNote + NoteDetector::latency)) {
        ended.push_back(cutAt(*m_onset + m_history.samplesIn(m_longestNote)));
    }
    const std::int64_t earliestOnset =
        m_onset.value_or(m_history.end() - m_history.samplesIn(NoteDetector::latency));
    m_history.forgetBefore(std::min(earliestOnset - m_history.samplesIn(Blow::leadTime),
                                    m_history.end() - m_history.samplesIn(NoteDetector::memory)));
}

bool NoteSplitter::hasDiedAway() {
    const Decibels level = levelOf(m_history.before(m_history.end(), blockTime).samples);
    m_loudest = std::max(m_loudest, level);
    const bool young = m_history.end() - *m_onset < m_history.samplesIn(youngNote);
    if (level > m_loudest - deepestDecay && (young || level > m_roomNoise + aboveTheRoom)) {
        m_lastHeard = m_history.end();
    }
    return m_history.end() - m_lastHeard >= m_history.samplesIn(longestNull);
}

std::optional<Seconds> NoteSplitter::soundingSince() const {
    return m_onset ? std::optional(m_history.timeOf(*m_onset)) : std::nullopt;
}

std::optional<Blow> NoteSplitter::finish() {
    return m_onset ? std::optional(cutAt(m_history.end())) : std::nullopt;
}

Blow NoteSplitter::cutAt(std::int64_t end) {
    const std::int64_t onset = *std::exchange(m_onset, std::nullopt);
    Blow blow = Blow::cutFrom(m_history, onset, end);
    blow.interrupted = m_lastGap && *m_lastGap >= onset - m_history.samplesIn(blockTime);
    return blow;
}

} // namespace railsback
