#include "core/visit/recorder.h"

#include "core/recognise/key_naming.h"

namespace railsback {

namespace {

/// No longer than the analyser needs, so that a held key does not keep the user waiting.
constexpr Seconds longestRecordedNote{4.1};
constexpr Seconds quietTime{0.3};
constexpr std::size_t quietLevelsKept = 60;
/// Under any microphone's own noise.
constexpr Decibels noSignal{-120};
/// Some microphones are gated, and give nothing between two notes.
constexpr Seconds longestGate{5};
/// The start of the stream looks like a blow. That false blow has ended by this time.
constexpr Seconds roomBlowEnds{1.2};
/// The noise floor is capped here: a long note's tail can be mistaken for it, and would cut the next note
/// short.
constexpr Decibels loudestRoom{-45};
/// Only this many recent keys are remembered, so that the list stays short in a long tuning.
constexpr std::size_t mostKeysKnown = 200;

} // namespace

std::vector<Recording> Recorder::feed(const InputBlock& block) {
    if (!m_splitter) {
        m_splitter.emplace(block.sound.rate, longestRecordedNote);
    }
    std::vector<Recording> recordings;
    const std::optional<Seconds> sounding = m_splitter->soundingSince();
    if (block.broken) {
        m_splitter->markGap();
    }
    for (Blow& blow : m_splitter->feed(block.sound.samples)) {
        hear(std::move(blow), recordings);
    }
    if (block.broken) {
        m_splitter->markGap();
    }
    if (m_splitter->soundingSince() != sounding) {
        m_expectedAtBlow = m_expected;
    }
    measureRoom(block.sound);
    return recordings;
}

std::vector<Recording> Recorder::finish() {
    std::vector<Recording> recordings;
    if (std::optional<Blow> blow = m_splitter ? m_splitter->finish() : std::nullopt) {
        hear(std::move(*blow), recordings);
    }
    return recordings;
}

void Recorder::measureRoom(SoundView sound) {
    m_elapsed += sound.duration();
    if (levelOf(sound.samples) > noSignal) {
        m_lastSignal = m_elapsed;
    }
    const std::optional<Seconds> onset = m_splitter->soundingSince();
    if (onset && (*onset > roomBlowWithin || m_elapsed > roomBlowEnds)) {
        m_quiet.clear();
        return;
    }
    m_quiet.insert(m_quiet.end(), sound.samples.begin(), sound.samples.end());
    if (SoundView{m_quiet, sound.rate}.duration() >= quietTime) {
        m_quietLevels.push_back(levelOf(std::exchange(m_quiet, {})));
        if (m_quietLevels.size() > quietLevelsKept) {
            m_quietLevels.pop_front();
        }
        m_splitter->setRoomNoise(std::min(std::ranges::min(m_quietLevels), loudestRoom));
    }
}

std::optional<Decibels> Recorder::roomNoise() const {
    std::optional<Decibels> quietest;
    for (const Decibels level : m_quietLevels) {
        // What was heard before a silence may have been a note's tail.
        quietest = level > noSignal ? std::optional(std::min(level, quietest.value_or(level))) : std::nullopt;
    }
    return quietest;
}

bool Recorder::hasNoSignal() const {
    return m_lastSignal ? m_elapsed - *m_lastSignal > longestGate : m_elapsed > quietTime;
}

void Recorder::know(Compass compass, const Readings& keys) {
    m_known = {.compass = compass};
    std::ranges::transform(keys, std::back_inserter(m_known.otherKeys), &Readings::value_type::second);
}

void Recorder::hear(Blow blow, std::vector<Recording>& recordings) {
    m_known.pitch = m_expectedAtBlow
                        ? std::optional(PitchRange::around(equalTempered(*m_expectedAtBlow), furthestPitch))
                        : std::nullopt;
    tl::expected<Note, Refusal> note = hearNote(blow, m_known);
    if (!note) {
        if (Refused(note.error(), blow).isWorthTelling(m_lastNoteLevel)) {
            m_refusal = note.error();
        }
        return;
    }
    m_refusal.reset();
    m_lastNoteLevel = note->level;
    // If the same happens when the user tries again, it is the piano's doing.
    m_known.wanted = note->flaw == Flaw::TwoKeys ? std::optional(note->measurement.firstPartial) : std::nullopt;
    if (note->isUsable()) {
        m_known.otherKeys.push_back(note->measurement.firstPartial);
    }
    if (m_known.otherKeys.size() > mostKeysKnown) {
        m_known.otherKeys.erase(m_known.otherKeys.begin());
    }
    recordings.push_back({.key = m_expectedAtBlow.value_or(Key{}),
                          .namedBySound = !m_expectedAtBlow,
                          .note = std::move(*note),
                          .start = blow.start,
                          .lead = blow.lead,
                          .sound = RecordingSound(std::move(blow.sound))});
}

} // namespace railsback
