#pragma once

#include "core/tuning/curve.h"

#include <initializer_list>
#include <map>

namespace railsback {

/// Keys whose offsets are given. A4 is always among them.
using FixedKeys = std::map<Key, Cents>;

/// A weighted sum of squares of linear expressions in the keys' offsets.
class CurveEquations {
public:
    struct Term {
        Key key;
        double factor = 1;
    };

    explicit CurveEquations(Compass compass);

    /// Adds weight · (Σ factor · offset - wanted)².
    void add(std::initializer_list<Term> terms, Cents wanted, double weight);
    /// Adds weight · (second difference at `key`)², if it has two neighbours.
    void addSmoothness(Key key, double weight);

    /// The curve with the least sum.
    [[nodiscard]] Curve solve(const FixedKeys& fixed) const;

    /// The sum is xᵀ M x - 2 vᵀ x and a constant; M is symmetric, and stored by rows.
    [[nodiscard]] const std::vector<double>& matrix() const { return m_matrix; }
    [[nodiscard]] const std::vector<double>& vector() const { return m_vector; }

private:
    Compass m_compass;
    std::vector<double> m_matrix;
    std::vector<double> m_vector;
};

} // namespace railsback
