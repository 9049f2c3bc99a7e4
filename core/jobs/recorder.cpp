#include "core/jobs/recorder.h"

#include "core/recognise/key_naming.h"

namespace railsback {

namespace {

constexpr Seconds quietTime{0.3};
constexpr std::size_t quietLevelsKept = 60;
/// Under any microphone's own noise.
constexpr Decibels noSignal{-120};
/// Some microphones are gated, and give nothing between two notes.
constexpr Seconds longestGate{5};
/// The start of the stream looks like a strike. That false strike has ended by this time.
constexpr Seconds roomStrikeEnds{1.2};
/// The noise floor is capped here: a long note's tail can be mistaken for it, and would cut the next note
/// short.
constexpr Decibels loudestRoom{-45};
/// Only this many recent keys are remembered, so that the list stays short in a long tuning.
constexpr std::size_t mostKeysKnown = 200;

} // namespace

std::vector<Take> Recorder::feed(const InputBlock& block) {
    if (!m_splitter) {
        m_splitter.emplace(block.sound.rate, m_longestNote);
    }
    std::vector<Take> takes;
    const std::optional<Seconds> sounding = m_splitter->soundingSince();
    if (block.broken) {
        m_splitter->markGap();
    }
    for (Strike& strike : m_splitter->feed(block.sound.samples)) {
        hear(std::move(strike), takes);
    }
    if (block.broken) {
        m_splitter->markGap();
    }
    if (m_splitter->soundingSince() != sounding) {
        m_expectedAtStrike = m_expected;
    }
    measureRoom(block.sound);
    return takes;
}

std::vector<Take> Recorder::finish() {
    std::vector<Take> takes;
    if (std::optional<Strike> strike = m_splitter ? m_splitter->finish() : std::nullopt) {
        hear(std::move(*strike), takes);
    }
    return takes;
}

void Recorder::measureRoom(SoundView sound) {
    m_elapsed += sound.duration();
    if (levelOf(sound.samples) > noSignal) {
        m_lastSignal = m_elapsed;
    }
    const std::optional<Seconds> onset = m_splitter->soundingSince();
    if (onset && (*onset > roomStrikeWithin || m_elapsed > roomStrikeEnds)) {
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

void Recorder::hear(Strike strike, std::vector<Take>& takes) {
    m_known.pitch = m_expectedAtStrike
                        ? std::optional(PitchRange::around(equalTempered(*m_expectedAtStrike), furthestPitch))
                        : std::nullopt;
    tl::expected<Note, Refusal> note = hearNote(strike, m_known);
    if (!note) {
        if (Refused(note.error(), strike).isWorthTelling(m_lastNoteLevel)) {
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
    takes.push_back({.key = m_expectedAtStrike.value_or(Key{}),
                     .namedBySound = !m_expectedAtStrike,
                     .note = std::move(*note),
                     .start = strike.start,
                     .lead = strike.lead,
                     .sound = TakeSound(std::move(strike.sound))});
}

} // namespace railsback
