#include "core/dsp/damped_sinusoids.h"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>

namespace railsback {

std::vector<DampedSinusoid> findDampedSinusoids(std::span<const std::complex<double>> samples, int most) {
    using Matrix = Eigen::MatrixXcd;
    // In power: above the middle of the noise's eigenvalues, and under the strongest.
    constexpr double aboveNoise = 25;
    constexpr double deepest = 1e-5;
    const auto count = static_cast<int>(samples.size());
    const int rows = count / 3;
    if (rows < 2 * most) {
        return {};
    }
    const Eigen::Map<const Eigen::VectorXcd> signal(samples.data(), count);
    Matrix hankel(rows, count - rows + 1);
    for (int column = 0; column < hankel.cols(); ++column) {
        hankel.col(column) = signal.segment(column, rows);
    }
    const Eigen::SelfAdjointEigenSolver<Matrix> spaces(hankel * hankel.adjoint());
    const Eigen::VectorXd& powers = spaces.eigenvalues();
    const double least = std::max({aboveNoise * powers[rows / 2], deepest * powers[rows - 1], 1e-30});
    const int order = std::min(most, static_cast<int>((powers.array() > least).count()));
    if (order == 0) {
        return {};
    }

    // A step in time turns the signal's subspace by a matrix whose eigenvalues are the poles.
    const auto leastSquares = [](const Matrix& a, const Matrix& b) -> Matrix {
        return Matrix(a.adjoint() * a).ldlt().solve(Matrix(a.adjoint() * b));
    };
    const Matrix basis = spaces.eigenvectors().rightCols(order);
    const Eigen::VectorXcd poles = Eigen::ComplexEigenSolver<Matrix>(
                                       leastSquares(basis.topRows(rows - 1), basis.bottomRows(rows - 1)), false)
                                       .eigenvalues();
    Matrix waves = Matrix::Ones(count, order);
    for (int n = 1; n < count; ++n) {
        waves.row(n) = waves.row(n - 1).cwiseProduct(poles.transpose());
    }
    const Matrix amplitudes = leastSquares(waves, signal);
    std::vector<DampedSinusoid> found;
    for (int i = 0; i < order; ++i) {
        if (const double energy = std::norm(amplitudes(i, 0)) * waves.col(i).squaredNorm();
            std::isfinite(energy) && std::abs(poles[i]) > 0) {
            found.push_back({std::log(poles[i]), amplitudes(i, 0), energy});
        }
    }
    return found;
}

} // namespace railsback
