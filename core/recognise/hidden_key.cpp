#include "core/recognise/hidden_key.h"

#include "core/base/statistics.h"
#include "core/dsp/peaks.h"
#include "core/measure/measure.h"
#include "core/theory/typical_piano.h"

namespace railsback {

namespace {

constexpr int mostCoincidences = 12;
constexpr int highestCoincidingPartial = 36;
constexpr Hertz highestCoincidingFrequency{10000};
/// The upper key is looked for in steps of one cent, this far from pure.
constexpr int widestMistuning = 40;
/// Its B is tried in steps of this factor, over this range of ln B to either side of a typical piano's. If the
/// key has a recording, the steps are half as wide, and the range around the recording's B is one such step
/// plus twice its uncertainty.
constexpr double stiffnessStep = 1.1;
constexpr double typicalRange = 0.86;
/// Two lines count as resolved from the larger of these distances on. That is more than the width of a fair
/// unison.
constexpr double resolutionsApart = 2;
constexpr Cents centsApart{3.5};

// The levels and scores from here on are empirical, from seven recordings of four pianos. A line of the upper
// key counts only by as much as it exceeds all of the next four thresholds.

/// This far under the lower key's neighbouring partials.
constexpr Decibels underNeighbours{22};
/// This far above the noise floor.
constexpr Decibels aboveNoise{10};
/// This far above the level at the same distance from the neighbouring partials (see controlAt()). Phantom
/// partials and wide unisons put lines beside all of a key's partials.
constexpr Decibels aboveControl{6};
/// The side lobes of the lower key's own line. For a decaying line they begin `firstSideLobe` down, and fall by
/// `sideLobeFall` as the distance doubles.
constexpr Decibels firstSideLobe{22};
constexpr Decibels sideLobeFall{15};
/// A coincidence is skipped if neither it nor its neighbouring partials stand this far above the noise floor.
constexpr Decibels leastUsefulClearance{15};
/// Replaces `underNeighbours` where the lower key may have a sum tone.
constexpr Decibels loudestSumTone{10};
/// A line scores 1 from this far above its threshold.
constexpr Decibels fullLine{15};
/// The lowest score, for a line that is missing.
constexpr double missingLine = -0.3;
/// The excess is the shared partials' mean level above their neighbours'. A key alone can show `usualExcess`,
/// and more for a twelfth or a double octave, whose third and fourth partials are weak. Each `fullExcess`
/// beyond that scores as one line.
constexpr Decibels usualExcess{4};
constexpr Decibels usualExcessPerMultiple{1.5};
constexpr Decibels fullExcess{7};
/// The limits of that score. If the lower key has a stored recording, the upper limit is raised to
/// `mostExcessPerCoincidence` for each shared partial.
constexpr double leastExcessLines = -0.8;
constexpr double mostExcessLines = 0.5;
constexpr double mostExcessPerCoincidence = 0.25;
constexpr Decibels faintestLevel{-55};
/// The upper key's even partials alone would be those of the key an octave higher still. So its score is capped
/// at 1 plus this many times the score of its odd partials.
constexpr double linesPerOddLine = 4;
/// A line that has grown by more than this since the blow is the lower key's.
constexpr Decibels mostRise{3};

/// A partial is looked for within this share of the distance to the next.
constexpr double withinSpacing = 0.3;
/// The reach is also limited to a share of its frequency: to see whether anything sounds there, to read its
/// level, and to read its frequency.
constexpr double soundsWithin = 0.04;
constexpr double weighedWithin = 0.02;
constexpr double placedWithin = 0.01;
/// A line is safely resolved from another at this many times resolvedDistanceAt().
constexpr double safelyApart = 1.5;

/// The score at which a key plainly sounds, fitted to those recordings. The more coincidences there are, the
/// more lines are found by chance.
double linesNeededAmong(std::size_t coincidences) {
    return 0.72 * std::pow(std::max(3.0, static_cast<double>(coincidences)), 0.65);
}

Hertz resolvedDistanceAt(const Spectrum& spectrum, Hertz frequency) {
    return std::max(spectrum.resolution * resolutionsApart, transposed(frequency, centsApart) - frequency);
}

Decibels levelAt(const Spectrum& spectrum, Hertz frequency) {
    return powerLevel(spectrum.power[spectrum.binAt(frequency)]);
}

Decibels highestAround(const Spectrum& spectrum, Hertz frequency) {
    const Hertz reach = resolvedDistanceAt(spectrum, frequency);
    return powerLevel(*std::max_element(spectrum.power.begin() + spectrum.binAt(frequency - reach),
                                        spectrum.power.begin() + spectrum.binAt(frequency + reach) + 1));
}

/// A partial of the lower key with which a partial of the upper key nearly coincides.
struct NearCoincidence {
    int lowNumber = 2;
    /// The lower key's partial, and those under and above it.
    Hertz line;
    Hertz under;
    Hertz above;
    /// The peak nearest to `line`: an unrecorded key's partial can be some way off the law.
    Hertz nearestPeak;
    /// The levels of the lower key's partial, of its two neighbours on average, and of the noise floor.
    Decibels own;
    Decibels neighbours;
    Decibels noise;
    /// Where the lower key has lines of its own: see sumTonesAt().
    std::vector<Hertz> sumTones;
};

/// A loud string also sounds the sums of its partials' frequencies, and exact harmonics of its first partial.
/// Near a low partial there are few enough of these to list them.
std::vector<Hertz> sumTonesAt(const SoundingKey& key, int number) {
    constexpr int highestWithSumTones = 8;
    std::vector<Hertz> tones;
    if (number <= highestWithSumTones) {
        tones.push_back(key.partial(1) * number);
        for (int one = 1; 2 * one <= number; ++one) {
            tones.push_back(key.partial(one) + key.partial(number - one));
        }
    }
    return tones;
}

Hertz nearestPeakTo(const Spectrum& spectrum, Hertz frequency, Hertz reach, Decibels least) {
    for (Hertz within = spectrum.resolution; within < reach; within += spectrum.resolution) {
        if (const std::optional<Peak> peak = strongestPeakNear(spectrum, frequency, within, aboveNoise);
            peak && peak->level >= least) {
            return peak->frequency;
        }
    }
    return frequency;
}

std::vector<NearCoincidence> coincidencesOf(const Spectrum& spectrum, const SoundingKey& lower, int multiple) {
    std::vector<NearCoincidence> coincidences;
    for (int number = multiple; number <= std::min(highestCoincidingPartial, multiple * mostCoincidences);
         number += multiple) {
        NearCoincidence coincidence{number, lower.partial(number), lower.partial(number - 1),
                                    lower.partial(number + 1)};
        if (coincidence.line > std::min(highestCoincidingFrequency, spectrum.top())) {
            break;
        }
        coincidence.neighbours =
            (highestAround(spectrum, coincidence.under) + highestAround(spectrum, coincidence.above)) / 2;
        coincidence.noise = powerLevel(spectrum.floor[spectrum.binAt(coincidence.line)]);
        const Hertz reach =
            std::min(lower.string.firstPartial * withinSpacing, coincidence.line * soundsWithin);
        if (coincidence.neighbours < coincidence.noise + leastUsefulClearance &&
            !strongestPeakNear(spectrum, coincidence.line, reach, leastUsefulClearance)) {
            continue;
        }
        coincidence.nearestPeak =
            nearestPeakTo(spectrum, coincidence.line,
                          std::min(lower.string.firstPartial * withinSpacing, coincidence.line * placedWithin),
                          coincidence.neighbours - underNeighbours);
        coincidence.own = highestAround(spectrum, coincidence.nearestPeak);
        coincidence.sumTones = sumTonesAt(lower, number);
        coincidences.push_back(coincidence);
    }
    return coincidences;
}

/// The control for a line at `frequency`: the level at the same distance from the lower key's two neighbouring
/// partials, where the upper key has no partial.
Decibels controlAt(const Spectrum& spectrum, const NearCoincidence& coincidence, Hertz frequency) {
    // A wide unison's lines lie equally many cents from every partial. The distance of a phantom partial grows
    // with the square of the partial's number.
    const auto beside = [&](Hertz neighbour) {
        const Cents distance = interval(coincidence.line, frequency);
        return std::max(
            levelAt(spectrum, transposed(neighbour, distance)),
            levelAt(spectrum, transposed(neighbour, distance * square(neighbour / coincidence.line))));
    };
    return (beside(coincidence.under) + beside(coincidence.above)) / 2;
}

/// The score of a line of the upper key at `frequency`, from `missingLine` to 1. It is 0 where the line could
/// be the lower key's.
double lineScoreAt(const Spectrum& spectrum, const StiffString& lower, const NearCoincidence& coincidence,
                   Hertz frequency) {
    if (std::min({abs(frequency - coincidence.line), abs(frequency - coincidence.nearestPeak),
                  lower.distanceToNearestPartial(frequency)}) < resolvedDistanceAt(spectrum, frequency)) {
        return 0;
    }
    const bool maybeSumTone = std::ranges::any_of(coincidence.sumTones, [&](Hertz tone) {
        return abs(frequency - tone) < resolvedDistanceAt(spectrum, frequency);
    });
    const Decibels sideLobes = coincidence.own - firstSideLobe -
                               sideLobeFall * std::log2(abs(frequency - coincidence.nearestPeak) /
                                                        spectrum.resolution / resolutionsApart);
    const Decibels least = std::max({coincidence.neighbours - (maybeSumTone ? loudestSumTone : underNeighbours),
                                     coincidence.noise + aboveNoise,
                                     controlAt(spectrum, coincidence, frequency) + aboveControl, sideLobes});
    const bool shouldBeHeard = coincidence.neighbours > coincidence.noise + aboveNoise + fullLine;
    return std::clamp((levelAt(spectrum, frequency) - least) / fullLine, shouldBeHeard ? missingLine : 0, 1.0);
}

/// Caches lineScoreAt() for one coincidence, cent by cent. The search asks for each value many times.
class LineScores {
public:
    LineScores(const Spectrum& spectrum, const StiffString& lower, const NearCoincidence& coincidence)
        : m_spectrum(spectrum), m_lower(lower), m_coincidence(coincidence), m_lines(2 * reach + 1, NAN) {}

    /// The score at that many cents from the lower key's partial.
    double at(int cents) {
        if (std::abs(cents) > reach) {
            return 0;
        }
        double& line = m_lines[cents + reach];
        if (std::isnan(line)) {
            line = lineScoreAt(m_spectrum, m_lower, m_coincidence,
                               transposed(m_coincidence.line, Cents{1} * cents));
        }
        return line;
    }

private:
    static constexpr int reach = 600;

    const Spectrum& m_spectrum;
    const StiffString& m_lower;
    const NearCoincidence& m_coincidence;
    std::vector<double> m_lines;
};

/// By how much more the shared partials stand out from their neighbours than they do when the lower key sounds
/// alone.
Decibels excessOf(const Spectrum& spectrum, const SoundingKey& lower,
                  std::span<const NearCoincidence> coincidences) {
    const Decibels loudest = powerLevel(std::ranges::max(spectrum.power));
    const auto beyondUsual = [&](int number, Hertz reach) {
        const Overtone* stored = lower.recorded ? lower.recorded->overtone(number) : nullptr;
        const Decibels usual = stored != nullptr ? stored->level
                               : lower.recorded
                                   ? faintestLevel
                                   : typical::partialLevel(midiPosition(lower.string.firstPartial), number);
        const std::optional<Peak> peak = strongestPeakNear(spectrum, lower.partial(number), reach, aboveNoise);
        return std::max(peak ? peak->level - loudest : faintestLevel, faintestLevel) -
               std::max(usual, faintestLevel);
    };
    Decibels sum;
    int count = 0;
    for (const NearCoincidence& coincidence : coincidences) {
        const Hertz reach = std::min(lower.string.firstPartial * withinSpacing,
                                     coincidence.line * weighedWithin + spectrum.resolution);
        if (const auto peak = strongestPeakNear(spectrum, coincidence.line, reach, aboveNoise);
            peak && peak->level - loudest > faintestLevel) {
            sum += beyondUsual(coincidence.lowNumber, reach) - (beyondUsual(coincidence.lowNumber - 1, reach) +
                                                                beyondUsual(coincidence.lowNumber + 1, reach)) /
                                                                   2;
            ++count;
        }
    }
    return sum / std::max(1, count);
}

} // namespace

StiffString lowerStringIn(const Spectrum& spectrum, const SoundingKey& lower, int multiple) {
    const std::optional<Measurement> measured =
        measurePartials(spectrum,
                        {lower.string.firstPartial,
                         lower.recorded ? lower.recorded->inharmonicity.value : lower.string.inharmonicity},
                        multiplesOf(multiple));
    return measured ? lower.fittedTo(measured->partials).string : lower.string;
}

HiddenKey findHiddenKey(const Spectrum& spectrum, const SoundingKey& lower, int multiple,
                        const std::optional<ScaleKey>& upper) {
    const std::vector<NearCoincidence> coincidences = coincidencesOf(spectrum, lower, multiple);
    const Hertz pure = lower.partial(multiple);
    const Inharmonicity usual = upper ? upper->inharmonicity.value : typical::inharmonicity(midiPosition(pure));
    const double logStep = std::log(stiffnessStep) / (upper ? 2 : 1);
    const auto steps =
        static_cast<int>(upper ? 1 + 2 * upper->inharmonicity.uncertainty / logStep : typicalRange / logStep);
    std::vector<LineScores> tables;
    tables.reserve(coincidences.size());
    for (const NearCoincidence& coincidence : coincidences) {
        tables.emplace_back(spectrum, lower.string, coincidence);
    }
    HiddenKey best{{pure, usual}};
    double most = 0;
    for (int step = -steps; step <= steps; ++step) {
        const SoundingKey shape{{pure, usual * std::exp(logStep * step)}, upper};
        std::vector<int> distances(coincidences.size());
        std::ranges::transform(coincidences, distances.begin(), [&](const NearCoincidence& coincidence) {
            return static_cast<int>(
                std::lround(interval(coincidence.line, shape.partial(coincidence.lowNumber / multiple)).value));
        });
        for (int cents = -widestMistuning; cents <= widestMistuning; ++cents) {
            double lines = 0;
            double oddLines = 0;
            for (std::size_t i = 0; i < coincidences.size(); ++i) {
                const double line = tables[i].at(distances[i] + cents);
                lines += line;
                oddLines += coincidences[i].lowNumber / multiple % 2 == 1 ? line : 0;
            }
            lines = std::min(lines, 1 + linesPerOddLine * oddLines);
            if (lines > most) {
                most = lines;
                best.string = {transposed(pure, Cents{1} * cents), shape.string.inharmonicity};
            }
        }
    }
    const Decibels excess =
        excessOf(spectrum, lower, coincidences) - usualExcess - usualExcessPerMultiple * (multiple - 2);
    const double mostFromExcess =
        std::max(mostExcessLines,
                 lower.recorded ? mostExcessPerCoincidence * static_cast<double>(coincidences.size()) : 0);
    best.evidence = (most + std::clamp(excess / fullExcess, leastExcessLines, mostFromExcess)) /
                    linesNeededAmong(coincidences.size());
    return best;
}

std::optional<bool> upperKeyRingsOn(const Spectrum& before, const Spectrum& now, const SoundingKey& lower,
                                    const StiffString& upper, Decibels mostFall) {
    const auto multiple = static_cast<int>(std::lround(lower.string.partialNumberAt(upper.firstPartial)));
    int present = 0;
    int gone = 0;
    for (const NearCoincidence& coincidence : coincidencesOf(now, lower, multiple)) {
        const Hertz expected = upper.partial(coincidence.lowNumber / multiple);
        const std::optional<Peak> old = strongestPeakNear(
            before, expected, resolvedDistanceAt(before, expected) * safelyApart, aboveNoise + mostFall);
        if (!old || abs(old->frequency - coincidence.line) < resolvedDistanceAt(now, expected)) {
            continue;
        }
        const Decibels level = levelAt(now, old->frequency);
        if (level < old->level - mostFall) {
            ++gone;
        } else if (level < old->level + mostRise &&
                   level > controlAt(now, coincidence, old->frequency) + aboveControl) {
            ++present;
        }
    }
    return present == gone ? std::nullopt : std::optional(present > gone);
}

std::vector<Partial> hiddenPartialsIn(const Spectrum& spectrum, const SoundingKey& lower,
                                      const SoundingKey& upper) {
    constexpr Cents lineUncertainty{0.4};
    std::vector<Partial> partials;
    for (int number = 1; number <= mostCoincidences &&
                         upper.partial(number) < std::min(highestCoincidingFrequency, spectrum.top());
         ++number) {
        const Hertz expected = upper.partial(number);
        const Hertz other =
            lower.partial(std::max(1, static_cast<int>(std::lround(lower.string.partialNumberAt(expected)))));
        const Hertz apart = resolvedDistanceAt(spectrum, expected);
        const bool alone = abs(expected - other) > apart * safelyApart;
        const Hertz reach = alone ? std::min(abs(expected - other) / 2, apart * 2) : apart * 3;
        const std::optional<Peak> peak = strongestPeakNear(spectrum, expected, reach, aboveNoise);
        if (!peak) {
            continue;
        }
        // Where the two lines merge, the upper key's lies at their centroid or beyond it.
        const Cluster cluster =
            clusterAround(spectrum, peak->frequency, alone ? reach + spectrum.resolution : reach);
        const Hertz uncertainty =
            alone ? cluster.spread / 2
                  : abs(cluster.centroid - other) + cluster.spread + spectrum.resolution / 4;
        partials.push_back(
            {number, cluster.centroid, cluster.level,
             Cents{std::hypot(lineUncertainty.value, centsPerNeper * (uncertainty / expected))}});
    }
    return partials;
}

} // namespace railsback
