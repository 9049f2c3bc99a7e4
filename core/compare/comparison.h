#pragma once

#include "core/live/aims.h"
#include "core/tuning/checks.h"

namespace railsback {

/// One visit to one piano.
struct ComparedVisit {
    Scale scale;
    /// The pitches as left. Empty if the piano was only recorded.
    Readings left;
    /// No tuning pin was turned, so the readings in `left` are only a check.
    bool untouched = false;
};

struct Change {
    double value = 0;
    /// One standard deviation.
    double uncertainty = 0;
};

/// ln(later B / earlier B), with both corrected to the same pitch. Empty unless both were measured.
[[nodiscard]] std::optional<Change> inharmonicityChange(const ComparedVisit& earlier,
                                                        const ComparedVisit& later, Key key);
/// In cents: the pitch as found at the later visit, relative to the pitch as left at the earlier one. If the
/// piano was not tuned then, it is relative to the pitch as found then.
[[nodiscard]] std::optional<Change> driftOf(const ComparedVisit& earlier, const ComparedVisit& later, Key key);
/// The median drift of the keys in `range`.
[[nodiscard]] std::optional<Cents> driftOf(const ComparedVisit& earlier, const ComparedVisit& later,
                                           Compass range);
/// Whether B agrees too well for two different instruments. Only then do changes between the visits mean
/// anything.
[[nodiscard]] bool isSamePiano(const ComparedVisit& earlier, const ComparedVisit& later);

struct Finding {
    enum class Kind { InharmonicityChanged, Slipped, SlipsEachTime, StandsOut };

    Kind kind = Kind::InharmonicityChanged;
    Key key;
    /// The index of the visit at which it shows.
    std::size_t visit = 0;
    /// A change of B in per cent, or of pitch in cents, relative to the key's neighbours.
    Change size;
};

/// The changes and oddities that lie well beyond their uncertainty. `visits` are oldest first.
[[nodiscard]] std::vector<Finding> findingsIn(const std::vector<ComparedVisit>& visits);

} // namespace railsback
