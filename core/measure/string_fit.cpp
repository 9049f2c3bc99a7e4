#include "core/measure/string_fit.h"

#include "core/base/statistics.h"

namespace railsback {

namespace {

/// Iteratively reweighted least squares, with the usual width of the Cauchy loss in standard deviations.
constexpr int passes = 14;
constexpr double cauchyWidth = 2.4;
/// Steps this small change no figure that is shown.
constexpr Cents settledPitch{1e-4};
constexpr double settledLogB = 1e-5;
/// B at most doubles in one pass, and stays within what any string has.
constexpr double longestLogStep = 0.7;
constexpr double leastB = 1e-7;
constexpr double mostB = 0.2;

/// Least squares in two unknowns: the pitch in cents, and ln B, which keeps B positive.
struct NormalEquations {
    double pitchPitch = 0;
    double pitchB = 0;
    /// A faint pull towards the present B keeps one partial solvable.
    double bB = 0.25;
    double pitchError = 0;
    double bError = 0;

    void add(double weight, double slope, double error) {
        pitchPitch += weight;
        pitchB += weight * slope;
        bB += weight * slope * slope;
        pitchError += weight * error;
        bError += weight * slope * error;
    }
    [[nodiscard]] double determinant() const { return pitchPitch * bB - pitchB * pitchB; }
};

double centsPerLogB(Inharmonicity inharmonicity, int number) {
    const double b = inharmonicity.value;
    const double n2 = square(number);
    return centsPerNeper / 2 * (b * n2 / (1 + b * n2) - b / (1 + b));
}

} // namespace

StringFit fitString(std::span<const Partial> partials, StiffString start,
                    std::optional<KnownInharmonicity> known) {
    StiffString string = start;
    NormalEquations sums;
    double scatter = 1;
    std::vector<double> errors;
    std::vector<double> misses;
    errors.reserve(partials.size());
    misses.reserve(partials.size());
    for (int pass = 0; pass < passes; ++pass) {
        errors.clear();
        misses.clear();
        for (const Partial& partial : partials) {
            errors.push_back(interval(string.partial(partial.number), partial.frequency).value);
            misses.push_back(std::abs(errors.back()) / partial.uncertainty.value);
        }
        scatter = std::max(1.0, deviationPerMedian * median(misses));
        sums = {};
        for (std::size_t i = 0; i < partials.size(); ++i) {
            const double trust = 1 / (1 + square(misses[i] / (cauchyWidth * scatter)));
            sums.add(trust / square(partials[i].uncertainty.value),
                     centsPerLogB(string.inharmonicity, partials[i].number), errors[i]);
        }
        if (known) {
            const double weight = square(scatter / known->uncertainty);
            sums.bB += weight;
            sums.bError += weight * std::log(known->value / string.inharmonicity);
        }
        const double logStep =
            std::clamp((sums.pitchPitch * sums.bError - sums.pitchB * sums.pitchError) / sums.determinant(),
                       -longestLogStep, longestLogStep);
        const Cents pitchStep{(sums.pitchError - sums.pitchB * logStep) / sums.pitchPitch};
        string.firstPartial = transposed(string.firstPartial, pitchStep);
        string.inharmonicity.value = std::clamp(string.inharmonicity.value * std::exp(logStep), leastB, mostB);
        if (abs(pitchStep) < settledPitch && std::abs(logStep) < settledLogB) {
            break;
        }
    }
    return {string, Cents{scatter * std::sqrt(sums.bB / sums.determinant())},
            scatter * std::sqrt(sums.pitchPitch / sums.determinant())};
}

} // namespace railsback
