#include "core/jobs/recorder.h"

#include "core/base/parallel.h"
#include "core/base/statistics.h"
#include "core/recognise/hear.h"
#include "core/recognise/key_naming.h"

namespace railsback {

namespace {

constexpr Seconds quietTime{0.3};
constexpr std::size_t quietLevelsKept = 60;

PitchRange around(Hertz pitch, Cents reach) {
    return {transposed(pitch, -reach), transposed(pitch, reach)};
}

/// Names all takes that only their sound has named, together. Returns whether any but the last changed.
bool nameBySound(QList<Take>& takes, Compass compass) {
    std::vector<Hertz> pitches;
    std::vector<Cents> known;
    for (const Take& take : std::as_const(takes)) {
        pitches.push_back(take.note.measurement.firstPartial);
        if (!take.namedBySound) {
            known.push_back(offsetFromUsual(take.key, pitches.back()));
        }
    }
    const KeyNaming naming =
        nameKeys(pitches, compass, known.empty() ? std::nullopt : std::optional(median(known)));
    bool renamed = false;
    for (qsizetype i = 0; i < takes.size(); ++i) {
        const bool last = i == takes.size() - 1;
        if (takes[i].namedBySound && (last || compass.contains(naming.keys[i]))) {
            renamed |= std::exchange(takes[i].key, naming.keys[i]) != naming.keys[i] && !last;
        }
    }
    return renamed;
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
        m_splitter->setRoomNoise(std::min(*roomNoise(), Decibels{-45}));
    }
}

std::optional<Decibels> Recorder::roomNoise() const {
    return m_quietLevels.empty() ? std::nullopt : std::optional(std::ranges::min(m_quietLevels));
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

Admission admitTake(Session& session, Compass compass, Take take) {
    const Hertz pitch = take.note.measurement.firstPartial;
    const bool chosen = !take.namedBySound;
    // A note at the very pitch of a neighbour's take, where someone has named that, is the neighbour.
    const auto isNeighbour = [&](const Take& other) {
        return other.key != take.key && !other.note.measurement.earlier &&
               abs(interval(other.note.measurement.firstPartial, pitch)) < Cents{40} &&
               (!other.namedBySound || session.takes.size() > 8);
    };
    const bool fitsChoice = chosen && abs(offsetFromUsual(take.key, pitch)) < furthestPitch &&
                            std::ranges::none_of(std::as_const(session.takes), isNeighbour);
    take.key = fitsChoice ? take.key : nearestKey(pitch);
    take.namedBySound = !fitsChoice;
    Session grown = session;
    grown.takes << take;
    Admission admission{.renamedOthers = nameBySound(grown.takes, compass)};
    admission.key = grown.takes.back().key;
    const bool outdone = take.note.flaw != Flaw::None && grown.bestTake(admission.key)->id != take.id;
    admission.kept =
        chosen == fitsChoice && compass.contains(admission.key) && take.note.flaw != Flaw::TwoKeys && !outdone;
    admission.renamedOthers &= admission.kept;
    if (admission.kept) {
        session = std::move(grown);
        session.outdateTunings();
    }
    return admission;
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
