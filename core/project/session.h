#pragma once

#include "core/live/aims.h"
#include "core/project/take.h"
#include "core/scale/scale.h"
#include "core/tuning/settings.h"

#include <QDate>
#include <QList>
#include <QVariantMap>

namespace railsback {

struct Instrument {
    QString make;
    QString model;
    QString serialNumber;
    QString owner;
    QString place;
    QString notes;
    Compass compass;
    Key lastSingleString{30};
    Key lastBichord{47};
    /// Empty to find it from the measurements.
    std::optional<Key> lastWoundKey;

    friend bool operator==(const Instrument&, const Instrument&) = default;

    /// Make and model; empty if neither is known.
    [[nodiscard]] QString title() const { return (make + ' ' + model).trimmed(); }
    [[nodiscard]] int stringCount(Key key) const {
        return key <= lastSingleString ? 1 : key <= lastBichord ? 2 : 3;
    }
};

struct Tuning {
    QString name;
    TuningSettings settings;
    /// Empty until it has been computed.
    std::optional<Curve> curve;
    /// The takes have changed since then.
    bool outdated = false;
    /// Settings that a later version wrote, kept for it.
    QVariantMap foreignSettings;

    friend bool operator==(const Tuning&, const Tuning&) = default;

    /// Drops the curve if it no longer fits them.
    void changeSettings(const TuningSettings& wanted);
};

/// One visit to a piano.
struct Session {
    QUuid id = QUuid::createUuid();
    QString name;
    QDate date = QDate::currentDate();
    QString technician;
    QString notes;
    /// Oldest first. A key may have several.
    QList<Take> takes;
    /// Never empty.
    std::vector<Tuning> tunings{Tuning{}};
    int currentTuning = 0;
    Readings readings;
    /// A pass has begun, so new takes no longer move the targets by themselves.
    bool targetsHeld = false;

    /// Its date, and its name if it has one.
    [[nodiscard]] QString title() const { return (date.toString(Qt::ISODate) + "  " + name).trimmed(); }
    [[nodiscard]] Tuning& tuning() { return tunings.at(currentTuning); }
    [[nodiscard]] const Tuning& tuning() const { return tunings.at(currentTuning); }
    /// The take that speaks for a key: its newest, unless an older one is clearly better. Null if it has none.
    [[nodiscard]] const Take* bestTake(Key key) const;
    /// The best take, if a tuning may rest on it.
    [[nodiscard]] const Take* takeInUse(Key key) const;
    [[nodiscard]] Measurements measurements(Compass compass) const;
    [[nodiscard]] QString nameOfTuning(int index) const;
    /// The current tuning has to be computed before it can be used.
    [[nodiscard]] bool needsCurve(Compass compass) const;
    /// Today's session, starting from this one's strings and tunings, but not from its pitches.
    [[nodiscard]] Session nextVisit() const;
    /// To be called after any change of the takes.
    void outdateTunings();
};

/// One instrument and its visits. Copies are cheap: they share the takes until one changes them.
struct Project {
    Instrument instrument;
    /// Never empty.
    QList<Session> sessions{Session{}};
    int currentSession = 0;

    [[nodiscard]] Session& session() { return sessions[currentSession]; }
    [[nodiscard]] const Session& session() const { return sessions[currentSession]; }
    /// Makes it the current one. It takes the place of a session that nothing was ever put in.
    void addSession(Session added);
};

[[nodiscard]] Scale scaleOf(const Instrument& instrument, const Session& session);

} // namespace railsback
