#include "core/jobs/recorder.h"

#include "core/base/parallel.h"
#include "core/recognise/hear.h"
#include "core/recognise/key_naming.h"

namespace railsback {

namespace {

constexpr Seconds quietTime{0.3};
constexpr std::size_t quietLevelsKept = 60;
/// Under any microphone's own noise.
constexpr Decibels noSignal{-120};
/// Some microphones are gated, and give nothing between two notes.
constexpr Seconds longestGate{5};

PitchRange around(Hertz pitch, Cents reach) {
    return {transposed(pitch, -reach), transposed(pitch, reach)};
}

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
    // To the detector, the room's own sound at the start is a strike.
    const std::optional<Seconds> onset = m_splitter->soundingSince();
    if (onset && (*onset > Seconds{0.1} || m_elapsed > Seconds{1.2})) {
        m_quiet.clear();
        return;
    }
    m_quiet.insert(m_quiet.end(), sound.samples.begin(), sound.samples.end());
    if (SoundView{m_quiet, sound.rate}.duration() >= quietTime) {
        m_quietLevels.push_back(levelOf(std::exchange(m_quiet, {})));
        if (m_quietLevels.size() > quietLevelsKept) {
            m_quietLevels.pop_front();
        }
        // A long note's tail passes for quiet too; at worst it must not cut the next note short.
        m_splitter->setRoomNoise(std::min(std::ranges::min(m_quietLevels), Decibels{-45}));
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

void Recorder::hear(Strike strike, std::vector<Take>& takes) const {
    const auto expected = m_expectedAtStrike
                              ? std::optional(around(equalTempered(*m_expectedAtStrike), furthestPitch))
                              : std::nullopt;
    if (std::optional<Note> note = hearNote(strike, expected)) {
        takes.push_back({.key = m_expectedAtStrike.value_or(Key{}),
                         .namedBySound = !m_expectedAtStrike,
                         .note = std::move(*note),
                         .start = strike.start,
                         .lead = strike.lead,
                         .sound = TakeSound(std::move(strike.sound))});
    }
}

QList<Take> measuredAgain(QList<Take> takes, const std::function<bool()>& isCancelled) {
    const std::span<Take> all(takes.data(), takes.size());
    forEachInParallel(all.size(), [&](std::size_t i) {
        if (isCancelled && isCancelled()) {
            return;
        }
        const Result<Strike> strike = all[i].strike();
        const Hertz pitch = all[i].note.measurement.firstPartial;
        const std::optional<Note> note = strike ? hearNote(*strike, around(pitch, Cents{100})) : std::nullopt;
        if (note && abs(interval(pitch, note->measurement.firstPartial)) < Cents{100}) {
            const bool earlier = all[i].note.measurement.earlier;
            all[i].note = *note;
            all[i].note.measurement.earlier = earlier;
        }
    });
    return takes;
}

} // namespace railsback
