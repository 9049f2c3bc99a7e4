#pragma once

#include "core/live/pass.h"
#include "core/scale/scale.h"
#include "core/tuning/settings.h"
#include "core/visit/observation.h"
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
    /// Private: no report or export holds them.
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
    /// The concert pitch that the next visit goes back to, if this one tunes the piano where it stands.
    std::optional<Hertz> usualA4;

    friend bool operator==(const Tuning&, const Tuning&) = default;

    /// Drops the curve if the new settings would give another. Another concert pitch becomes the usual one.
    /// Given targets keep their stretch, and follow another temperament.
    void changeSettings(TuningSettings wanted);
};

/// One visit to a piano. It only holds the records: pitches.h derives each key's pitch from them, and the other
/// files of this folder change them.
struct Visit {
    /// Whether the strings that were heard are this piano's. The values are stored in project files.
    enum class Strings { Unquestioned = 0, Doubted = 1, Confirmed = 2 };

    QUuid id = QUuid::createUuid();
    QString name;
    QDate date;
    QString technician;
    /// How the owner reaches the technician.
    QString contact;
    /// The technician's remarks. They are private: no report or export holds them.
    QString notes;
    /// What the technician writes to the owner, in the reports.
    QString forOwner;
    /// Oldest first. A key may have several.
    QList<Recording> recordings;
    /// Never empty.
    std::vector<Tuning> tunings{Tuning{}};
    int currentTuning = 0;
    /// Oldest first, and never empty; the last is under way. Only the first can be a check.
    QList<Pass::Kind> passes{Pass::Kind::Check};
    /// All that was heard of the keys' pitches, in the order in which it was heard.
    QList<Observation> log;
    /// The recordings that the targets of the pass under way were computed from, so that nothing heard in that
    /// pass can move them. Empty until a pass has heard its first key.
    std::optional<QList<Recording>> held;
    /// While they are doubted, the curve rests on the recordings that the piano had before.
    Strings strings = Strings::Unquestioned;

    friend bool operator==(const Visit&, const Visit&) = default;

    /// Its date, and its name if it has one.
    [[nodiscard]] QString title() const { return (date.toString(Qt::ISODate) + "  " + name).trimmed(); }
    [[nodiscard]] Tuning& tuning() { return tunings.at(currentTuning); }
    [[nodiscard]] const Tuning& tuning() const { return tunings.at(currentTuning); }
    [[nodiscard]] QString nameOfTuning(int index) const;
    /// Adds a copy of the current tuning, and goes to it.
    void copyTuning();
    /// Removes the current tuning, unless it is the only one.
    void removeTuning();

    /// The recording from which a key's inharmonicity comes: the best of this visit, unless that is poor and an
    /// earlier visit's is good. A single note of any visit outranks music. Null if it has none.
    [[nodiscard]] const Recording* bestRecording(Key key) const;
    /// The best recording, unless it is unusable or the user has excluded it.
    [[nodiscard]] const Recording* recordingInUse(Key key) const;
    [[nodiscard]] Measurements measurements(Compass compass) const;
    /// Those that may shape the curve: all, unless the strings are doubted.
    [[nodiscard]] QList<Recording> trustedRecordings() const;
    /// The recordings that the targets are made from: during a pass, those that it began with.
    [[nodiscard]] const QList<Recording>& recordingsForTargets() const { return held ? *held : recordings; }

    /// It holds neither a recording nor a reading.
    [[nodiscard]] bool isEmpty() const { return recordings.isEmpty() && log.isEmpty(); }
    [[nodiscard]] bool hasHeardKeys() const;
    [[nodiscard]] bool hasEarlierRecordings() const {
        return std::ranges::any_of(recordings, &Recording::isEarlier);
    }
    /// The index of the pass under way.
    [[nodiscard]] int pass() const { return static_cast<int>(passes.size()) - 1; }
    /// Whether a tuning pin was seen to turn.
    [[nodiscard]] bool wasTuned() const { return std::ranges::any_of(log, &Observation::isTurned); }
    /// Whether one may have been turned: it was seen to, or a rough or a fine pass has read a key.
    [[nodiscard]] bool tuningHasBegun() const;
    /// Null for a recording that says nothing of its key's pitch: it is from an earlier visit, or the display
    /// read the same blow.
    [[nodiscard]] const Observation* observationOf(const Recording& recording) const;
    /// Whether the recording is of its key as this visit found it.
    [[nodiscard]] bool isAsFound(const Recording& recording) const;

    /// The current tuning has to be computed before it can be used.
    [[nodiscard]] bool needsCurve(Compass compass) const;
    void storeCurve(const Curve& curve);
    /// The curves no longer rest on all that is known of the strings. Targets that a pass holds stay.
    void noteNewerStrings();
    /// The targets are to follow the recordings; once tuning has begun, only from the next pass on.
    void outdateTunings();
};

/// One instrument and its visits. Copies are cheap: they share the recordings until one changes them.
struct Project {
    Instrument instrument;
    /// Never empty.
    QList<Visit> visits{Visit{}};
    int currentVisit = 0;
    /// It tells this piano from all others, whatever becomes of its details, its visits and its file's name.
    QUuid id = QUuid::createUuid();

    friend bool operator==(const Project&, const Project&) = default;

    [[nodiscard]] Visit& visit() { return visits[currentVisit]; }
    [[nodiscard]] const Visit& visit() const { return visits[currentVisit]; }
    /// Makes that visit the current one. False if the project does not have it.
    bool goTo(const QUuid& visitId);
    /// Another compass or stringing outdates the tunings of every visit.
    void changeInstrument(const Instrument& changed);
};

} // namespace railsback
