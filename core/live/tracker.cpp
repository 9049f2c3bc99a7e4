#include "core/live/tracker.h"

#include "core/recognise/partial_changes.h"

#include <utility>

namespace railsback {

namespace {

using Background = BlowDetector::Background;
using LastSound = BlowNamer::LastSound;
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

/// While a string dies away, a sound that adds this much less to it than its last blow is the pedal or the
/// action. The softest blow of a tuner lies about 25 dB under a test blow, but makes the string louder than it
/// was.
constexpr Decibels faintestBlow{-28};
constexpr Decibels faintestBlowWithoutRise{-18};
constexpr Decibels leastRiseOfABlow{3};
constexpr Seconds decayTime{0.7};
constexpr Seconds ringingTime{4};
constexpr Seconds timeBeforeAStir{0.3};
/// Faint blows that go on for longer are a soft touch.
constexpr Seconds stirringTime{2};

constexpr Seconds noticeTime{3};
constexpr Seconds intervalTime{5};
constexpr Seconds playingTime{10};

} // namespace

Tracker::Tracker(Hertz rate, Aims aims)
    : m_atWork(std::move(aims)), m_history(rate, historyLength), m_detector(rate) {}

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
    m_namer.reset();
    m_namerBefore.reset();
    m_ringing.clear();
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
    const Background background = m_phase == Phase::Waiting ? Background::Quiet : Background::Ringing;
    if (const std::optional<DetectedBlow> blow = m_detector.step(m_history, background)) {
        beginNaming(*blow);
    }
    if (const std::optional<Recognition> heard =
            m_namer ? m_namer->step(m_history, m_atWork.aims(), m_atWork.chooser()) : std::nullopt) {
        actOn(*heard);
    }
    readKey();
    if (m_notice && m_history.end() >= m_noticeUntil) {
        m_notice.reset();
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

void Tracker::beginNaming(const DetectedBlow& blow) {
    if (const std::optional<Recognition> heard = m_namer ? m_namer->cutShort() : std::nullopt) {
        actOn(*heard);
        readKey();
    }
    if (m_phase != Phase::Naming) {
        m_phaseBefore = std::exchange(m_phase, Phase::Naming);
        m_namerBefore = m_namer;
    }
    m_namer.emplace(blow, m_ringing, m_atWork.chooser().keyAtWork(m_atWork.aims()),
                    m_steadyTone ? LastSound::SteadyTone : LastSound::Strings);
}

void Tracker::actOn(const Recognition& heard) {
    if (heard.strings.empty() || onlyStirs(heard)) {
        dismissBlow();
        if (heard.refusal == Refusal::TooFaint && !hasFigure() &&
            (!m_notice || m_notice->state == State::TooQuiet)) {
            showNotice({.state = State::TooQuiet}, noticeTime);
        }
        return;
    }
    if (heard.strings.size() == 2) {
        showInterval(pairOf(heard.strings[0], heard.strings[1]));
    } else {

        if (heard.measured) {
            beginKey(heard);
        }
        m_maybeTwoKeys = heard.maybeTwoKeys;
        m_steadyTone = heard.refusal == Refusal::SteadyTone;
        if (m_phase == Phase::OneKey) {
            m_reader->leaveOut(heard.doubted);
        }
    }
    m_ringing = heard.strings;
    m_playingUntil = m_history.end() + m_history.samplesIn(playingTime);
}

PartialChanges Tracker::changesAtBlow(const StiffString& string) const {
    return changesOf({m_history.since(m_namer->onset()), m_history.before(m_namer->onset(), timeBeforeAStir)},
                     string);
}

bool Tracker::onlyStirs(const Recognition& heard) const {
    const Seconds rung = m_history.timeOf(m_namer->onset()) - m_atWork.blow().time;
    if (heard.strings.size() > 1 || m_ringing.empty() || m_readOnset == m_namer->onset() ||
        rung > ringingTime || rung < decayTime || !isSameString(heard.strings.front(), m_ringing.front())) {
        return false;
    }
    const PartialChanges changes = changesAtBlow(heard.strings.front());
    const bool isLouder = loudestOf(changes, &PartialChange::after) >
                          loudestOf(changes, &PartialChange::before) + leastRiseOfABlow;
    return loudestOf(changes, &PartialChange::fresh) <
           m_struckLevel + (isLouder ? faintestBlow : faintestBlowWithoutRise);
}

void Tracker::countBlow() {
    ++m_blows;
    m_countedOnset = m_namer->onset();
}

void Tracker::dismissBlow() {
    m_phase = m_phaseBefore;
    // After a certain blow a later look may still name a low note.
    if (!m_namer->isCertain() && m_namerBefore && m_phase != Phase::Waiting) {
        m_namer = m_namerBefore;
    }
}

void Tracker::beginKey(const Recognition& heard) {
    // A later look may correct the name that an earlier one gave to this blow.
    if (m_reader && m_readOnset == m_namer->onset()) {
        m_reader->dropBlow();
    }
    m_measured = heard.measured.value();
    const Decibels level = loudestOf(changesAtBlow(heard.strings.front()), &PartialChange::fresh);
    const Seconds time = m_history.timeOf(m_namer->onset());
    const bool isFaint = time < m_struckTime + stirringTime && level < m_struckLevel + faintestBlowWithoutRise;
    if (!isFaint) {
        m_struckLevel = level;
        m_struckTime = time;
    }
    const BlowEvidence blow{.time = time,
                            .firstPitch = m_measured.firstPartial,
                            .lastPitch = m_measured.firstPartial,
                            .flatterString = heard.flatterString,
                            .isFaint = isFaint};
    if (const KeyChoice choice = m_atWork.beginBlow(blow, m_measured, m_namer->keyAtWork()); !choice.accepted) {
        showWrongKey(choice.key);
        return;
    }
    m_phase = Phase::OneKey;
    m_notice.reset();
    m_readOnset = m_namer->onset();
    startReading(*m_readOnset);
    m_lastLive = m_history.end();
    countBlow();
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
    m_reader->step(m_history, m_options, KeyReader::Figure::Follow);
}

void Tracker::startReading(std::int64_t from) {
    const Aim& aim = m_atWork.planAim();
    if (!m_reader || !m_reader->suits(m_atWork.key(), m_measured.firstPartial)) {
        m_reader.emplace(m_history.rate(), m_atWork.key(), aim, m_measured);
    }
    m_reader->aimAt(aim.aim());
    m_reader->beginBlow(m_history, from, m_measured, m_atWork.blow().flatterString);
    if (m_atWork.mixesStrings()) {
        m_reader->learnNothing();
    }
}

void Tracker::showInterval(const StringPair& strings) {
    const Key low = m_atWork.chooser().nearestTo(strings[0].firstPartial, m_atWork.aims());
    const Key high = m_atWork.chooser().nearestTo(strings[1].firstPartial, m_atWork.aims());
    if (m_reader) {
        m_readOnset == m_namer->onset() ? m_reader->dropBlow() : m_reader->endFigure();
    }
    if (m_readOnset == m_namer->onset()) {
        m_atWork.dropBlow();
    }
    if (m_phase == Phase::Naming) {
        countBlow();
    }
    m_phase = Phase::TwoKeys;
    showNotice(
        {.state = State::TwoKeys,
         .key = low,
         .interval = hearInterval(m_history.since(m_namer->onset()), strings, low, high, m_atWork.aims())},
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
    const bool doubtful =
        m_phase == Phase::Naming && !m_namer->isCertain() && m_reader->key() >= plainBlowsFrom;
    const bool oneKey = (doubtful ? m_phaseBefore : m_phase) == Phase::OneKey;
    m_reader->step(m_history, m_options, oneKey ? KeyReader::Figure::Follow : KeyReader::Figure::Hold);
    const LiveReading& reading = m_reader->reading();
    if (reading.state == State::Live) {
        m_lastLive = m_history.end();
        m_playingUntil = m_history.end() + m_history.samplesIn(playingTime);
        m_ringing.front() = m_reader->string();
        if (std::optional<BlowNamer>& namer = doubtful ? m_namerBefore : m_namer;
            namer && m_reader->leverMoved()) {
            namer->noteLeverMoved();
        }
        m_notice.reset();
        weighBlowAgain();
        return;
    }
    const Seconds silent = m_history.timeOf(m_history.end() - m_lastLive);
    const Seconds held = (m_reader->key() > keys::C7 ? topHoldTime : holdTime) +
                         (m_phase == Phase::Naming ? namingTime : Seconds{});
    const bool unread = m_phase == Phase::OneKey && !reading.hasFigure() && silent > readingTime;
    if (unread) {
        showNotice({.state = State::TooQuiet}, noticeTime);
    }
    if (unread || (m_reader->isFollowing() && silent > held)) {
        m_reader->endFigure();
        Phase& phase = m_phase == Phase::Naming ? m_phaseBefore : m_phase;
        phase = phase == Phase::OneKey ? Phase::Waiting : phase;
    }
}

} // namespace railsback
