#include "core/live/pass.h"

#include "core/base/statistics.h"
#include "core/live/reading.h"

#include <array>

namespace railsback {

namespace {

/// A rough pass has done its work if the fine one finds the keys this near.
constexpr Cents roughTolerance{3};
/// Fewer keys that moved alike may be chance, and are listed one by one.
constexpr std::size_t fewestDrifted = 5;
/// Of all keys that were in tune and are no longer, at least this share must agree.
constexpr double leastDriftedShare = 0.7;
/// A key agrees if its move differs from the median move by less than its tolerance plus this share of the
/// median.
constexpr double driftScatter = 0.2;

/// The key's last reading that was in tune. A rough pass moves every key, so only the passes after the last
/// rough one count.
std::optional<Hertz> lastInTuneOf(std::span<const Pass> passes, Key key) {
    for (auto pass = passes.rbegin(); pass != passes.rend() && pass->kind != Pass::Kind::Rough; ++pass) {
        if (pass->lastInTune.contains(key)) {
            return pass->lastInTune.at(key);
        }
    }
    return std::nullopt;
}

std::optional<Drift> driftAmong(const std::map<Key, Cents>& moved) {
    if (moved.size() < fewestDrifted) {
        return std::nullopt;
    }
    std::vector<Cents> moves;
    std::ranges::transform(moved, std::back_inserter(moves), &std::pair<const Key, Cents>::second);
    Drift drift{median(moves)};
    for (const auto& [key, move] : moved) {
        if (move / drift.by > 0 && abs(move - drift.by) < toleranceOf(key) + abs(drift.by) * driftScatter) {
            drift.keys.insert(key);
        }
    }
    const bool alike =
        drift.keys.size() >= fewestDrifted &&
        static_cast<double>(drift.keys.size()) >= leastDriftedShare * static_cast<double>(moved.size());
    return alike ? std::optional(drift) : std::nullopt;
}

} // namespace

Cents toleranceOf(Key key) {
    static constexpr std::array byOctave{6.0, 6.0, 3.0, 1.0, 1.0, 2.0, 3.0, 6.0, 6.0};
    return {byOctave.at(std::clamp(key.midi / 12 - 1, 0, 8))};
}

bool isInTune(const ChartRow& row, Hertz pitch, Pass::Kind kind) {
    const Hertz nearest = nearestBetween(row.target, row.aim(), pitch);
    return abs(interval(nearest, pitch)) <
           std::max(toleranceOf(row.key), kind == Pass::Kind::Rough ? roughTolerance : Cents{});
}

std::optional<Cents> PassResult::rmsMiss() const {
    std::vector<double> values;
    std::ranges::transform(misses, std::back_inserter(values),
                           [](const auto& each) { return each.second.value; });
    return values.empty() ? std::nullopt : std::optional(Cents{rootMeanSquare(values)});
}

PassResult resultOf(std::span<const Pass> passes, const Chart& chart) {
    PassResult result;
    if (passes.empty()) {
        return result;
    }
    std::map<Key, Cents> moved;
    for (const auto& [key, pitch] : passes.back().readings) {
        if (!chart.rows.compass().contains(key)) {
            continue;
        }
        result.misses[key] = interval(chart.rows[key].aim(), pitch);
        if (!isInTune(chart.rows[key], pitch, passes.back().kind)) {
            result.toRevisit.push_back(key);
            // A key can also be out of tune because the user has moved its target.
            if (const std::optional<Hertz> then = lastInTuneOf(passes, key);
                then && abs(interval(*then, pitch)) > inTune) {
                moved[key] = interval(*then, pitch);
            }
        }
    }
    result.drift = driftAmong(moved);
    std::erase_if(result.toRevisit, [&](Key key) { return result.drift && result.drift->keys.contains(key); });
    std::ranges::stable_sort(result.toRevisit, std::greater{},
                             [&](Key key) { return abs(result.misses.at(key)) / toleranceOf(key); });
    return result;
}

} // namespace railsback
