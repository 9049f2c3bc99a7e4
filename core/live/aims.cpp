#include "core/live/aims.h"

#include "core/theory/typical_piano.h"

#include <algorithm>

namespace railsback {

Aims aimsOf(const Scale& scale, const Chart& chart, const Readings& readings) {
    const PerKey<Cents> flatness = regionalFlatness(chart);
    Aims aims(scale.compass());
    for (const ChartRow& row : chart.rows) {
        const auto read = readings.find(row.key);
        aims[row.key] = {row.aim(),
                         read != readings.end()
                             ? read->second
                             : row.standing.value_or(transposed(row.target, -flatness[row.key])),
                         scale.keys[row.key].measurement && !scale.keys[row.key].measurement->partials.empty()
                             ? std::optional(scale.keys[row.key])
                             : std::nullopt};
    }
    return aims;
}

Aims equalAims(Hertz a4) {
    Aims aims({keys::C0, keys::B8});
    for (const Key key : aims.compass().keys()) {
        aims[key] = {equalTempered(key, a4),
                     transposed(equalTempered(key, a4),
                                typical::stretch(std::clamp(key, keys::A0, keys::C8).midi) - Cents{5})};
    }
    return aims;
}

} // namespace railsback
