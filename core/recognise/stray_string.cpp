#include "core/recognise/stray_string.h"

#include "core/base/statistics.h"
#include "core/measure/measure.h"
#include "core/recognise/recognition.h"
#include "core/recognise/steady_lines.h"
#include "core/recognise/string_pair.h"

#include <numeric>

namespace railsback {

namespace {

/// The power in any band of a spectrum, from its running sum.
class BandPowers {
public:
    explicit BandPowers(const Spectrum& spectrum) : m_spectrum(spectrum), m_sums(spectrum.power.size() + 1) {
        std::inclusive_scan(spectrum.power.begin(), spectrum.power.end(), m_sums.begin() + 1, std::plus{}, 0.0);
    }

    /// The first bin of a line that is so wide to either side, and the end of its last.
    [[nodiscard]] std::pair<int, int> binsAround(Hertz line, Cents width) const {
        const Hertz reach = line * (width.value / centsPerNeper) + m_spectrum.resolution;
        return {m_spectrum.binAt(line - reach), m_spectrum.binAt(line + reach) + 1};
    }
    [[nodiscard]] double around(Hertz line, Cents width) const {
        const auto [from, to] = binsAround(line, width);
        return m_sums[to] - m_sums[from];
    }

private:
    const Spectrum& m_spectrum;
    std::vector<double> m_sums;
};

} // namespace

std::optional<Measurement> withoutStrayString(SoundView note, std::span<const Peak> steady,
                                              const Measurement& measurement, const StrayStringLimits& limits) {
    // A treble key has too few partials to tell one law from another.
    if (!measurement.inharmonicity || measurement.firstPartial > trebleFrom ||
        measurement.pitchUncertainty < limits.leastUncertainty) {
        return std::nullopt;
    }
    Spectrum spectrum = measuringSpectrum(note, measurement.firstPartial);
    removeLines(spectrum, steady);
    const BandPowers powers(spectrum);
    const StiffString measured{measurement.firstPartial, *measurement.inharmonicity};
    std::vector<double> wholes;
    for (const Partial& partial : measurement.partials) {
        // The whole unison, but not the next partial.
        const Cents width = std::min(sameStringWithin, Cents{centsPerNeper / 3 / partial.number});
        wholes.push_back(powers.around(partial.frequency, width) + 1e-30);
    }
    const auto sharesOf = [&](const StiffString& string, Cents width) {
        std::vector<double> shares;
        for (std::size_t i = 0; i < wholes.size(); ++i) {
            shares.push_back(std::min(
                1.0, powers.around(string.partial(measurement.partials[i].number), width) / wholes[i]));
        }
        return shares;
    };
    if (median(sharesOf(measured, limits.together)) > 1 - limits.leastShare) {
        return std::nullopt;
    }

    // A comb filter finds the law that holds most of each partial, within 24 cents and a factor of 1.6 in B.
    StiffString best = measured;
    double most = 0;
    for (int pitchStep = -12; pitchStep <= 12; ++pitchStep) {
        for (int stiffnessStep = -16; stiffnessStep <= 16; ++stiffnessStep) {
            const StiffString tried{transposed(measured.firstPartial, Cents{2.0 * pitchStep}),
                                    measured.inharmonicity * std::exp(0.03 * stiffnessStep)};
            const std::vector<double> shares = sharesOf(tried, limits.together / 3);
            if (const double sum = std::reduce(shares.begin(), shares.end()); sum > most) {
                best = tried;
                most = sum;
            }
        }
    }
    std::vector<float> kept = spectrum.floor;
    for (int number = 1; number <= highestPartial; ++number) {
        const auto [from, to] = powers.binsAround(best.partial(number), limits.together);
        std::copy(spectrum.power.begin() + from, spectrum.power.begin() + to, kept.begin() + from);
    }
    spectrum.power = std::move(kept);
    std::optional<Measurement> again = measurePartials(spectrum, best);
    // Leaving lines out makes any fit a little surer.
    return again && again->inharmonicity && again->pitchUncertainty < measurement.pitchUncertainty / 2
               ? again
               : std::nullopt;
}

} // namespace railsback
