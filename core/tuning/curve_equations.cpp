#include "core/tuning/curve_equations.h"

#include <Eigen/Cholesky>

namespace railsback {

CurveEquations::CurveEquations(Compass compass)
    : m_compass(compass), m_matrix(compass.size() * compass.size(), 0.0), m_vector(compass.size(), 0.0) {}

void CurveEquations::add(std::initializer_list<Term> terms, Cents wanted, double weight) {
    for (const Term& row : terms) {
        const int index = m_compass.indexOf(row.key);
        m_vector[index] += weight * row.factor * wanted.value;
        for (const Term& column : terms) {
            m_matrix[index * m_compass.size() + m_compass.indexOf(column.key)] +=
                weight * row.factor * column.factor;
        }
    }
}

void CurveEquations::addSmoothness(Key key, double weight) {
    if (key > m_compass.lowest && key < m_compass.highest) {
        add({{key - 1, 1}, {key, -2}, {key + 1, 1}}, Cents{0}, weight);
    }
}

Curve CurveEquations::solve(const FixedKeys& fixed) const {
    const int size = m_compass.size();
    Eigen::MatrixXd matrix = Eigen::Map<const Eigen::MatrixXd>(m_matrix.data(), size, size);
    Eigen::VectorXd vector = Eigen::Map<const Eigen::VectorXd>(m_vector.data(), size);
    // Keeps a key that no equation names at equal temperament.
    matrix.diagonal().array() += 1e-10;
    for (const auto& [key, offset] : fixed) {
        const int index = m_compass.indexOf(key);
        vector -= matrix.col(index) * offset.value;
        matrix.row(index).setZero();
        matrix.col(index).setZero();
        matrix(index, index) = 1;
        vector[index] = offset.value;
    }
    const Eigen::LLT<Eigen::MatrixXd> factor(matrix);
    Eigen::VectorXd solution = factor.solve(vector);
    if (fixed.size() == 1) {
        // A bound in the bass lifts the whole curve, and one key holding it down would leave a notch there.
        // The two octaves around that key share the load instead.
        const int anchor = m_compass.indexOf(fixed.begin()->first);
        Eigen::VectorXd load = Eigen::VectorXd::Zero(size);
        for (int i = std::max(0, anchor - 12); i <= std::min(size - 1, anchor + 12); ++i) {
            load[i] = i == anchor ? 0 : 1;
        }
        const Eigen::VectorXd give = factor.solve(load);
        const Eigen::Map<const Eigen::VectorXd> row(&m_matrix[anchor * size], size);
        if (const double relief = row.dot(give); std::abs(relief) > 1e-6) {
            solution -= give * (row.dot(solution) - m_vector[anchor]) / relief;
        }
    }
    Curve curve(m_compass);
    for (int i = 0; i < size; ++i) {
        curve[m_compass.at(i)] = Cents{solution[i]};
    }
    return curve;
}

} // namespace railsback
