#include "core/compare/comparison.h"

#include "core/base/statistics.h"
#include "core/compare/same_piano.h"

#include <utility>

namespace railsback {

namespace {

using Changes = std::map<Key, Change>;
using Kind = Finding::Kind;

constexpr double leastDeviations = 4;
/// Another blow or microphone moves a measured B by a few per cent; the next gauge of wire moves it by more.
constexpr double leastInharmonicityChange = 0.045;
constexpr double leastStandingOut = 0.15;

const Measurement* ownMeasurementOf(const ComparedVisit& visit, Key key) {
    const bool has = visit.scale.compass().contains(key) && visit.scale.keys[key].measurement &&
                     !visit.scale.keys[key].measurement->earlier;
    return has ? &*visit.scale.keys[key].measurement : nullptr;
}

/// ln B at the tension of equal temperament, where it was measured well enough to be compared.
std::optional<Change> logInharmonicity(const ComparedVisit& visit, Key key) {
    const Measurement* measured = ownMeasurementOf(visit, key);
    if (measured == nullptr || !visit.scale.keys[key].inharmonicityMeasured) {
        return std::nullopt;
    }
    return Change{
        std::log(measured->inharmonicity->value * square(measured->firstPartial / equalTempered(key))),
        measured->inharmonicityUncertainty};
}

/// Music gives an odd B too often for one key's to be reported as a fault of its string.
bool isFromMusic(const ComparedVisit& visit, Key key) {
    const Measurement* measured = ownMeasurementOf(visit, key);
    return measured != nullptr && measured->isFromMusic();
}

Changes changesOver(Compass compass, const std::function<std::optional<Change>(Key)>& of) {
    Changes changes;
    for (const Key key : compass.keys()) {
        if (const std::optional<Change> change = of(key)) {
            changes[key] = *change;
        }
    }
    return changes;
}

/// The keys whose change differs from their neighbours' median change by more than `least`, and by more than
/// `leastDeviations` times their own uncertainty or the neighbours' scatter.
Changes outliersOf(const Changes& changes, const std::function<double(Key)>& least) {
    Changes outliers;
    for (const auto& [key, change] : changes) {
        std::vector<double> near;
        for (int reach = 6; near.size() < 4 && reach <= 48; reach *= 2) {
            near.clear();
            for (auto other = changes.lower_bound(key - reach); other != changes.upper_bound(key + reach);
                 ++other) {
                if (other->first != key) {
                    near.push_back(other->second.value);
                }
            }
        }
        if (near.size() < 4) {
            continue;
        }
        const double usual = median(near);
        std::ranges::transform(near, near.begin(), [usual](double each) { return std::abs(each - usual); });
        const double uncertainty = std::max(change.uncertainty, deviationPerMedian * median(near));
        if (std::abs(change.value - usual) > std::max(least(key), leastDeviations * uncertainty)) {
            outliers[key] = {change.value - usual, uncertainty};
        }
    }
    return outliers;
}

/// The drifts of the keys that were last heard so many visits before `earlier`.
Changes driftsSince(int visitsAgo, const ComparedVisit& earlier, const ComparedVisit& later, Compass range) {
    return changesOver(range, [&](Key key) {
        const std::optional<Change> drift = driftOf(earlier, later, key);
        return drift && earlier.last.at(key).visitsAgo == visitsAgo ? drift : std::nullopt;
    });
}

Change asPercent(Change logarithm) {
    return {100 * std::expm1(logarithm.value), 100 * logarithm.uncertainty};
}

/// How far the key's ln B lies beyond both its neighbours', if that is significant. A step does not count: a
/// change of wire gauge and the end of the wound strings make steps.
std::optional<Change> standingOut(const ComparedVisit& visit, Key key) {
    const auto own = logInharmonicity(visit, key);
    const auto below = logInharmonicity(visit, key - 1);
    const auto above = logInharmonicity(visit, key + 1);
    const std::optional<Key> lastWound = visit.scale.model.lastWoundKey;
    if (!own || !below || !above || key == lastWound || key - 1 == lastWound || isFromMusic(visit, key)) {
        return std::nullopt;
    }
    const double excess = own->value - std::clamp(own->value, std::min(below->value, above->value),
                                                  std::max(below->value, above->value));
    const double uncertainty = std::hypot(own->uncertainty, std::max(below->uncertainty, above->uncertainty));
    return std::abs(excess) > std::max(leastStandingOut, leastDeviations * uncertainty)
               ? std::optional(Change{excess, uncertainty})
               : std::nullopt;
}

} // namespace

std::optional<Change> inharmonicityChange(const ComparedVisit& earlier, const ComparedVisit& later, Key key) {
    const std::optional<Change> before = logInharmonicity(earlier, key);
    const std::optional<Change> after = logInharmonicity(later, key);
    return before && after ? std::optional(Change{after->value - before->value,
                                                  std::hypot(before->uncertainty, after->uncertainty)})
                           : std::nullopt;
}

void ComparedVisit::carryOver(const ComparedVisit& earlier) {
    for (const auto& [key, then] : tuned ? decltype(last)() : earlier.last) {
        last.insert({key, {then.heard, then.visitsAgo + 1}});
    }
}

std::optional<Change> driftOf(const ComparedVisit& earlier, const ComparedVisit& later, Key key) {
    if (!earlier.last.contains(key) || !later.scale.compass().contains(key) || !later.scale.keys[key].found) {
        return std::nullopt;
    }
    const HeardPitch& before = earlier.last.at(key).heard;
    const HeardPitch& now = *later.scale.keys[key].found;
    return Change{interval(before.pitch, now.pitch).value,
                  std::hypot(before.uncertainty.value, now.uncertainty.value)};
}

std::optional<Cents> driftOf(const ComparedVisit& earlier, const ComparedVisit& later, Compass range) {
    std::vector<double> drifts;
    for (const auto& [key, drift] : driftsSince(0, earlier, later, range)) {
        drifts.push_back(drift.value);
    }
    return drifts.empty() ? std::nullopt : std::optional(Cents{median(drifts)});
}

bool isSamePiano(const ComparedVisit& earlier, const ComparedVisit& later) {
    const auto stringOf = [](const ComparedVisit& visit, Key key) {
        const Measurement& measured = *ownMeasurementOf(visit, key);
        return StiffString{measured.firstPartial, *measured.inharmonicity};
    };
    std::vector<StringChange> changes;
    for (const Key key : later.scale.compass().keys()) {
        if (inharmonicityChange(earlier, later, key) &&
            tellingInharmonicityOf(*ownMeasurementOf(earlier, key)) &&
            tellingInharmonicityOf(*ownMeasurementOf(later, key))) {
            changes.push_back({key, stringOf(earlier, key), stringOf(later, key)});
        }
    }
    return !earlier.doubted && !later.doubted && areOfOnePiano(changes);
}

std::vector<Finding> findingsIn(const std::vector<ComparedVisit>& visits) {
    std::vector<Finding> findings;
    const auto isReported = [&](Key key, Kind kind) {
        return std::ranges::any_of(findings,
                                   [&](const Finding& each) { return each.key == key && each.kind == kind; });
    };
    Changes slippedLastTime;
    for (std::size_t i = 1; i < visits.size(); ++i) {
        const Changes before = std::exchange(slippedLastTime, {});
        if (!isSamePiano(visits[i - 1], visits[i])) {
            continue;
        }
        const Compass compass = visits[i].scale.compass();
        // A key is set only against neighbours that have had as long to drift. Top strings are the least
        // steady, and the hardest to measure.
        for (int visitsAgo = 0; visitsAgo < static_cast<int>(i); ++visitsAgo) {
            slippedLastTime.merge(outliersOf(driftsSince(visitsAgo, visits[i - 1], visits[i], compass),
                                             [](Key key) { return 5 + 5 * ramp(key.midi, 84, 108); }));
        }
        for (const auto& [key, size] : slippedLastTime) {
            const bool again = size.value < 0 && before.contains(key) && before.at(key).value < 0;
            const Key slipped = key;
            std::erase_if(findings, [&](const Finding& each) {
                return again && each.key == slipped && each.visit == i - 1 &&
                       each.kind != Kind::InharmonicityChanged;
            });
            findings.push_back({again ? Kind::SlipsEachTime : Kind::Slipped, key, i, size});
        }
        for (const auto& [key, size] : outliersOf(
                 changesOver(compass,
                             [&](Key key) { return inharmonicityChange(visits[i - 1], visits[i], key); }),
                 [](Key) { return leastInharmonicityChange; })) {
            if (!isFromMusic(visits[i - 1], key) && !isFromMusic(visits[i], key)) {
                findings.push_back({Kind::InharmonicityChanged, key, i, asPercent(size)});
            }
        }
    }
    for (std::size_t i = 0; i < visits.size(); ++i) {
        // Once for each piano, at its last visit.
        if (i + 1 < visits.size() && isSamePiano(visits[i], visits[i + 1])) {
            continue;
        }
        for (const Key key : visits[i].scale.compass().keys()) {
            if (const std::optional<Change> size = standingOut(visits[i], key);
                size && !isReported(key, Kind::InharmonicityChanged)) {
                findings.push_back({Kind::StandsOut, key, i, asPercent(*size)});
            }
        }
    }
    return findings;
}

} // namespace railsback
