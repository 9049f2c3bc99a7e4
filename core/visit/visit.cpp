#include "core/visit/visit.h"

#include <QCoreApplication>

namespace railsback {

void Tuning::changeSettings(const TuningSettings& wanted) {
    if (!settings.givesSameCurveAs(wanted)) {
        curve.reset();
    }
    settings = wanted;
}

QString Visit::nameOfTuning(int index) const {
    const QString& given = tunings.at(index).name;
    return given.isEmpty() ? QCoreApplication::translate("Visit", "Tuning %1").arg(index + 1) : given;
}

const Recording* Visit::bestRecording(Key key) const {
    const Recording* own = bestAmong(recordings, key, {Recording::When::AsFound, Recording::When::SinceTuning});
    const Recording* earlier = bestAmong(recordings, key, {Recording::When::EarlierVisit});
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

bool Visit::hasReadings() const {
    return std::ranges::any_of(passes, [](const Pass& pass) { return !pass.readings.empty(); });
}

bool Visit::needsCurve(Compass compass) const {
    return !tuning().curve || tuning().curve->compass() != compass || (tuning().outdated && !held);
}

void Visit::storeCurve(const Curve& curve) {
    tuning().curve = curve;
    tuning().outdated &= held.has_value();
}

void Visit::outdateTunings() {
    for (Tuning& each : tunings) {
        each.outdated = true;
    }
    if (!pinsTurned()) {
        held.reset();
    }
}

void Project::changeInstrument(const Instrument& changed) {
    if (changed.compass != instrument.compass || changed.stringing != instrument.stringing) {
        std::ranges::for_each(visits, &Visit::outdateTunings);
    }
    instrument = changed;
}

void Project::addVisit(Visit added) {
    if (visits.size() == 1 && visit().isEmpty() && visit().name.isEmpty() && visit().notes.isEmpty()) {
        visits.clear();
    }
    currentVisit = static_cast<int>(visits.size());
    visits << std::move(added);
}

} // namespace railsback
