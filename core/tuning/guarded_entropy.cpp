#include "core/tuning/guarded_entropy.h"

#include "core/base/statistics.h"
#include "core/dsp/random.h"
#include "core/tuning/interval_fit.h"
#include "core/tuning/line_spectrum.h"

#include <Eigen/Cholesky>

// Force-biased Metropolis moves: each one shifts all free keys at random, in runs as smooth as the guards
// allow and leaning downhill, and is accepted or refused at the present temperature.
namespace railsback {

namespace {

using Vector = Eigen::VectorXd;
using Matrix = Eigen::MatrixXd;

constexpr double roughnessGuard = 3e-4;
constexpr double distanceGuard = 1e-4;
constexpr double boundGuard = 6e-4;
/// In nats. At first a key wanders by about half a cent, at last by a few thousandths.
constexpr double firstTemperature = 2e-4;
constexpr double lastTemperature = 1e-8;
constexpr int moves = 240;
constexpr int movesPerReport = 6;
/// Roughly the entropy's own curvature for one key, in nats per square cent. It only shapes the moves.
constexpr double entropyStiffness = 2e-4;

/// The pull of the start eases off in the top octave. In the lowest it doubles: there the entropy has several
/// minima some cents apart, and a little hum would choose among them.
double guardStrength(Key key) {
    return 0.3 + 0.7 * ramp(key.midi, 102, 90) + ramp(key.midi, 39, 27);
}

struct State {
    Vector offsets;
    double entropy = 0;
    double cost = 0;
    /// The cost's gradient, in the coordinates in which the moves are drawn.
    Vector force;
};

class Landscape {
public:
    Landscape(const Scale& scale, const Curve& start, const AnnealingSettings& settings)
        : m_compass(scale.compass()), m_spectrum(scale, settings.a4, settings.variant),
          m_lowest(m_compass.size()), m_highest(m_compass.size()) {
        // Pinning A4 while its neighbours move would leave a notch there. Where it is the only fixed key, it
        // moves with them, and the whole curve is shifted back for the result.
        m_anchor = settings.fixed.size() == 1 ? std::optional(*settings.fixed.begin()) : std::nullopt;
        const FixedKeys locked = m_anchor ? FixedKeys() : settings.fixed;
        const int size = m_compass.size();
        CurveEquations guards(m_compass);
        for (const Key key : m_compass.keys()) {
            guards.addSmoothness(key, roughnessGuard);
            guards.add({{key, 1}}, start[key], distanceGuard * guardStrength(key) / settings.freedom);
            const bool fixed = locked.contains(key);
            m_lowest[m_compass.indexOf(key)] = (fixed ? start[key] : lowestOffset(key)).value;
            m_highest[m_compass.indexOf(key)] = (fixed ? start[key] : highestOffset(key)).value;
        }
        m_guardMatrix = Eigen::Map<const Matrix>(guards.matrix().data(), size, size);
        m_guardVector = Eigen::Map<const Vector>(guards.vector().data(), size);

        Matrix stiffness = 2 * m_guardMatrix + entropyStiffness * Matrix::Identity(size, size);
        for (const auto& [key, offset] : locked) {
            stiffness.row(m_compass.indexOf(key)).setZero();
            stiffness.col(m_compass.indexOf(key)).setZero();
            stiffness(m_compass.indexOf(key), m_compass.indexOf(key)) = 1;
        }
        m_shapes = stiffness.llt().matrixU().solve(Matrix::Identity(size, size));
        for (const auto& [key, offset] : locked) {
            m_shapes.row(m_compass.indexOf(key)).setZero();
        }
    }

    State stateAt(const Vector& offsets) {
        const auto size = static_cast<std::size_t>(offsets.size());
        Vector slopes(offsets.size());
        const double entropy = m_spectrum.entropy({offsets.data(), size}, {slopes.data(), size});
        const Vector pull = m_guardMatrix * offsets - m_guardVector;
        const Vector excess = offsets - bounded(offsets);
        return {offsets, entropy,
                entropy + offsets.dot(pull - m_guardVector) + boundGuard * excess.squaredNorm(),
                -m_shapes.transpose() * (slopes + 2 * pull + 2 * boundGuard * excess)};
    }

    State stateAfter(const State& state, const Vector& move) {
        return stateAt(state.offsets + m_shapes * move);
    }

    [[nodiscard]] Curve curveOf(const State& state) const {
        const double drift =
            m_anchor ? state.offsets[m_compass.indexOf(m_anchor->first)] - m_anchor->second.value : 0;
        const Vector offsets = bounded(state.offsets.array() - drift);
        Curve curve(m_compass);
        for (int i = 0; i < m_compass.size(); ++i) {
            curve[m_compass.at(i)] = Cents{offsets[i]};
        }
        return curve;
    }

private:
    [[nodiscard]] Vector bounded(const Vector& offsets) const {
        return offsets.cwiseMax(m_lowest).cwiseMin(m_highest);
    }

    Compass m_compass;
    LineSpectrum m_spectrum;
    std::optional<std::pair<Key, Cents>> m_anchor;
    Vector m_lowest;
    Vector m_highest;
    Matrix m_guardMatrix;
    Vector m_guardVector;
    /// Each column is a run of neighbouring keys; a move is a random mixture of them.
    Matrix m_shapes;
};

} // namespace

std::optional<Curve> minimiseEntropy(const Scale& scale, const Curve& start, const AnnealingSettings& settings,
                                     const StepObserver& observer) {
    if (settings.freedom <= 0) {
        return start;
    }
    const int size = scale.compass().size();
    Landscape landscape(scale, start, settings);
    Vector offsets(size);
    std::ranges::transform(start, offsets.begin(), &Cents::value);
    State state = landscape.stateAt(offsets);
    Random random(settings.seed);
    double stride = 0.3;

    for (int move = 0; move <= moves; ++move) {
        const double progress = static_cast<double>(move) / moves;
        if (observer && move % movesPerReport == 0 &&
            !observer({landscape.curveOf(state), state.entropy, progress, move})) {
            return std::nullopt;
        }
        const double temperature = firstTemperature * std::pow(lastTemperature / firstTemperature, progress);
        Vector jolt(size);
        for (double& each : jolt) {
            each = std::sqrt(2 * stride * temperature) * random.normal();
        }
        const Vector step = stride * state.force + jolt;
        State next = landscape.stateAfter(state, step);
        // Hastings' correction for the lean: how much less likely the way back is than the way here.
        const double bias = ((step + stride * next.force).squaredNorm() - jolt.squaredNorm()) / (4 * stride);
        const bool accepted = settings.variant.annealing.value_or(true)
                                  ? random.uniform() < std::exp(-(next.cost - state.cost + bias) / temperature)
                                  : next.cost < state.cost;
        if (accepted) {
            state = std::move(next);
        }
        // Settles where about two moves in three are accepted.
        stride = std::clamp(stride * (accepted ? 1.05 : 0.9), 0.01, 1.0);
    }
    return landscape.curveOf(state);
}

} // namespace railsback
