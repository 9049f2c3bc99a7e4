#include "core/live/pull_watch.h"

#include "core/live/key_odds.h"

#include <utility>

namespace railsback {

namespace {

/// The warning stays until the string is this much lower than where it came on.
constexpr Cents stopHysteresis{5};
/// A pull shows within two or three blows. This allows twice as many, and as long as they take.
constexpr int blowsWithoutMove = 6;
constexpr Seconds timeWithoutMove{4};
/// After a longer pause the technician has been doing something else.
constexpr Seconds longestPause{4};

} // namespace

bool PullWatch::hasStoodStill(const LiveReading& reading) {
    const bool isOnItsAim = abs(reading.offset) < roughPassFrom + abs(reading.overpull.value_or(Cents{}));
    const Cents offset = isOnItsAim ? reading.flatterString.value_or(Cents{}) : reading.offset;
    const bool afterAPause = reading.blowTime - std::exchange(m_lastBlow, reading.blowTime) > longestPause;
    if (!m_rest || m_rest->key != reading.key || afterAPause || offset == Cents{} ||
        abs(offset - m_rest->offset) > leastPullOf(reading.key)) {
        m_rest = {reading.key, reading.blowTime, reading.blow, offset};
    }
    return reading.blow - m_rest->blow >= blowsWithoutMove &&
           reading.blowTime - m_rest->time >= timeWithoutMove;
}

LiveReading::Warning PullWatch::warningFor(const LiveReading& reading, Hertz beforePull, Hertz expected) {
    const Cents offset = reading.offset + (m_stopped == reading.key ? stopHysteresis : Cents{});
    // A piano that stands sharp is no emergency until a string is raised further.
    const bool wasRaised = interval(beforePull, reading.firstPartial) > leastPullOf(reading.key);
    const bool standsOut = offset > farPastTheAim && interval(expected, reading.firstPartial) > farPastTheAim;
    const bool stop = !reading.steadyTone && offset > tooFarFrom && (wasRaised || standsOut);
    m_stopped = stop ? std::optional(reading.key) : std::nullopt;
    const bool still = hasStoodStill(reading);
    return stop                        ? LiveReading::Warning::Stop
           : still && reading.overpull ? LiveReading::Warning::WrongPin
                                       : LiveReading::Warning::None;
}

} // namespace railsback
