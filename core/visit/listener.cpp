#include "core/visit/listener.h"

namespace railsback {

namespace {
/// Slow beats need a long note.
constexpr Seconds longestTuningNote{6};
} // namespace

Listener::Heard Listener::feed(const InputBlock& block) {
    if (block.broken) {
        m_tracker.interrupt();
    }
    if (!m_recorder) {
        m_recorder.emplace(longestTuningNote);
        m_recorderStart = m_elapsed;
    }
    m_elapsed += block.sound.duration();
    return {m_tracker.feed(block.sound.samples), onTheTrackersClock(m_recorder->feed(block))};
}

std::vector<Recording> Listener::finish() {
    return m_recorder ? onTheTrackersClock(m_recorder->finish()) : std::vector<Recording>();
}

void Listener::interrupt() {
    m_tracker.interrupt();
    m_recorder.reset();
}

std::vector<Recording> Listener::onTheTrackersClock(std::vector<Recording> recordings) const {
    for (Recording& recording : recordings) {
        recording.start += m_recorderStart;
    }
    return recordings;
}

} // namespace railsback
