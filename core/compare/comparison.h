#pragma once

#include "core/live/aims.h"
#include "core/tuning/checks.h"

namespace railsback {

/// One session of one piano.
struct Visit {
    Scale scale;
    /// Empty if it was only recorded.
    Readings left;
    /// No pin was turned, so its readings are only a check.
    bool untouched = false;
};

struct Change {
    double value = 0;
    /// One standard deviation.
    double uncertainty = 0;
};

/// ln of the later B over the earlier, both taken to one pitch. Empty unless both were measured.
[[nodiscard]] std::optional<Change> inharmonicityChange(const Visit& earlier, const Visit& later, Key key);
/// In cents: as found at the later visit, from as left at the earlier, or as found there if it was not tuned.
[[nodiscard]] std::optional<Change> driftOf(const Visit& earlier, const Visit& later, Key key);
/// The median of a range's keys.
[[nodiscard]] std::optional<Cents> driftOf(const Visit& earlier, const Visit& later, Compass range);
/// Whether B agrees too well for two instruments. Only then do changes mean anything.
[[nodiscard]] bool isSamePiano(const Visit& earlier, const Visit& later);

struct Finding {
    enum class Kind { InharmonicityChanged, Slipped, SlipsEachTime, StandsOut };

    Kind kind = Kind::InharmonicityChanged;
    Key key;
    /// The index of the visit at which it shows.
    std::size_t visit = 0;
    /// Per cent of B, or cents against the key's neighbours.
    Change size;
};

/// Only what is well beyond the uncertainty. `visits` are in the order of time.
[[nodiscard]] std::vector<Finding> findingsIn(const std::vector<Visit>& visits);

/// The measures of Milivojević, Rajković and Milosavljević.
namespace contra {

/// C1 to C2.
inline constexpr Compass octave{Key{24}, Key{36}};

/// From partials 6 and 10 alone.
[[nodiscard]] std::optional<Inharmonicity> twoPartialInharmonicity(const ScaleKey& key);
/// A key's measured B, by the full fit or from two partials.
[[nodiscard]] std::optional<Inharmonicity> inharmonicityOf(const Scale& scale, Key key, bool fromTwoPartials);
/// Over those keys of the octave that have one.
[[nodiscard]] std::optional<Inharmonicity> meanOf(const Scale& scale, bool fromTwoPartials);
/// The white keys above C1, up to C2.
[[nodiscard]] std::vector<Key> partners();
/// C1 with each white key up to C2, as found.
[[nodiscard]] std::vector<std::pair<Key, TwoTone>> twoTones(const Scale& scale);
/// The paper's five instruments, with their mean B.
[[nodiscard]] std::vector<std::pair<std::string, Inharmonicity>> publishedMeans();

} // namespace contra

} // namespace railsback
