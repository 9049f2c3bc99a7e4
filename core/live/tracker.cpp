#include "core/live/tracker.h"

#include <utility>

namespace railsback {

namespace {

using Background = BlowDetector::Background;

using State = LiveReading::State;

/// How much sound is kept: enough for the last look at a blow, and for what sounded before that blow.
constexpr Seconds historyLength{3.4};
/// How long a figure stays after its note has ended. It stays longer in the top octave, whose notes are over
/// before the tuner can read them.
constexpr Seconds holdTime{1.5};
constexpr Seconds topHoldTime{3};
/// It stays this much longer if a new blow is just being named.
constexpr Seconds namingTime{0.4};
/// Longer than the gap between two blows of someone who is tuning.
constexpr Seconds fadeTime{0.7};
/// A key that was named but has given no figure after this long is reported as too quiet.
constexpr Seconds readingTime{0.3};
/// Below this key a note has so many partials that the next blow adds few new ones, and the detector is often
/// not certain of it.
constexpr Key plainBlowsFrom{48};
/// If a blow gets another key while it sounds, this much of it is read again: enough for a figure in the
/// deepest bass.
constexpr Seconds catchingUpTime{0.4};

constexpr Seconds noticeTime{3};
constexpr Seconds intervalTime{5};
constexpr Seconds playingTime{10};

} // namespace

Tracker::Tracker(Hertz rate, Aims aims)
    : m_atWork(std::move(aims)), m_history(rate, historyLength), m_finder(rate) {}

void Tracker::setAims(Aims aims) {
    const KeyAtWork::Change change = m_atWork.setAims(std::move(aims));
    if (change == KeyAtWork::Change::Name && m_phase == Phase::OneKey) {
        readAgain();
    } else if (change != KeyAtWork::Change::None) {
        // A held figure would be relative to the old target.
        interrupt();
    } else if (m_reader) {
        m_reader->aimAt(m_atWork.planAim().aim());
    }
}

void Tracker::follow(Following following, Key key) {
    if (key != m_atWork.chooser().key()) {
        interrupt();
    }
    m_atWork.follow(following, key);
}

void Tracker::choose(Key key) {
    if (key != m_atWork.chooser().key()) {
        interrupt();
    }
    m_atWork.choose(key);
}

void Tracker::interrupt() {
    m_phase = Phase::Waiting;
    m_finder.interrupt();
    m_reader.reset();
    m_readOnset.reset();
    m_notice.reset();
}

std::vector<LiveReading> Tracker::feed(std::span<const float> samples) {
    const std::int64_t hop = m_history.samplesIn(liveHop);
    std::vector<LiveReading> readings;
    while (!samples.empty()) {
        const std::size_t count = std::min<std::size_t>(samples.size(), hop - m_history.end() % hop);
        m_history.append(samples.first(count));
        samples = samples.subspan(count);
        if (m_history.end() % hop == 0) {
            readings.push_back(step());
        }
    }
    return readings;
}

LiveReading Tracker::step() {
    const Background background =
        m_phase == Phase::Waiting && !m_finder.isNaming() ? Background::Quiet : Background::Ringing;
    for (const NamedBlow& blow :
         m_finder.step(m_history, background,
                       {m_atWork.aims(), m_atWork.chooser(), m_options.blowSigns, m_options.secondKey})) {
        actOn(blow);
    }
    readKey();
    if (m_notice && m_history.end() >= m_noticeUntil) {
        m_notice.reset();
        m_finder.noteEnd();
        m_phase = m_phase == Phase::TwoKeys || m_phase == Phase::WrongKey ? Phase::Waiting : m_phase;
    }

    LiveReading reading = m_notice ? *m_notice : hasFigure() ? m_reader->reading() : LiveReading{};
    reading.time = m_history.timeOf(m_history.end());
    reading.blow = m_blows;
    reading.blowTime = m_history.timeOf(m_countedOnset);
    reading.playing = m_history.end() < m_playingUntil;
    if (reading.hasFigure()) {
        reading.maybeTwoKeys = m_maybeTwoKeys;
        reading.steadyTone = m_steadyTone;
        reading.faded = m_history.timeOf(m_history.end() - m_lastLive) > fadeTime;
    }
    m_atWork.describe(reading);
    return reading;
}

void Tracker::actOn(const NamedBlow& blow) {
    const Recognition& heard = blow.heard;
    if (heard.strings.empty()) {
        if (heard.refusal == Refusal::TooFaint && !hasFigure() &&
            (!m_notice || m_notice->state == State::TooQuiet)) {
            showNotice({.state = State::TooQuiet}, noticeTime);
        }
        return;
    }
    if (heard.strings.size() == 2) {
        showInterval(pairOf(heard.strings[0], heard.strings[1]), blow.onset);
    } else {
        if (heard.measured) {
            beginKey(blow);
        }
        m_maybeTwoKeys = heard.maybeTwoKeys;
        m_steadyTone = heard.refusal == Refusal::SteadyTone;
        if (m_phase == Phase::OneKey) {
            m_reader->leaveOut(heard.doubted);
        }
    }
    m_playingUntil = m_history.end() + m_history.samplesIn(playingTime);
}

void Tracker::countBlow(std::int64_t onset) {
    ++m_blows;
    m_countedOnset = onset;
}

void Tracker::beginKey(const NamedBlow& blow) {
    // A later look may correct the name that an earlier one gave to this blow.
    if (m_reader && m_readOnset == blow.onset) {
        m_reader->dropBlow();
    }
    m_measured = blow.heard.measured.value();
    const BlowEvidence evidence{.time = m_history.timeOf(blow.onset),
                                .firstPitch = m_measured.firstPartial,
                                .lastPitch = m_measured.firstPartial,
                                .flatterString = blow.heard.flatterString};
    if (const KeyChoice choice = m_atWork.beginBlow(evidence, m_measured, blow.keyAtWork); !choice.accepted) {
        showWrongKey(choice.key);
        return;
    }
    m_phase = Phase::OneKey;
    m_notice.reset();
    m_readOnset = blow.onset;
    startReading(blow.onset);
    m_lastLive = m_history.end();
    m_isUnread = true;
    countBlow(blow.onset);
}

void Tracker::showWrongKey(Key key) {
    m_phase = Phase::WrongKey;
    if (m_reader) {
        m_reader->endFigure();
    }
    showNotice({.state = State::WrongKey, .key = key}, noticeTime);
}

void Tracker::weighBlowAgain() {
    const std::optional<KeyChoice> choice =
        m_atWork.weighAgain(*m_reader, m_history.timeOf(m_history.end() - *m_readOnset));
    if (choice && !choice->accepted) {
        showWrongKey(choice->key);
    } else if (choice && choice->key != m_reader->key()) {
        readAgain();
    }
}

void Tracker::readAgain() {
    const double ratio = m_reader->string().firstPartial / m_measured.firstPartial;
    m_measured.firstPartial = m_measured.firstPartial * ratio;
    for (Partial& partial : m_measured.partials) {
        partial.frequency = partial.frequency * ratio;
    }
    startReading(std::max(*m_readOnset, m_history.end() - m_history.samplesIn(catchingUpTime)));
    m_reader->step(m_history, m_options, KeyReader::Figure::Follow, m_finder.room());
}

void Tracker::startReading(std::int64_t from) {
    const Aim& aim = m_atWork.planAim();
    if (!m_reader || !m_reader->suits(m_atWork.key(), m_measured.firstPartial)) {
        m_reader.emplace(m_history.rate(), m_atWork.key(), aim, m_measured);
    }
    m_reader->aimAt(aim.aim());
    m_reader->beginBlow(m_history, from, m_measured, m_atWork.blow().flatterString, m_finder.roomLines(),
                        m_options.course);
    if (m_atWork.mixesStrings()) {
        m_reader->learnNothing();
    }
}

void Tracker::showInterval(const StringPair& strings, std::int64_t onset) {
    const Key low = m_atWork.chooser().nearestTo(strings[0].firstPartial, m_atWork.aims());
    const Key high = m_atWork.chooser().nearestTo(strings[1].firstPartial, m_atWork.aims());
    if (m_reader) {
        m_readOnset == onset ? m_reader->dropBlow() : m_reader->endFigure();
    }
    if (m_readOnset == onset) {
        m_atWork.dropBlow();
    }
    if (m_blows == 0 || onset != m_countedOnset) {
        countBlow(onset);
    }
    m_phase = Phase::TwoKeys;
    showNotice({.state = State::TwoKeys,
                .key = low,
                .interval = hearInterval(m_history.since(onset), strings, low, high, m_atWork.aims())},
               intervalTime);
}

void Tracker::showNotice(LiveReading notice, Seconds time) {
    m_notice = std::move(notice);
    m_noticeUntil = m_history.end() + m_history.samplesIn(time);
    m_playingUntil = m_history.end() + m_history.samplesIn(playingTime);
}

void Tracker::readKey() {
    if (!m_reader) {
        return;
    }
    // Above the bass, most uncertain blows are only a ringing note's own beats, and must not stop its figure.
    const bool isInterrupted =
        m_finder.isNamingACertainBlow() || (m_finder.isNaming() && m_reader->key() < plainBlowsFrom);
    m_reader->step(m_history, m_options,
                   m_phase == Phase::OneKey && (m_isUnread || !isInterrupted) ? KeyReader::Figure::Follow
                                                                              : KeyReader::Figure::Hold,
                   m_finder.room());
    const LiveReading& reading = m_reader->reading();
    if (reading.state == State::Live) {
        m_lastLive = m_history.end();
        m_playingUntil = m_history.end() + m_history.samplesIn(playingTime);
        m_isUnread = false;
        m_finder.noteString(m_reader->string(), m_reader->leverMoved());
        m_notice.reset();
        weighBlowAgain();
        return;
    }
    const Seconds silent = m_history.timeOf(m_history.end() - m_lastLive);
    const Seconds held =
        (m_reader->key() > keys::C7 ? topHoldTime : holdTime) + (m_finder.isNaming() ? namingTime : Seconds{});
    const bool unread = m_phase == Phase::OneKey && !reading.hasFigure() && silent > readingTime;
    if (unread) {
        showNotice({.state = State::TooQuiet}, noticeTime);
    }
    if (unread || (m_reader->isFollowing() && silent > held)) {
        m_reader->endFigure();
        if (!unread) {
            m_finder.noteEnd();
        }
        m_phase = m_phase == Phase::OneKey ? Phase::Waiting : m_phase;
    }
}

} // namespace railsback
