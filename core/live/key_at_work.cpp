#include "core/live/key_at_work.h"

#include "core/recognise/string_pair.h"

#include <utility>

namespace railsback {

namespace {

/// A blow's key is weighed again once in this many hops. Its B is measured until `inharmonicityTime`, after
/// which the upper partials add little.
constexpr int weighingHops = 4;
constexpr Seconds inharmonicityTime{0.8};

} // namespace

KeyAtWork::Change KeyAtWork::setAims(Aims aims) {
    const Aims old = std::exchange(m_aims, std::move(aims));
    const Key key = m_chooser.key();
    m_chooser.reconcile(old, m_aims);
    if (old.compass() != m_aims.compass() || old.pass != m_aims.pass) {
        m_overpulls.clear();
        return Change::Target;
    }
    if (key != m_chooser.key()) {
        m_overpulls.clear();
        m_choice.key = m_chooser.key();
        return Change::Name;
    }
    return m_aims.compass().contains(key) && old[key].target != m_aims[key].target ? Change::Target
                                                                                   : Change::None;
}

KeyChoice KeyAtWork::beginBlow(const BlowEvidence& blow, const Measurement& heard,
                               const std::optional<KeyMemory>& before) {
    m_blow = blow;
    // As two strings come together, their partials merge into those of no string at all.
    m_mixesStrings =
        blow.flatterString || (before && before->flatterString &&
                               abs(interval(before->pitch, heard.firstPartial)) < sameStringWithin);
    if (heard.inharmonicity && !m_mixesStrings) {
        m_blow.string = {{heard.firstPartial, *heard.inharmonicity}, heard.inharmonicityUncertainty};
    }
    m_hasFirstFigure = false;
    return chooseKey();
}

std::optional<KeyChoice> KeyAtWork::weighAgain(const KeyReader& reader, Seconds age) {
    const bool isFirst = !std::exchange(m_hasFirstFigure, true);
    if (!isFirst && std::lround(age / liveHop) % weighingHops != 0) {
        return std::nullopt;
    }
    // A young blow's figure still leans on the last one's, and so says less of this blow than its own pitch.
    const Hertz pitch = age < inharmonicityTime ? reader.string().firstPartial : reader.reading().firstPartial;
    if (m_blow.flatterString) {
        // The flatter string drags the figure down as it comes near, but never up.
        m_blow.lastPitch = std::max(pitch, m_blow.firstPitch);
    } else {
        m_blow.lastPitch = pitch;
        m_blow.firstPitch = isFirst ? pitch : m_blow.firstPitch;
    }
    if (!m_mixesStrings && (isFirst || age <= inharmonicityTime)) {
        m_blow.string = reader.measuredString();
    }
    return chooseKey();
}

KeyChoice KeyAtWork::chooseKey() {
    const KeyChoice choice = m_chooser.hear(m_blow, m_aims);
    if (choice.accepted) {
        m_choice = choice;
    }
    return choice;
}

const Aim& KeyAtWork::planAim() {
    Aim& aim = m_aims[key()];
    if (const std::optional<OverpullPlan>& plan = m_aims.overpull; plan && !aim.pulled) {
        if (!m_choice.memory.pulled || !m_overpulls.contains(key())) {
            m_overpulls[key()] =
                plan->overpullFor(key(), flatnessAt(key(), m_chooser.firstBlows(m_aims), aim.regionsFlatness));
        }
        aim.overpull = plan->keptOverpull(key(), m_overpulls.at(key()));
    }
    return aim;
}

void KeyAtWork::describe(LiveReading& reading) {
    if (reading.hasFigure() || reading.state == LiveReading::State::Blank) {
        reading.key = key();
        reading.keySince = m_choice.since;
    }
    if (!reading.hasFigure()) {
        return;
    }
    const Aim& aim = m_aims[key()];
    reading.overpull = aim.overpull;
    reading.keysFirstPitch = m_choice.firstPitch;
    reading.rival = m_choice.rival;
    if (m_blow.flatterString) {
        reading.flatterString = interval(aim.aim(), *m_blow.flatterString);
    }
    reading.untunedString = m_choice.memory.firstString.has_value();
    reading.steady &= !reading.isDoubted();
    reading.warning = m_watch.warningFor(reading, m_choice.memory.beforePull, aim.expected);
}

} // namespace railsback
