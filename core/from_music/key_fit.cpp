#include "core/from_music/key_fit.h"

#include "core/base/statistics.h"
#include <map>

namespace railsback {

namespace {

/// A key that is further than this from its expected pitch is nearer to the next key's.
constexpr int furthestSlipCents = 50;
constexpr double searchedDeviations = 3;
constexpr double logBStep = 0.02;
/// The less stiff a string, the less a step in ln B moves its partials, and the longer the step may be.
constexpr double coarsestStep = 40;
constexpr double leastLogStiffness = -6;

/// In a peak's standard deviations.
constexpr double peakReach = 2.5;
constexpr double cauchyScale = 2.4;

/// A peak in one of the key's blows. Its weight is reduced by the share that other keys explain.
struct BlowPeak {
    const ChordPeak* peak = nullptr;
    double weight = 0;
    int blow = 0;
};

/// Ascending. The weights are scaled so that a partial that shows fully in every blow has a total of 1.
std::vector<BlowPeak> blowPeaksOf(Key key, std::span<const KeyBlow> blows) {
    std::vector<BlowPeak> blowPeaks;
    double total = 0;
    for (int blow = 0; blow < std::ssize(blows); ++blow) {
        const KeyBlow& each = blows[blow];
        total += each.weight;
        const std::vector<float> weights = peakWeights(*each.chord);
        for (std::size_t i = 0; i < weights.size(); ++i) {
            const PeakOwner owner = each.reading->owners[i];
            const double free = (owner.unexplained + (owner.midi == key.midi ? owner.share : 0)) / 100.0;
            blowPeaks.push_back({&each.chord->peaks[i], each.weight * std::sqrt(weights[i]) * free, blow});
        }
    }
    for (BlowPeak& blowPeak : blowPeaks) {
        blowPeak.weight /= total;
    }
    std::ranges::sort(blowPeaks, std::less{}, [](const BlowPeak& each) { return each.peak->position; });
    return blowPeaks;
}

/// For each cent of position, how strongly the peaks suggest a partial there.
std::vector<float> supportOf(const std::vector<BlowPeak>& blowPeaks, const FitLimits& limits) {
    constexpr int positions = 12800;
    std::vector<float> support(positions);
    for (const BlowPeak& each : blowPeaks) {
        const double width = std::hypot(limits.supportWidth.value, each.peak->uncertainty);
        const auto to = std::min(positions - 1, static_cast<int>(each.peak->position + peakReach * width));
        for (int at = std::max(0, static_cast<int>(each.peak->position - peakReach * width)); at <= to; ++at) {
            support[at] +=
                static_cast<float>(each.weight * std::exp(-square((at - each.peak->position) / width) / 2));
        }
    }
    for (float& value : support) {
        value = value > 0 ? std::log1p(std::min(value, 1.0F) * limits.supportGain) : 0;
    }
    return support;
}

/// The values of ln(B / expected B) to try. They reach down to almost no inharmonicity, so that a voice, a pipe
/// or a guitar gets its own low B, and is not forced to fit as a piano's string.
std::vector<double> stiffnessesToTry(const KeyGuess& expected) {
    std::vector<double> tried;
    for (double logShare = searchedDeviations * expected.inharmonicityUncertainty; logShare > leastLogStiffness;
         logShare -= logBStep * std::clamp(std::exp(-logShare), 1.0, coarsestStep)) {
        tried.push_back(logShare);
    }
    return tried;
}

/// Tries every pitch and B, so that a key is found however far it has slipped.
StiffString searchString(const std::vector<float>& support, const KeyGuess& expected, const FitLimits& limits) {
    const std::vector<ExpectedPartial> partials = expectedPartials(expected);
    StiffString best = expected.string;
    double bestScore = -1e9;
    // Both priors have heavy tails, for a slipped key and for the break.
    std::array<float, 2 * furthestSlipCents + 1> pitchPrior{};
    for (int slip = -furthestSlipCents; slip <= furthestSlipCents; ++slip) {
        pitchPrior[slip + furthestSlipCents] = static_cast<float>(
            -limits.priorWeight * std::log1p(square(slip / expected.pitchUncertainty.value)));
    }
    for (const double logShare : stiffnessesToTry(expected)) {
        const StiffString tried{expected.string.firstPartial,
                                expected.string.inharmonicity * std::exp(logShare)};
        const double stiffnessPenalty =
            std::min(limits.mostStiffnessPenalty,
                     limits.priorWeight * std::log1p(square(logShare / expected.inharmonicityUncertainty)));
        auto scores = pitchPrior;
        for (const ExpectedPartial& partial : partials) {
            const auto first = std::lround(positionOf(tried.partial(partial.number))) - furthestSlipCents;
            const auto weight = static_cast<float>(std::sqrt(partial.probability));
            const auto count = std::min(std::ssize(scores), std::ssize(support) - first);
            for (std::ptrdiff_t i = 0; i < count; ++i) {
                scores[i] += weight * support[first + i];
            }
        }
        if (const auto top = std::ranges::max_element(scores); *top - stiffnessPenalty > bestScore) {
            bestScore = *top - stiffnessPenalty;
            const Cents slip{static_cast<double>(top - scores.begin() - furthestSlipCents)};
            best = {transposed(tried.firstPartial, slip), tried.inharmonicity};
        }
    }
    return best;
}

/// The lines of a unison's strings in one blow, taken as one.
struct Unison {
    double position = 0;
    /// The variance of its lines' positions.
    double width = 0;
    BlowPeak strongest;
};

struct RecurringPartial {
    Partial partial;
    double recurrence = 0;
    double clearance = 0;
    std::vector<Unison> unisons;
};

/// A Unison for each blow that has a peak within `reach` of `centre`.
std::vector<Unison> unisonsNear(const std::vector<BlowPeak>& all, double centre, double reach) {
    const auto position = [](const BlowPeak& each) { return each.peak->position; };
    const auto power = [](const BlowPeak& each) {
        return powerOf(Decibels{each.peak->level}) * square(each.weight);
    };
    constexpr double furthestPeak = 40;
    std::map<int, std::vector<BlowPeak>> byBlow;
    for (auto each = std::ranges::lower_bound(all, centre - furthestPeak, {}, position);
         each != all.end() && position(*each) < centre + furthestPeak; ++each) {
        if (std::abs(position(*each) - centre) < reach + peakReach * each->peak->uncertainty &&
            each->weight > 0) {
            byBlow[each->blow].push_back(*each);
        }
    }
    std::vector<Unison> unisons;
    for (const auto& [blow, lines] : byBlow) {
        double sum = 0;
        double first = 0;
        double second = 0;
        for (const BlowPeak& line : lines) {
            sum += power(line);
            first += power(line) * (position(line) - centre);
            second += power(line) * square(position(line) - centre);
        }
        unisons.push_back({centre + first / sum, std::max(0.0, second / sum - square(first / sum)),
                           std::ranges::max(lines, std::less{}, power)});
    }
    return unisons;
}

std::optional<RecurringPartial> partialNear(const std::vector<BlowPeak>& all, const StiffString& string,
                                            int number, const FitLimits& limits) {
    const double stray = strayFromLaw(string, number).value;
    const double spacing = interval(string.partial(number), string.partial(number + 1)).value;
    RecurringPartial found{
        .unisons = unisonsNear(all, positionOf(string.partial(number)),
                               std::min(limits.widestUnison.value, limits.mostUnisonPerSpacing * spacing) +
                                   2 * stray)};
    std::vector<Weighed> positions;
    std::vector<Weighed> levels;
    for (const Unison& each : found.unisons) {
        const ChordPeak& peak = *each.strongest.peak;
        found.recurrence += each.strongest.weight;
        found.clearance = std::max<double>(found.clearance, peak.clearance);
        positions.push_back(
            {each.position, each.strongest.weight / (square(stray) + square(peak.uncertainty))});
        levels.push_back({peak.level, each.strongest.weight});
    }
    if (found.recurrence < limits.leastRecurrence) {
        return std::nullopt;
    }
    const double middle = weightedMedian(positions);
    double sum = 0;
    double sumOfSquares = 0;
    double mean = 0;
    double scatter = 0;
    double own = 0;
    double width = 0;
    for (std::size_t i = 0; i < positions.size(); ++i) {
        const double uncertainty = found.unisons[i].strongest.peak->uncertainty;
        const double miss = positions[i].value - middle;
        const double weight =
            positions[i].weight / (1 + square(miss / (cauchyScale * std::hypot(stray, uncertainty))));
        sum += weight;
        sumOfSquares += square(weight);
        mean += weight * positions[i].value;
        scatter += weight * square(miss);
        own += weight * square(uncertainty);
        width += weight * found.unisons[i].width;
    }
    const double blows = square(sum) / sumOfSquares;
    // More blows average out the noise, but not what the strings and the room do to every blow.
    const double variance =
        ((scatter + own) / blows + own + scatter + limits.unisonShare * width) / sum + square(stray);
    found.partial = {number, frequencyAt(mean / sum), Decibels{weightedMedian(levels)},
                     Cents{std::sqrt(variance / std::min(1.0, found.recurrence))}};
    return found;
}

Cents scatterOfBlows(const std::vector<RecurringPartial>& partials, std::span<const KeyBlow> blows) {
    std::vector<std::vector<Weighed>> offsets(blows.size());
    for (const RecurringPartial& each : partials) {
        for (const Unison& unison : each.unisons) {
            const BlowPeak& blowPeak = unison.strongest;
            offsets[blowPeak.blow].push_back({unison.position - positionOf(each.partial.frequency),
                                              blowPeak.weight / square(blowPeak.peak->uncertainty)});
        }
    }
    std::vector<Weighed> distances;
    for (std::size_t blow = 0; blow < blows.size(); ++blow) {
        if (!offsets[blow].empty()) {
            distances.push_back({std::abs(weightedMedian(offsets[blow])), blows[blow].weight});
        }
    }
    return {deviationPerMedian * weightedMedian(distances)};
}

} // namespace

std::optional<KeyFit> fitKey(Key key, std::span<const KeyBlow> blows, const KeyGuess& expected,
                             const FitLimits& limits) {
    const std::vector<BlowPeak> blowPeaks = blowPeaksOf(key, blows);
    const std::vector<ExpectedPartial> wanted = expectedPartials(expected);
    StringFit fit{searchString(supportOf(blowPeaks, limits), expected, limits)};
    std::vector<RecurringPartial> found;
    std::vector<Partial> partials;
    for (int round = 0; round < 2; ++round) {
        found.clear();
        partials.clear();
        for (const ExpectedPartial& each : wanted) {
            if (std::optional<RecurringPartial> partial =
                    partialNear(blowPeaks, fit.string, each.number, limits)) {
                partials.push_back(partial->partial);
                found.push_back(std::move(*partial));
            }
        }
        if (partials.size() < 2) {
            return std::nullopt;
        }
        fit = fitString(partials, fit.string);
    }

    KeyFit result{.measurement = {.firstPartial = fit.string.firstPartial,
                                  .pitchUncertainty = fit.pitchUncertainty,
                                  .inharmonicity = fit.string.inharmonicity,
                                  .inharmonicityUncertainty = fit.inharmonicityUncertainty},
                  .scatter = scatterOfBlows(found, blows)};
    double all = 0;
    double own = 0;
    for (const ExpectedPartial& each : wanted) {
        if (each.position > positionOf(blows.front().chord->highest)) {
            break;
        }
        const auto partial =
            std::ranges::find(found, each.number, [](const auto& one) { return one.partial.number; });
        const double covered =
            partial == found.end() ? 0 : each.probability * ramp(partial->recurrence, 0, limits.fullRecurrence);
        const bool isOwn = each.number % 2 != 0 && each.number % 3 != 0;
        all += each.probability;
        own += isOwn ? each.probability : 0;
        result.coverage += covered;
        result.ownCoverage += isOwn ? covered : 0;
    }
    result.coverage /= all;
    result.ownCoverage /= own;
    const Decibels loudest = std::ranges::max(partials, std::less{}, &Partial::level).level;
    std::vector<double> misses;
    for (Partial& partial : partials) {
        partial.level -= loudest;
        misses.push_back(abs(interval(fit.string.partial(partial.number), partial.frequency)) /
                         partial.uncertainty);
    }
    result.misfit = median(misses);
    result.measurement.partials = std::move(partials);
    result.measurement.clearance = {
        std::ranges::max(found, std::less{}, &RecurringPartial::clearance).clearance};
    return result;
}

} // namespace railsback
