#include "core/live/tracker.h"

#include "core/base/statistics.h"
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
/// A blow's key is weighed again once in this many hops. Its B is measured until `inharmonicityTime`, after
/// which the upper partials add little.
constexpr int weighingHops = 4;
constexpr Seconds inharmonicityTime{0.8};
/// If it then gets another key, this much of it is read again: enough for a figure in the deepest bass.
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
constexpr Seconds noticeTime{3};
constexpr Seconds intervalTime{5};
constexpr Seconds playingTime{10};

} // namespace

Tracker::Tracker(Hertz rate, Aims aims)
    : m_aims(std::move(aims)), m_history(rate, historyLength), m_detector(rate) {}

void Tracker::setAims(Aims aims) {
    const Aims old = std::exchange(m_aims, std::move(aims));
    const Key key = m_chooser.key();
    m_chooser.reconcile(old, m_aims);
    const bool isNewPass = old.compass() != m_aims.compass() || old.pass != m_aims.pass;
    const bool isRenamed = key != m_chooser.key();
    if (isNewPass || isRenamed) {
        m_overpulls.clear();
    }
    if (isRenamed) {
        m_choice.key = m_chooser.key();
    }
    // A held figure would be relative to the old target.
    const bool hasOtherTarget =
        isNewPass || isRenamed || (m_aims.compass().contains(key) && old[key].target != m_aims[key].target);
    if (isRenamed && !isNewPass && m_phase == Phase::OneKey) {
        readAgain();
    } else if (hasOtherTarget) {
        interrupt();
    } else if (m_reader) {
        planOverpull();
    }
}

void Tracker::follow(Following following, Key key) {
    if (key != m_chooser.key()) {
        interrupt();
    }
    m_chooser.follow(following, key);
}

void Tracker::choose(Key key) {
    if (key != m_chooser.key()) {
        interrupt();
    }
    m_chooser.choose(key, m_aims);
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
            m_namer ? m_namer->step(m_history, m_aims, m_chooser) : std::nullopt) {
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
        describeKey(reading);
    } else if (reading.state == State::Blank) {
        reading.key = m_choice.key;
        reading.keySince = m_choice.since;
    }
    return reading;
}

void Tracker::describeKey(LiveReading& reading) {
    const Aim& aim = m_aims[reading.key];
    reading.overpull = aim.overpull;
    reading.keySince = m_choice.since;
    reading.keysFirstPitch = m_choice.firstPitch;
    reading.rival = m_choice.rival;
    if (m_evidence.flatterString) {
        reading.flatterString = interval(aim.aim(), *m_evidence.flatterString);
    }
    reading.untunedString = m_choice.memory.firstString.has_value();
    reading.maybeTwoKeys = m_maybeTwoKeys;
    reading.steadyTone = m_steadyTone;
    reading.steady &= !reading.isDoubted();
    reading.faded = m_history.timeOf(m_history.end() - m_lastLive) > fadeTime;
    reading.warning = m_watch.warningFor(reading, m_choice.memory.beforePull, aim.expected);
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
    m_namer.emplace(blow, m_ringing, m_chooser.keyAtWork(m_aims),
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
        m_evidence.flatterString = heard.flatterString;
        if (heard.measured) {
            beginKey(*heard.measured, loudestOf(changesAtBlow(heard.strings.front()), &PartialChange::fresh));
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
    const Seconds rung = m_history.timeOf(m_namer->onset()) - m_evidence.time;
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

void Tracker::beginKey(const Measurement& heard, Decibels level) {
    // A later look may correct the name that an earlier one gave to this blow.
    if (m_reader && m_readOnset == m_namer->onset()) {
        m_reader->dropBlow();
    }
    m_evidence = {m_history.timeOf(m_namer->onset()), heard.firstPartial, heard.firstPartial,
                  m_evidence.flatterString};
    // As two strings come together, their partials merge into those of no string at all.
    const std::optional<KeyMemory>& atWork = m_namer->keyAtWork();
    m_mixesStrings = m_evidence.flatterString || (atWork && atWork->flatterString &&
                                                  nearestBetween(*atWork->flatterString, atWork->pitch,
                                                                 heard.firstPartial) == heard.firstPartial);
    if (heard.inharmonicity && !m_mixesStrings) {
        m_evidence.string = {{heard.firstPartial, *heard.inharmonicity}, heard.inharmonicityUncertainty};
    }
    m_evidence.isFaint = level < std::exchange(m_struckLevel, level) + faintestBlowWithoutRise;
    m_hasFirstFigure = false;

    if (!chooseKey()) {
        return;
    }
    m_phase = Phase::OneKey;
    m_notice.reset();
    m_readOnset = m_namer->onset();
    m_measured = heard;
    startReading(*m_readOnset);
    m_lastLive = m_history.end();
    countBlow();
}

bool Tracker::chooseKey() {
    const KeyChoice choice = m_chooser.hear(m_evidence, m_aims);
    if (choice.accepted) {
        m_choice = choice;
        return true;
    }
    m_phase = Phase::WrongKey;
    if (m_reader) {
        m_reader->endFigure();
    }
    showNotice({.state = State::WrongKey, .key = choice.key}, noticeTime);
    return false;
}

void Tracker::weighBlowAgain() {
    const Seconds age = m_history.timeOf(m_history.end() - *m_readOnset);
    const bool isFirst = !std::exchange(m_hasFirstFigure, true);
    if (!isFirst && std::lround(age / liveHop) % weighingHops != 0) {
        return;
    }
    // A young blow's figure still leans on the last one's, and so says less of this blow than its own pitch.
    const Hertz pitch =
        age < inharmonicityTime ? m_reader->string().firstPartial : m_reader->reading().firstPartial;
    if (m_evidence.flatterString) {
        // The flatter string drags the figure down as it comes near, but never up.
        m_evidence.lastPitch = std::max(pitch, m_evidence.firstPitch);
    } else {
        m_evidence.lastPitch = pitch;
        m_evidence.firstPitch = isFirst ? pitch : m_evidence.firstPitch;
    }
    if (!m_mixesStrings && (isFirst || age <= inharmonicityTime)) {
        m_evidence.string = m_reader->measuredString();
    }
    if (chooseKey() && m_choice.key != m_reader->key()) {
        readAgain();
    }
}

void Tracker::readAgain() {
    const double ratio = m_reader->string().firstPartial / m_measured.firstPartial;
    m_measured.firstPartial = m_measured.firstPartial * ratio;
    for (Partial& partial : m_measured.partials) {
        partial.frequency = partial.frequency * ratio;
    }
    m_overpulls.erase(m_choice.key);
    startReading(std::max(*m_readOnset, m_history.end() - m_history.samplesIn(catchingUpTime)));
    m_reader->step(m_history, m_options, KeyReader::Figure::Follow);
}

void Tracker::startReading(std::int64_t from) {
    if (!m_reader || !m_reader->suits(m_choice.key, m_measured.firstPartial)) {
        m_reader.emplace(m_history.rate(), m_choice.key, m_aims[m_choice.key], m_measured);
    }
    planOverpull();
    m_reader->beginBlow(m_history, from, m_measured, m_evidence.flatterString);
    if (m_mixesStrings) {
        m_reader->learnNothing();
    }
}

void Tracker::planOverpull() {
    const Key key = m_reader->key();
    Aim& aim = m_aims[key];
    if (const std::optional<OverpullPlan>& plan = m_aims.overpull) {
        if (!aim.pulled && !(m_choice.memory.pulled && m_overpulls.contains(key))) {
            m_overpulls[key] =
                plan->overpullFor(key, flatnessAt(key, m_chooser.firstBlows(m_aims), aim.regionsFlatness));
        }
        aim.overpull = aim.pulled ? aim.overpull : plan->keptOverpull(key, m_overpulls.at(key));
    }
    m_reader->aimAt(aim.aim());
}

void Tracker::showInterval(const StringPair& strings) {
    const Key low = m_chooser.nearestTo(strings[0].firstPartial, m_aims);
    const Key high = m_chooser.nearestTo(strings[1].firstPartial, m_aims);
    if (m_reader) {
        m_readOnset == m_namer->onset() ? m_reader->dropBlow() : m_reader->endFigure();
    }
    if (m_readOnset == m_namer->onset()) {
        m_chooser.dropBlow();
    }
    if (m_phase == Phase::Naming) {
        countBlow();
    }
    m_phase = Phase::TwoKeys;
    showNotice({.state = State::TwoKeys,
                .key = low,
                .interval = hearInterval(m_history.since(m_namer->onset()), strings, low, high, m_aims)},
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
