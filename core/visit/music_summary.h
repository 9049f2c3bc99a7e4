#pragma once

#include "core/tuning/octave_types.h"
#include "core/visit/visit.h"

namespace railsback {

/// A key that lies apart from its neighbours.
struct StrayKey {
    Key key;
    Cents by;
};

struct HeardRegister {
    Register where = Register::Middle;
    Compass keys;
    int keysHeard = 0;
    /// Medians over its keys: against the targets, and against the earlier visit. Empty for too few keys.
    std::optional<Cents> fromTargets;
    std::optional<Cents> drift;
    /// Several of its keys have a measured B, from this visit or an earlier one.
    bool stringsKnown = false;
};

struct DriftSinceVisit {
    QDate date;
    /// That visit tuned the piano, so the drift is from where it was left.
    bool tuned = false;
    Cents overall;
    /// The keys that moved otherwise than their neighbours, the furthest first.
    std::vector<StrayKey> slipped;
    /// The inharmonicity differs too much for one instrument, which makes the rest meaningless.
    bool seemsAnotherPiano = false;
};

/// What music says of a piano.
struct MusicSummary {
    Hertz concertPitch;
    /// The piano's own A4.
    Hertz pitch;
    PitchAdvice::Plan plan = PitchAdvice::Plan::FineTuning;
    int musicKeys = 0;
    int blows = 0;
    /// Keys that were also played alone, and are taken from that.
    int singleKeys = 0;
    /// The furthest first.
    std::vector<StrayKey> standingOut;
    /// How far each end lies from its targets, once the middle is at pitch. Empty if it was not heard.
    std::optional<Cents> bass;
    std::optional<Cents> treble;
    /// From the bass up.
    std::vector<HeardRegister> registers;
    std::optional<DriftSinceVisit> drift;
    /// See Chart::semitoneOpen.
    bool semitoneOpen = false;
    bool hasOtherInstrument = false;
    bool seemsElectronic = false;
};

/// Summarises the current visit. Empty unless the chart has a pitch as found from music.
[[nodiscard]] std::optional<MusicSummary> musicSummaryOf(const Project& project, const Chart& chart);

} // namespace railsback
