#include "core/visit/listener.h"

#include "core/recognise/hear.h"

namespace railsback {

namespace {

/// Slow beats need a long note.
constexpr Seconds longestTuningNote{6};
/// A block is taken in pieces of this length, so that the history need not hold a long one.
constexpr Seconds longestPiece{0.5};
/// A note that is further than this from the display's figure is of another key.
constexpr Cents sameKeyWithin{45};
/// Further than this from its aim, a string is new or slack, and its B is not the one that it will have.
constexpr Cents slackFrom{200};
/// Further than this from its aim, a key has its name from the tuner and not from its sound.
constexpr Cents halfASemitone{50};

} // namespace

Listener::Listener(Hertz rate, Aims aims)
    : m_tracker(rate, std::move(aims)), m_history(rate, Blow::leadTime + longestTuningNote + longestPiece * 2) {
}

Listener::Heard Listener::feed(const InputBlock& block) {
    if (block.broken) {
        interrupt();
    }
    Heard heard;
    for (std::span<const float> rest = block.sound.samples; !rest.empty();) {
        const auto piece = rest.first(std::min<std::size_t>(rest.size(), m_history.samplesIn(longestPiece)));
        rest = rest.subspan(piece.size());
        m_history.append(piece);
        for (LiveReading& reading : m_tracker.feed(piece)) {
            follow(reading, heard);
            heard.readings.push_back(std::move(reading));
        }
    }
    return heard;
}

void Listener::follow(const LiveReading& reading, Heard& heard) {
    if (m_note && reading.blow != m_note->first.blow) {
        // A blow that is named anew has the same time, and so leaves no note under its former name.
        endNote(reading.blowTime - Blow::guardTime, heard);
    }
    const bool isLive = reading.state == LiveReading::State::Live;
    if (isLive && std::exchange(m_lastBlow, reading.blow) != reading.blow) {
        m_note = {reading, std::exchange(m_lastKey, reading.key) != reading.key};
    }
    if (!m_note) {
        return;
    }
    m_note->lastHeard = isLive ? reading.time : m_note->lastHeard;
    const Seconds onset = m_note->first.blowTime;
    if (reading.interval || reading.isDoubted() || (reading.hasFigure() && reading.key != m_note->first.key)) {
        m_note.reset();
    } else if (!reading.hasFigure() || reading.faded || reading.time >= onset + longestTuningNote) {
        endNote(std::max(m_note->lastHeard, onset + Blow::shortestCut), heard);
    }
}

void Listener::endNote(Seconds end, Heard& heard) {
    const Sounding note = *std::exchange(m_note, std::nullopt);
    const LiveReading& first = note.first;
    if (end < first.blowTime + Blow::shortestCut || first.flatterString || abs(first.offset) > slackFrom) {
        return;
    }
    Blow blow = Blow::cutFrom(m_history, m_history.samplesIn(first.blowTime), m_history.samplesIn(end));
    tl::expected<Note, Refusal> measured =
        hearNote(blow, {.pitch = PitchRange::around(first.firstPartial, sameKeyWithin)});
    if (measured && measured->isUsable() &&
        abs(interval(first.firstPartial, measured->measurement.firstPartial)) <= sameKeyWithin) {
        heard.blows.push_back({{.key = first.key,
                                .namedBySound = abs(first.offset) < halfASemitone,
                                .note = std::move(*measured),
                                .start = blow.start,
                                .lead = blow.lead,
                                .sound = RecordingSound(std::move(blow.sound))},
                               note.isFirstOnItsKey,
                               first.blowTime});
    }
}

Listener::Heard Listener::finish() {
    Heard heard;
    if (m_note) {
        endNote(m_note->lastHeard, heard);
    }
    return heard;
}

void Listener::interrupt() {
    m_tracker.interrupt();
    m_note.reset();
}

} // namespace railsback
