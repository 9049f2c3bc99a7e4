#pragma once

#include "core/tuning/chart.h"

#include <set>
#include <span>

namespace railsback {

/// One round of the keyboard.
struct Pass {
    /// The values are stored in project files.
    enum class Kind {
        /// Keys are played, and no tuning pin has been seen to turn.
        Check = 0,
        Rough = 1,
        Fine = 2
    };

    Kind kind = Kind::Check;
    /// The last figure that the display showed for each key.
    Readings readings;
    /// For each key that has been within its tolerance, the last such reading.
    Readings lastInTune;

    friend bool operator==(const Pass&, const Pass&) = default;
};

/// How far a key may be left from its target: the tolerances of the Piano Technicians Guild's exam.
[[nodiscard]] Cents toleranceOf(Key key);
/// Whether a key at that pitch is done. A rough pass has a wider tolerance. With overpull, any pitch from the
/// aim to the target counts, since the key will settle.
[[nodiscard]] bool isInTune(const ChartRow& row, Hertz pitch, Pass::Kind kind);

/// Keys that were in tune, and have all moved by about as much.
struct Drift {
    Cents by;
    std::set<Key> keys;
};

/// How the pass under way stands.
struct PassResult {
    /// How far each key that was read lies from its aim.
    std::map<Key, Cents> misses;
    /// The keys that were left out of tune, the worst first. Those of the drift are not among them.
    std::vector<Key> toRevisit;
    std::optional<Drift> drift;

    /// Empty if no key was read.
    [[nodiscard]] std::optional<Cents> rmsMiss() const;
};

/// The result of the last of a visit's passes.
[[nodiscard]] PassResult resultOf(std::span<const Pass> passes, const Chart& chart);

} // namespace railsback
