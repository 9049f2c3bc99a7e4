#include "core/scale/inharmonicity_model.h"

#include "core/base/statistics.h"
#include "core/scale/harmonicity.h"
#include "core/theory/typical_piano.h"

#include <Eigen/Cholesky>

// A Gaussian process on ln(B / typical B). Each possible key of the bass break is one hypothesis, and the
// hypotheses are averaged, each weighted by its evidence (its marginal likelihood).
namespace railsback {

namespace {

constexpr Key lowestBreak{36};
constexpr Key highestBreak{58};
/// The standard deviation of one string's ln B about the trend, caused by its own wire gauge and length.
constexpr double stringScatter = 0.04;

struct Observation {
    Key key;
    double deviation = 0;
    double variance = 0;
};

struct Hypothesis {
    std::optional<Key> lastWound;
    double logEvidence = 0;
    Eigen::MatrixXd covariance;
};

Eigen::MatrixXd smoothCovariance(Compass compass) {
    Eigen::VectorXd bass(compass.size());
    Eigen::VectorXd tilt(compass.size());
    for (int i = 0; i < compass.size(); ++i) {
        bass[i] = 0.8 * typical::bassShare(compass.at(i).midi);
        tilt[i] = 0.15 * std::max(0, compass.at(i) - keys::C4) / 48;
    }
    Eigen::MatrixXd covariance(compass.size(), compass.size());
    for (int i = 0; i < compass.size(); ++i) {
        for (int j = 0; j < compass.size(); ++j) {
            // Makers differ most in the bass and tenor.
            const double wander =
                (0.1 + 0.25 * bass[i]) * (0.1 + 0.25 * bass[j]) * std::exp(-0.5 * square((i - j) / 9.0));
            covariance(i, j) = square(0.2) + bass[i] * bass[j] + tilt[i] * tilt[j] + wander;
        }
    }
    return covariance;
}

/// Early instruments follow no common line. Their B may lie at any height, and have more or less of a modern
/// piano's rise towards both ends, or none of it.
Eigen::MatrixXd lightlyStrungCovariance(Compass compass) {
    Eigen::VectorXd rise(compass.size());
    for (int i = 0; i < compass.size(); ++i) {
        rise[i] =
            0.5 * std::log(typical::inharmonicity(compass.at(i).midi) / typical::inharmonicity(keys::C4.midi));
    }
    return (smoothCovariance(compass) + rise * rise.transpose()).array() + square(0.7);
}

/// The lowest plain strings are too short for their pitch, so B rises towards the break and falls across it.
Eigen::MatrixXd withBreak(Eigen::MatrixXd covariance, Compass compass, Key lastWound) {
    Eigen::VectorXd rise(compass.size());
    Eigen::VectorXd wound(compass.size());
    for (int i = 0; i < compass.size(); ++i) {
        const int above = compass.at(i) - lastWound;
        rise[i] = above > 0 ? 0.5 * std::exp(-(above - 1) / 6.0) : 0;
        wound[i] = above > 0 ? 0 : 0.3;
    }
    covariance += rise * rise.transpose() + wound * wound.transpose();
    return covariance;
}

class Posterior {
public:
    Posterior(const Eigen::MatrixXd& covariance, const std::vector<Observation>& seen, Compass compass)
        : m_prior(covariance.diagonal()), m_cross(seen.size(), compass.size()), m_deviations(seen.size()) {
        const auto count = static_cast<int>(seen.size());
        Eigen::MatrixXd among(count, count);
        for (int i = 0; i < count; ++i) {
            m_cross.row(i) = covariance.row(compass.indexOf(seen[i].key));
            for (int j = 0; j < count; ++j) {
                among(i, j) = m_cross(i, compass.indexOf(seen[j].key));
            }
            among(i, i) += seen[i].variance;
            m_deviations[i] = seen[i].deviation;
        }
        m_factor.compute(among);
        m_weights = m_factor.solve(m_deviations);
    }

    [[nodiscard]] double logEvidence() const {
        return -0.5 * m_deviations.dot(m_weights) - m_factor.matrixLLT().diagonal().array().log().sum();
    }
    [[nodiscard]] Eigen::VectorXd mean() const { return m_cross.transpose() * m_weights; }
    [[nodiscard]] Eigen::VectorXd variance() const {
        const Eigen::MatrixXd explained = m_factor.matrixL().solve(m_cross);
        return m_prior - explained.colwise().squaredNorm().transpose();
    }

private:
    Eigen::VectorXd m_prior;
    Eigen::MatrixXd m_cross;
    Eigen::VectorXd m_deviations;
    Eigen::LLT<Eigen::MatrixXd> m_factor;
    Eigen::VectorXd m_weights;
};

std::vector<Observation> observationsOf(const Measurements& measurements, double usualStiffness) {
    std::vector<Observation> seen;
    for (const Key key : measurements.compass().keys()) {
        if (const auto& measured = measurements[key]; measured && measured->inharmonicity) {
            seen.push_back(
                {key, std::log(*measured->inharmonicity / typical::inharmonicity(key.midi) / usualStiffness),
                 square(stringScatter) + square(measured->inharmonicityUncertainty)});
        }
    }
    return seen;
}

/// Raises the variance of outliers. A key whose B is far from its neighbours' on both sides has an odd string
/// or a wrong fit; at the bass break the neighbours on one side still agree. On a modern piano, a B outside the
/// range that real pianos have is an outlier too.
void distrustOutliers(std::vector<Observation>& seen, std::optional<InstrumentKind> kind) {
    const std::vector<Observation> original = seen;
    for (Observation& each : seen) {
        const double oddness = std::abs(each.deviation) - std::log(typical::inharmonicityLeeway(each.key.midi));
        double nearest = isLightlyStrung(kind) ? 0 : std::max(0.0, oddness);
        std::vector<double> distances;
        for (const Observation& other : original) {
            if (other.key != each.key && std::abs(other.key - each.key) <= 3) {
                distances.push_back(std::abs(other.deviation - each.deviation));
            }
        }
        if (distances.size() >= 3) {
            nearest = std::max(nearest, std::ranges::min(distances) - 0.1);
        }
        each.variance += square(3 * nearest);
    }
}

std::vector<Hypothesis> hypothesesFor(Compass compass, const Eigen::MatrixXd& smooth,
                                      const InharmonicityModel& known) {
    if (known.noWoundStrings) {
        return {{std::nullopt, 0, smooth}};
    }
    if (known.lastWoundKey) {
        return {{known.lastWoundKey, 0, withBreak(smooth, compass, *known.lastWoundKey)}};
    }
    // The prior: "no jump" is as likely as all the places of a jump together.
    std::vector<Hypothesis> all{{std::nullopt, std::log(highestBreak - lowestBreak + 1), smooth}};
    for (Key key = lowestBreak; key <= highestBreak; key = key + 1) {
        all.push_back({key, 0, withBreak(smooth, compass, key)});
    }
    return all;
}

} // namespace

InharmonicityModel fitInharmonicityModel(const Measurements& measurements, const Stringing& stringing) {
    const Compass compass = measurements.compass();
    if (isHarmonic(measurements)) {
        return {.trend = PerKey<InharmonicityEstimate>(compass, {noInharmonicity, stringScatter}),
                .noWoundStrings = true,
                .kind = {.given = stringing.kind, .harmonic = true}};
    }
    InharmonicityModel model{.trend = PerKey<InharmonicityEstimate>(compass),
                             .lastWoundKey = stringing.lastWoundKey,
                             .kind = {stringing.kind, suggestKind(measurements)}};
    model.noWoundStrings = stringing.noWoundStrings || (model.kind.isHarpsichord() && !stringing.lastWoundKey);
    // The prior follows the kind that the measurements suggest. The given kind is used only if they suggest
    // none.
    const std::optional<InstrumentKind> strungAs =
        model.kind.suggested ? model.kind.suggested : model.kind.given;
    const double usualStiffness = usualStiffnessOf(strungAs);

    std::vector<Observation> seen = observationsOf(measurements, usualStiffness);
    distrustOutliers(seen, strungAs);
    std::vector<Hypothesis> hypotheses = hypothesesFor(
        compass, isLightlyStrung(strungAs) ? lightlyStrungCovariance(compass) : smoothCovariance(compass),
        model);
    std::vector<Posterior> posteriors;
    for (Hypothesis& hypothesis : hypotheses) {
        hypothesis.logEvidence += posteriors.emplace_back(hypothesis.covariance, seen, compass).logEvidence();
    }
    const Hypothesis& best = *std::ranges::max_element(hypotheses, std::less{}, &Hypothesis::logEvidence);

    double total = 0;
    Eigen::VectorXd first = Eigen::VectorXd::Zero(compass.size());
    Eigen::VectorXd second = first;
    for (std::size_t i = 0; i < hypotheses.size(); ++i) {
        if (const double weight = std::exp(hypotheses[i].logEvidence - best.logEvidence); weight > 1e-3) {
            const Eigen::VectorXd mean = posteriors[i].mean();
            total += weight;
            first += weight * mean;
            second += weight * (posteriors[i].variance() + mean.cwiseAbs2());
        }
    }

    model.lastWoundKey = 1 / total > 0.7 ? best.lastWound : std::nullopt;
    for (int i = 0; i < compass.size(); ++i) {
        const double mean = first[i] / total;
        const double variance = std::max(0.0, second[i] / total - square(mean)) + square(stringScatter);
        model.trend[compass.at(i)] = {
            typical::inharmonicity(compass.at(i).midi) * usualStiffness * std::exp(mean), std::sqrt(variance)};
    }
    return model;
}

} // namespace railsback
