#include "core/visit/visit.h"

#include <QCoreApplication>

namespace railsback {

void Tuning::changeSettings(TuningSettings wanted) {
    if (wanted.hasGivenTargets() && wanted.locks == settings.locks &&
        wanted.temperament != settings.temperament) {
        for (auto& [key, target] : wanted.locks) {
            target = std::clamp(target + wanted.temperament.offsetOf(key) - settings.temperament.offsetOf(key),
                                -largestEdit, largestEdit);
        }
    }
    if (!settings.givesSameCurveAs(wanted)) {
        curve.reset();
    }
    if (settings.a4 != wanted.a4) {
        usualA4.reset();
    }
    settings = std::move(wanted);
}

QString Visit::nameOfTuning(int index) const {
    const QString& given = tunings.at(index).name;
    return given.isEmpty() ? QCoreApplication::translate("Visit", "Tuning %1").arg(index + 1) : given;
}

void Visit::copyTuning() {
    tunings.emplace_back(Tuning(tuning())).name.clear();
    currentTuning = static_cast<int>(tunings.size()) - 1;
}

void Visit::removeTuning() {
    if (tunings.size() > 1) {
        tunings.erase(tunings.begin() + currentTuning);
        currentTuning = std::max(0, currentTuning - 1);
    }
}

const Recording* Visit::bestRecording(Key key) const {
    if (strings == Strings::Doubted && !hasEarlierRecordings()) {
        const auto first = std::ranges::find(recordings, key, &Recording::key);
        return first != recordings.end() ? &*first : nullptr;
    }
    const Recording* own =
        strings == Strings::Doubted ? nullptr : bestAmong(recordings, key, &Recording::isOwn);
    const Recording* earlier = bestAmong(recordings, key, &Recording::isEarlier);
    if (own == nullptr || earlier == nullptr) {
        return own != nullptr ? own : earlier;
    }
    if (own->isFromMusic() != earlier->isFromMusic()) {
        return own->isFromMusic() || !own->note.isUsable() ? earlier : own;
    }
    const bool ownServes =
        own->note.flaw == Flaw::None || (own->note.isUsable() && earlier->note.flaw != Flaw::None);
    return ownServes ? own : earlier;
}

const Recording* Visit::recordingInUse(Key key) const {
    const Recording* best = bestRecording(key);
    return best != nullptr && best->note.isUsable() && !best->excluded ? best : nullptr;
}

Measurements Visit::measurements(Compass compass) const {
    Measurements all(compass);
    for (const Key key : compass.keys()) {
        if (const Recording* recording = recordingInUse(key)) {
            all[key] = measurementOf(*recording, recordings);
        }
    }
    return all;
}

QList<Recording> Visit::trustedRecordings() const {
    if (strings != Strings::Doubted) {
        return recordings;
    }
    QList<Recording> trusted;
    std::ranges::copy_if(recordings, std::back_inserter(trusted),
                         [this](const Recording& each) { return &each == bestRecording(each.key); });
    return trusted;
}

bool Visit::hasHeardKeys() const {
    return !log.isEmpty() || std::ranges::any_of(recordings, &Recording::isOwn);
}

bool Visit::tuningHasBegun() const {
    return std::ranges::any_of(log, [this](const Observation& each) {
        return each.isTurned() || (each.isReading() && passes[each.pass] != Pass::Kind::Check);
    });
}

const Observation* Visit::observationOf(const Recording& recording) const {
    const auto found = std::ranges::find(log, recording.id, &Observation::id);
    return found != log.end() ? &*found : nullptr;
}

bool Visit::isAsFound(const Recording& recording) const {
    const Observation* heard = observationOf(recording);
    return heard != nullptr && heard->pin == Observation::Pin::Untouched;
}

bool Visit::needsCurve(Compass compass) const {
    return !tuning().curve || tuning().curve->compass() != compass || (tuning().outdated && !held);
}

void Visit::storeCurve(const Curve& curve) {
    tuning().curve = curve;
    tuning().outdated &= held.has_value();
}

void Visit::noteNewerStrings() {
    for (Tuning& each : tunings) {
        each.outdated = true;
    }
}

void Visit::outdateTunings() {
    noteNewerStrings();
    if (!tuningHasBegun()) {
        held.reset();
    }
}

void Project::changeInstrument(const Instrument& changed) {
    if (changed.compass != instrument.compass || changed.stringing != instrument.stringing) {
        std::ranges::for_each(visits, &Visit::outdateTunings);
    }
    instrument = changed;
}

bool Project::goTo(const QUuid& visitId) {
    const auto found = std::ranges::find(std::as_const(visits), visitId, &Visit::id);
    if (found != visits.cend()) {
        currentVisit = static_cast<int>(found - visits.cbegin());
    }
    return found != visits.cend();
}

} // namespace railsback
