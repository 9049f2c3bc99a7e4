#include "core/tuning/checks.h"

#include "core/base/statistics.h"
#include "core/measure/key_pitch.h"
#include "core/tuning/line_spectrum.h"

namespace railsback {

namespace {

constexpr int partialsCompared = 20;
constexpr Compass temperamentRange{Key{48}, keys::A4};

Pitches pitchesBy(Compass compass, const std::function<std::optional<Hertz>(Key)>& pitchOf) {
    Pitches pitches(compass);
    for (const Key key : compass.keys()) {
        pitches[key] = pitchOf(key);
    }
    return pitches;
}

bool sounds(const Pitches& pitches, Key key) {
    return pitches.compass().contains(key) && pitches[key];
}

/// By how much more than equal temperament the interval is stretched.
std::optional<Cents> stretchOf(const Pitches& pitches, Key low, int semitones) {
    if (!sounds(pitches, low) || !sounds(pitches, low + semitones)) {
        return std::nullopt;
    }
    return interval(*pitches[low], *pitches[low + semitones]) - Cents{100.0 * semitones};
}

/// By B alone: the scatter of single partials would drown the steps.
std::optional<Cents> widthOf(const Scale& scale, const Pitches& pitches, Key low, IntervalType type) {
    const std::optional<Cents> stretch = stretchOf(pitches, low, type.semitones);
    return stretch ? std::optional(*stretch - stretchForPureByLaw(scale, low, type)) : std::nullopt;
}

std::optional<Cents> purityOf(const Scale& scale, const Pitches& pitches) {
    Cents sum;
    for (const IntervalType type : {intervals::octave, intervals::twelfth, intervals::doubleOctave}) {
        Cents errors;
        double shares = 0;
        for (const Key low : scale.compass().keys()) {
            if (const std::optional<Cents> stretch = stretchOf(pitches, low, type.semitones)) {
                for (const Coincidence& each : audibleCoincidences(scale, low, type)) {
                    errors += abs(*stretch - each.stretchForPure) * each.share;
                    shares += each.share;
                }
            }
        }
        if (shares <= 0) {
            return std::nullopt;
        }
        sum += errors / shares;
    }
    return sum / 3;
}

} // namespace

Pitches pitchesAsFound(const Scale& scale) {
    return pitchesBy(scale.compass(), [&](Key key) { return scale.keys[key].pitchAsFound(); });
}

Pitches pitchesOf(const Chart& chart) {
    return pitchesBy(chart.rows.compass(), [&](Key key) { return chart.rows[key].target; });
}

Pitches equalPitches(Compass compass, Hertz a4) {
    return pitchesBy(compass, [&](Key key) { return equalTempered(key, a4); });
}

std::optional<PartialPair> partialPair(const Scale& scale, const Pitches& pitches, Key low, IntervalType type) {
    const Key high = low + type.semitones;
    if (!stretchOf(pitches, low, type.semitones)) {
        return std::nullopt;
    }
    const auto heard = [&](Key key, int number) {
        return scale.keys[key].measurement && scale.keys[key].measurement->partial(number) != nullptr;
    };
    const auto partialOf = [&](Key key, int number) {
        const ScaleKey& strings = scale.keys[key];
        return number == 1 ? *pitches[key]
                           : transposed(fittedPitchOf(key, strings.measurement, *pitches[key]),
                                        strings.aboveFirst(number));
    };
    return PartialPair{type, partialOf(low, type.lowPartial), partialOf(high, type.highPartial),
                       heard(low, type.lowPartial) && heard(high, type.highPartial)};
}

TwoTone twoTone(const Scale& scale, const Pitches& pitches, Key low, Key high) {

    if (high < low) {
        std::swap(low, high);
    }
    const IntervalType lowest = lowestCoincidence(high - low);
    TwoTone found;
    for (int order = 1; order * lowest.lowPartial <= partialsCompared; ++order) {
        if (const std::optional<PartialPair> pair = partialPair(scale, pitches, low, lowest.at(order));
            pair && pair->low < Hertz{16000}) {
            found.pairs.push_back(*pair);
        }
    }
    for (const PartialPair& pair : found.pairs) {
        found.mafe += abs(pair.beat()) / static_cast<double>(found.pairs.size());
        found.mace += abs(pair.width()) / static_cast<double>(found.pairs.size());
    }
    return found;
}

TuningFigures figuresOf(const Scale& scale, const Pitches& pitches, Hertz a4, PartialLevels levels) {
    TuningFigures figures{.purity = purityOf(scale, pitches)};
    // Intervals are least pure at the keyboard's ends, so a few middle keys would flatter a piano.
    constexpr double mostShareMissing = 0.1;
    const auto missing = static_cast<double>(std::ranges::count(pitches, std::optional<Hertz>()));
    figures.isComparable = missing <= mostShareMissing * scale.compass().size();
    if (missing == 0) {
        Curve curve(scale.compass());
        for (const Key key : scale.compass().keys()) {
            curve[key] = interval(equalTempered(key, a4), *pitches[key]);
        }
        figures.entropy = LineSpectrum(withLevels(scale, levels), a4).entropy(curve);
    }
    std::vector<double> steps;
    for (const Key key : temperamentRange.keys()) {
        const std::optional<Cents> third = widthOf(scale, pitches, key, intervals::majorThird);
        const std::optional<Cents> next = widthOf(scale, pitches, key + 1, intervals::majorThird);
        if (third && next && key < temperamentRange.highest) {
            steps.push_back((*next - *third).value);
        }
        if (const std::optional<Cents> fifth = widthOf(scale, pitches, key, intervals::fifth)) {
            figures.worstFifth = std::max(figures.worstFifth.value_or(Cents{}), abs(*fifth));
        }
    }
    figures.thirdsStep = steps.empty() ? std::nullopt : std::optional(Cents{rootMeanSquare(steps)});
    return figures;
}

} // namespace railsback
