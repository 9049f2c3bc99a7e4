#include "core/tuning/curve.h"

#include "core/base/statistics.h"

namespace railsback {

Cents distanceBetween(const Curve& a, const Curve& b) {
    std::vector<double> differences;
    for (const Key key : a.compass().keys()) {
        differences.push_back((a[key] - b[key]).value);
    }
    return {rootMeanSquare(differences)};
}

} // namespace railsback
