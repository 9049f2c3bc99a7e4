#include "core/jobs/tuning_listener.h"

namespace railsback {

namespace {
/// Slow beats need a long note.
constexpr Seconds longestTuningNote{6};
} // namespace

TuningListener::Heard TuningListener::feed(const InputBlock& block) {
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

std::vector<Take> TuningListener::finish() {
    return m_recorder ? onTheTrackersClock(m_recorder->finish()) : std::vector<Take>();
}

void TuningListener::interrupt() {
    m_tracker.interrupt();
    m_recorder.reset();
}

std::vector<Take> TuningListener::onTheTrackersClock(std::vector<Take> takes) const {
    for (Take& take : takes) {
        take.start += m_recorderStart;
    }
    return takes;
}

} // namespace railsback
