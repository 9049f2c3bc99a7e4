#pragma once

#include "core/live/aims.h"
#include "core/tuning/checks.h"

namespace railsback {

/// One visit to one piano.
struct ComparedVisit {
    Scale scale;
    /// The pitches as left. Empty if the piano was only recorded.
    Readings left;
    bool tuned = false;
    /// Its strings seemed another piano's, and the user has not answered.
    bool doubted = false;

    struct LastHeard {
        HeardPitch heard;
        /// 0 if that was at this visit.
        int visitsAgo = 0;
    };
    /// Where each key was last heard, which its next drift is counted from.
    std::map<Key, LastHeard> last;

    /// Takes over the keys that this visit did not hear, unless it may have tuned them.
    void carryOver(const ComparedVisit& earlier);
};

struct Change {
    double value = 0;
    /// One standard deviation.
    double uncertainty = 0;
};

/// ln(later B / earlier B), with both corrected to the same pitch. Empty unless both were measured.
[[nodiscard]] std::optional<Change> inharmonicityChange(const ComparedVisit& earlier,
                                                        const ComparedVisit& later, Key key);
/// In cents: the pitch as found at the later visit, relative to where the key was last heard.
[[nodiscard]] std::optional<Change> driftOf(const ComparedVisit& earlier, const ComparedVisit& later, Key key);
/// The median drift of the keys in `range` that both visits heard.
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
