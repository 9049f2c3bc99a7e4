#include "core/project/session.h"

#include <QCoreApplication>

namespace railsback {

void Tuning::changeSettings(const TuningSettings& wanted) {
    if (!settings.givesSameCurveAs(wanted)) {
        curve.reset();
    }
    settings = wanted;
}

const Take* Session::bestTake(Key key) const {
    // Smaller than the step from a flawed take to a flawless one.
    constexpr double sameQuality = 0.05;
    const Take* best = nullptr;
    double highest = 0;
    for (const Take& take : takes) {
        if (take.key != key) {
            continue;
        }
        // Any usable take of this visit is better than one from an earlier, which has no pitch to give.
        const double quality =
            take.note.measurement.earlier ? std::min(take.note.quality(), 0.01) : take.note.quality();
        if (quality >=
            highest - (take.note.flaw == Flaw::None && !take.note.measurement.earlier ? sameQuality : 0)) {
            best = &take;
        }
        highest = std::max(highest, quality);
    }
    return best;
}

const Take* Session::takeInUse(Key key) const {
    const Take* best = bestTake(key);
    return best != nullptr && best->note.isUsable() && !best->excluded ? best : nullptr;
}

QString Session::nameOfTuning(int index) const {
    const QString& given = tunings.at(index).name;
    return given.isEmpty() ? QCoreApplication::translate("Session", "Tuning %1").arg(index + 1) : given;
}

Measurements Session::measurements(Compass compass) const {
    Measurements all(compass);
    for (const Key key : compass.keys()) {
        if (const Take* take = takeInUse(key)) {
            all[key] = take->note.measurement;
        }
    }
    return all;
}

bool Session::needsCurve(Compass compass) const {
    return !tuning().curve || tuning().curve->compass() != compass || (tuning().outdated && !targetsHeld);
}

Session Session::nextVisit() const {
    Session next{.technician = technician, .takes = takes, .tunings = tunings, .currentTuning = currentTuning};
    for (Take& take : next.takes) {
        take.note.measurement.earlier = true;
    }
    for (Tuning& each : next.tunings) {
        each.settings.overpull = false;
    }
    return next;
}

void Session::outdateTunings() {
    for (Tuning& each : tunings) {
        each.outdated = true;
    }
}

void Project::addSession(Session added) {
    if (sessions.size() == 1 && session().takes.isEmpty() && session().name.isEmpty() &&
        session().notes.isEmpty()) {
        sessions.clear();
    }
    currentSession = static_cast<int>(sessions.size());
    sessions << std::move(added);
}

Scale scaleOf(const Instrument& instrument, const Session& session) {
    const TuningSettings& settings = session.tuning().settings;
    const Measurements found = session.measurements(instrument.compass);
    return completeScale(settings.correctTension ? atTensionOf(found, settings.a4) : found,
                         instrument.lastWoundKey);
}

} // namespace railsback
