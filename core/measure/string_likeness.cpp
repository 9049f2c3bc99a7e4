#include "core/measure/string_likeness.h"

#include "core/base/statistics.h"

namespace railsback {

namespace {

/// Empirical, from soft and loud blows on two grands. Most of a fit's uncertainty comes from partials that lie
/// off the stiff-string law, and that is the same at each blow. So two blows differ by this share of their
/// uncertainties, and by `repeatability` at the least.
constexpr double repeatedUncertainty = 0.75;
constexpr double repeatability = 0.003;
/// The two never differed by three times their uncertainties, so the tails are light.
constexpr int degreesOfFreedom = 9;
/// Another wire's B differs by about this share.
constexpr double otherWireScale = 0.25;

} // namespace

double likenessOf(const KnownString& heard, const KnownString& known, double otherWire) {
    const double change = std::log(heard.string.inharmonicity / known.string.inharmonicity);
    const double scale =
        std::hypot(repeatability, repeatedUncertainty * std::hypot(heard.uncertainty, known.uncertainty));
    // Tension lowers B with the square of the pitch. A recorder's clock changes the pitch and leaves B.
    const double byTension = -2 * std::log(heard.string.firstPartial / known.string.firstPartial);
    const double sameWire = (studentDensity(change - byTension, scale, degreesOfFreedom) +
                             studentDensity(change, scale, degreesOfFreedom)) /
                            2;
    return std::lerp(sameWire, studentDensity(change, std::hypot(otherWireScale, scale)), otherWire);
}

} // namespace railsback
