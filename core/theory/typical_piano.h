#pragma once

#include "core/theory/key.h"

/// What is expected of a piano that has not been heard yet. Positions are MIDI numbers with a fraction.
namespace railsback::typical {

/// The two-bridge law of Rigaud, David and Daudet (2013), with a bass between a grand's and an upright's.
[[nodiscard]] Inharmonicity inharmonicity(double position);

/// The share of that B which comes from the bass bridge's term: near 1 at A0, near 0 from C4 up.
[[nodiscard]] double bassShare(double position);

/// By what factor a real piano's B may differ from the typical one.
[[nodiscard]] double inharmonicityLeeway(double position);

/// A Railsback curve of ordinary size.
[[nodiscard]] Cents stretch(double position);

/// A partial's level, relative to the key's loudest partial.
[[nodiscard]] Decibels partialLevel(double position, int number);

} // namespace railsback::typical

namespace railsback {

/// How far a note lies from where an ordinary piano at A440 has that key.
[[nodiscard]] inline Cents offsetFromUsual(Key key, Hertz pitch) {
    return interval(equalTempered(key), pitch) - typical::stretch(key.midi);
}

} // namespace railsback
