#include "core/live/aims.h"

#include "core/base/statistics.h"
#include "core/music/typical_piano.h"

#include <algorithm>
#include <array>

namespace railsback {

Aims aimsOf(const Scale& scale, const Chart& chart, const Readings& readings) {
    const PerKey<Cents> flatness = regionalFlatness(chart);
    Aims aims(scale.compass());
    for (const ChartRow& row : chart.rows) {
        const auto read = readings.find(row.key);
        aims[row.key] = {row.aim(),
                         read != readings.end()
                             ? read->second
                             : row.measured.value_or(transposed(row.target, -flatness[row.key])),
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

Cents toleranceOf(Key key) {
    static constexpr std::array byOctave{6.0, 6.0, 3.0, 1.0, 1.0, 2.0, 3.0, 6.0, 6.0};
    return {byOctave.at(std::clamp(key.midi / 12 - 1, 0, 8))};
}

std::optional<Cents> missOf(const Chart& chart, const Readings& readings) {
    std::vector<double> misses;
    for (const auto& [key, pitch] : readings) {
        if (chart.rows.compass().contains(key)) {
            misses.push_back(interval(chart.rows[key].aim(), pitch).value);
        }
    }
    return misses.empty() ? std::nullopt : std::optional(Cents{rootMeanSquare(misses)});
}

std::vector<Key> keysToRevisit(const Chart& chart, const Readings& readings) {
    const auto miss = [&](Key key) {
        return abs(interval(chart.rows[key].aim(), readings.at(key))) / toleranceOf(key);
    };
    std::vector<Key> revisit;
    for (const auto& [key, pitch] : readings) {
        if (chart.rows.compass().contains(key) && miss(key) >= 1) {
            revisit.push_back(key);
        }
    }
    std::ranges::stable_sort(revisit, std::greater{}, miss);
    return revisit;
}

} // namespace railsback
