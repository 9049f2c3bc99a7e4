#include "core/project/session.h"

#include <QCoreApplication>

namespace railsback {

void Tuning::changeSettings(const TuningSettings& wanted) {
    if (!settings.givesSameCurveAs(wanted)) {
        curve.reset();
    }
    settings = wanted;
}

QString Session::nameOfTuning(int index) const {
    const QString& given = tunings.at(index).name;
    return given.isEmpty() ? QCoreApplication::translate("Session", "Tuning %1").arg(index + 1) : given;
}

const Take* Session::bestTake(Key key) const {
    const Take* own = bestAmong(takes, key, {Take::When::AsFound, Take::When::SinceTuning});
    const Take* earlier = bestAmong(takes, key, {Take::When::EarlierVisit});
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

const Take* Session::takeInUse(Key key) const {
    const Take* best = bestTake(key);
    return best != nullptr && best->note.isUsable() && !best->excluded ? best : nullptr;
}

Measurements Session::measurements(Compass compass) const {
    Measurements all(compass);
    for (const Key key : compass.keys()) {
        if (const Take* take = takeInUse(key)) {
            all[key] = measurementOf(*take, takes);
        }
    }
    return all;
}

bool Session::hasReadings() const {
    return std::ranges::any_of(passes, [](const Pass& pass) { return !pass.readings.empty(); });
}

bool Session::needsCurve(Compass compass) const {
    return !tuning().curve || tuning().curve->compass() != compass || (tuning().outdated && !held);
}

void Session::storeCurve(const Curve& curve) {
    tuning().curve = curve;
    tuning().outdated &= held.has_value();
}

void Session::outdateTunings() {
    for (Tuning& each : tunings) {
        each.outdated = true;
    }
    if (!pinsTurned()) {
        held.reset();
    }
}

void Project::changeInstrument(const Instrument& changed) {
    if (changed.compass != instrument.compass || changed.stringing != instrument.stringing) {
        std::ranges::for_each(sessions, &Session::outdateTunings);
    }
    instrument = changed;
}

void Project::addSession(Session added) {
    if (sessions.size() == 1 && session().isEmpty() && session().name.isEmpty() && session().notes.isEmpty()) {
        sessions.clear();
    }
    currentSession = static_cast<int>(sessions.size());
    sessions << std::move(added);
}

} // namespace railsback
