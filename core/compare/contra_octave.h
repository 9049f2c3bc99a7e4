#pragma once

#include "core/tuning/checks.h"

/// The measures of Milivojević, Rajković and Milosavljević, which are all of the contra octave.
namespace railsback::contra {

/// C1 to C2.
inline constexpr Compass octave{Key{24}, Key{36}};

/// Railsback's own fit, or the paper's formula.
enum class Fit { AllPartials, TwoPartials };

/// B from partials 6 and 10 alone.
[[nodiscard]] std::optional<Inharmonicity> twoPartialInharmonicity(const ScaleKey& key);
/// A key's measured B.
[[nodiscard]] std::optional<Inharmonicity> inharmonicityOf(const Scale& scale, Key key, Fit fit);
/// The mean B over those keys of the contra octave that have one. Empty if they lie mostly at one end of it,
/// since B may double from one end to the other.
[[nodiscard]] std::optional<Inharmonicity> meanOf(const Scale& scale, Fit fit);
/// The white keys above C1, up to C2.
[[nodiscard]] std::vector<Key> partners();
/// The two-tones of C1 with each of its partners(), at their pitches as found.
[[nodiscard]] std::vector<std::pair<Key, TwoTone>> twoTones(const Scale& scale);
/// The paper's five instruments, with their mean B.
[[nodiscard]] std::vector<std::pair<std::string, Inharmonicity>> publishedMeans();

} // namespace railsback::contra
