#pragma once

#include "core/live/pass.h"
#include "core/scale/scale.h"
#include "core/tuning/settings.h"
#include "core/visit/recording.h"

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
    Stringing stringing;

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
    /// The visit has recordings that the curve was not made from.
    bool outdated = false;
    /// Settings that a later version wrote, kept for it.
    QVariantMap foreignSettings;

    friend bool operator==(const Tuning&, const Tuning&) = default;

    /// Drops the curve if the new settings would give another.
    void changeSettings(const TuningSettings& wanted);
};

/// First partials by key. Copies share them until one changes, which keeps the steps of undo small.
using SharedPitches = QMap<Key, Hertz>;

/// What the targets of the pass under way are made from, so that nothing heard in that pass can move them.
struct HeldBasis {
    QList<Recording> recordings;
    /// Where the keys stood when the pass began, or in a fine pass when it first came to them.
    SharedPitches standing;
};

/// One visit to a piano. The rules by which it changes are in core/visit.
struct Visit {
    QUuid id = QUuid::createUuid();
    QString name;
    QDate date = QDate::currentDate();
    QString technician;
    /// How the owner reaches the technician.
    QString contact;
    QString notes;
    /// Oldest first. A key may have several.
    QList<Recording> recordings;
    /// Never empty.
    std::vector<Tuning> tunings{Tuning{}};
    int currentTuning = 0;
    /// Oldest first; the last is under way.
    QList<Pass> passes;
    /// What the live display first showed of each key, before any pin was turned.
    SharedPitches readAsFound;
    /// Where each key stands that was heard since then, without the overpull that it will lose.
    SharedPitches heardSinceTuning;
    /// Empty until a pass has heard its first key.
    std::optional<HeldBasis> held;

    /// Its date, and its name if it has one.
    [[nodiscard]] QString title() const { return (date.toString(Qt::ISODate) + "  " + name).trimmed(); }
    [[nodiscard]] Tuning& tuning() { return tunings.at(currentTuning); }
    [[nodiscard]] const Tuning& tuning() const { return tunings.at(currentTuning); }
    [[nodiscard]] QString nameOfTuning(int index) const;

    /// The recording from which a key's inharmonicity comes: the best of this visit, unless that is poor and an
    /// earlier visit's is good. A single note of any visit outranks music. Null if it has none.
    [[nodiscard]] const Recording* bestRecording(Key key) const;
    /// The best recording, unless it is unusable or the user has excluded it.
    [[nodiscard]] const Recording* recordingInUse(Key key) const;
    [[nodiscard]] Measurements measurements(Compass compass) const;
    /// The recordings that the targets are made from: during a pass, those that it began with.
    [[nodiscard]] const QList<Recording>& recordingsForTargets() const {
        return held ? held->recordings : recordings;
    }

    /// It holds neither a recording nor a reading.
    [[nodiscard]] bool isEmpty() const { return recordings.isEmpty() && !hasReadings(); }
    [[nodiscard]] bool hasReadings() const;
    [[nodiscard]] bool pinsTurned() const { return !heardSinceTuning.isEmpty(); }
    /// The readings of the pass under way.
    [[nodiscard]] Readings lastReadings() const {
        return passes.isEmpty() ? Readings() : passes.back().readings;
    }

    /// The current tuning has to be computed before it can be used.
    [[nodiscard]] bool needsCurve(Compass compass) const;
    void storeCurve(const Curve& curve);
    /// To be called after the user has changed the recordings. The targets follow, unless a pass is turning
    /// pins.
    void outdateTunings();
};

/// One instrument and its visits. Copies are cheap: they share the recordings until one changes them.
struct Project {
    Instrument instrument;
    /// Never empty.
    QList<Visit> visits{Visit{}};
    int currentVisit = 0;

    [[nodiscard]] Visit& visit() { return visits[currentVisit]; }
    [[nodiscard]] const Visit& visit() const { return visits[currentVisit]; }
    /// Makes it the current one. It takes the place of a visit that nothing was ever put in.
    void addVisit(Visit added);
    /// Another compass or stringing outdates the tunings of every visit.
    void changeInstrument(const Instrument& changed);
};

} // namespace railsback
