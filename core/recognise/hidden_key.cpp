#include "core/recognise/hidden_key.h"

#include "core/base/statistics.h"
#include "core/dsp/peaks.h"
#include "core/measure/measure.h"
#include "core/music/typical_piano.h"

namespace railsback {

namespace {

constexpr int mostMeetings = 12;
constexpr int highestMeeting = 36;
constexpr Hertz highestMeetingPitch{10000};
/// The upper key is looked for in steps of one cent, this far from pure.
constexpr int widestMistuning = 40;
/// Its B is tried in steps of this factor, over this range of ln B to either side of a typical piano's. Around
/// a take's B the steps are half as wide, and the range is one such step and twice its uncertainty.
constexpr double stiffnessStep = 1.1;
constexpr double typicalRange = 0.86;
/// Two lines count as apart from this distance on, which is more than a fair unison's width.
constexpr double resolutionsApart = 2;
constexpr Cents centsApart{3.5};
/// Empirical, from seven recordings of four pianos. A line begins to count when it passes the highest of three
/// levels: this far under the lower key's partials beside it, above the noise, and above what lies as far from
/// those partials (phantom partials and wide unisons lie beside all of them).
constexpr Decibels underNeighbours{22};
constexpr Decibels aboveNoise{10};
constexpr Decibels aboveControl{6};
/// Nor is it a side lobe of the lower key's own line. A decaying line's begin this far down, and fall by the
/// second figure as the distance doubles.
constexpr Decibels firstSideLobe{22};
constexpr Decibels sideLobeFall{15};
/// A place where nothing stands this far above the noise cannot tell.
constexpr Decibels tellingClearance{15};
/// Where the lower key has a sum tone, the first of those levels is this far under them instead.
constexpr Decibels loudestSumTone{10};
/// It counts fully from this far beyond that. One that is missing counts against the key, by at most this much.
constexpr Decibels fullLine{15};
constexpr double missingLine = -0.3;
/// The shared partials' mean level above that of their neighbours counts as one line for each `fullExcess`
/// beyond what a single key can show, which is more for the weak third and fourth partials.
constexpr Decibels usualExcess{4};
constexpr Decibels usualExcessPerMultiple{1.5};
constexpr Decibels fullExcess{7};
/// It counts within these limits; against a stored take, also up to the last figure for each shared partial.
constexpr double leastExcessLines = -0.8;
constexpr double mostExcessLines = 0.5;
constexpr double mostExcessPerMeeting = 0.25;
constexpr Decibels faintestLevel{-55};
/// Its even partials alone would be those of the key an octave higher still. Beyond one line, there must be an
/// odd one for so many.
constexpr double linesPerOddLine = 4;
/// A line that has grown by more than this since the blow is the lower key's.
constexpr Decibels mostRise{3};

/// A partial is looked for within this share of the distance to the next, and within a share of its frequency:
/// to see whether anything sounds there, to weigh it, and to place it.
constexpr double withinSpacing = 0.3;
constexpr double soundsWithin = 0.04;
constexpr double weighedWithin = 0.02;
constexpr double placedWithin = 0.01;
/// A line is safely apart from another at so many times the least distance.
constexpr double safelyApart = 1.5;

/// How many lines make a key plain, fitted to those recordings. Chance finds more where there are more places
/// to look.
double linesNeededAmong(std::size_t meetings) {
    return 0.72 * std::pow(std::max(3.0, static_cast<double>(meetings)), 0.65);
}

Hertz apartAt(const Spectrum& spectrum, Hertz frequency) {
    return std::max(spectrum.resolution * resolutionsApart, transposed(frequency, centsApart) - frequency);
}

Decibels levelAt(const Spectrum& spectrum, Hertz frequency) {
    return powerLevel(spectrum.power[spectrum.binAt(frequency)]);
}

Decibels highestAround(const Spectrum& spectrum, Hertz frequency) {
    const Hertz reach = apartAt(spectrum, frequency);
    return powerLevel(*std::max_element(spectrum.power.begin() + spectrum.binAt(frequency - reach),
                                        spectrum.power.begin() + spectrum.binAt(frequency + reach) + 1));
}

/// Where a partial of the upper key nearly meets one of the lower.
struct Meeting {
    int lowNumber = 2;
    /// The lower key's partial, and those under and above it.
    Hertz line;
    Hertz under;
    Hertz above;
    /// The peak nearest to `line`: an unrecorded key's partial can be some way off the law.
    Hertz nearestPeak;
    Decibels own;
    Decibels neighbours;
    Decibels noise;
    /// Where the lower key has lines of its own: see sumTonesAt().
    std::vector<Hertz> sumTones;
};

/// A loud string also sounds the sums of its partials, and its first partial's harmonics. Beside a low partial
/// there are few enough of them to be allowed for one by one.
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

std::vector<Meeting> meetingsOf(const Spectrum& spectrum, const SoundingKey& lower, int multiple) {
    std::vector<Meeting> meetings;
    for (int number = multiple; number <= std::min(highestMeeting, multiple * mostMeetings);
         number += multiple) {
        Meeting meeting{number, lower.partial(number), lower.partial(number - 1), lower.partial(number + 1)};
        if (meeting.line > std::min(highestMeetingPitch, spectrum.top())) {
            break;
        }
        meeting.neighbours =
            (highestAround(spectrum, meeting.under) + highestAround(spectrum, meeting.above)) / 2;
        meeting.noise = powerLevel(spectrum.floor[spectrum.binAt(meeting.line)]);
        const Hertz reach = std::min(lower.string.firstPartial * withinSpacing, meeting.line * soundsWithin);
        if (meeting.neighbours < meeting.noise + tellingClearance &&
            !strongestPeakNear(spectrum, meeting.line, reach, tellingClearance)) {
            continue;
        }
        meeting.nearestPeak =
            nearestPeakTo(spectrum, meeting.line,
                          std::min(lower.string.firstPartial * withinSpacing, meeting.line * placedWithin),
                          meeting.neighbours - underNeighbours);
        meeting.own = highestAround(spectrum, meeting.nearestPeak);
        meeting.sumTones = sumTonesAt(lower, number);
        meetings.push_back(meeting);
    }
    return meetings;
}

/// The level as far from the lower key's neighbouring partials as `frequency` is from the one that it meets.
Decibels controlAt(const Spectrum& spectrum, const Meeting& meeting, Hertz frequency) {
    // A wide unison's lines keep their distance in cents. That of phantom partials grows with the number's
    // square.
    const auto beside = [&](Hertz neighbour) {
        const Cents distance = interval(meeting.line, frequency);
        return std::max(levelAt(spectrum, transposed(neighbour, distance)),
                        levelAt(spectrum, transposed(neighbour, distance * square(neighbour / meeting.line))));
    };
    return (beside(meeting.under) + beside(meeting.above)) / 2;
}

/// From `missingLine` to 1, and 0 where a line at `frequency` could be the lower key's.
double lineAt(const Spectrum& spectrum, const StiffString& lower, const Meeting& meeting, Hertz frequency) {
    if (std::min({abs(frequency - meeting.line), abs(frequency - meeting.nearestPeak),
                  lower.distanceToNearestPartial(frequency)}) < apartAt(spectrum, frequency)) {
        return 0;
    }
    const bool maybeSumTone = std::ranges::any_of(
        meeting.sumTones, [&](Hertz tone) { return abs(frequency - tone) < apartAt(spectrum, frequency); });
    const Decibels skirt =
        meeting.own - firstSideLobe -
        sideLobeFall * std::log2(abs(frequency - meeting.nearestPeak) / spectrum.resolution / resolutionsApart);
    const Decibels least =
        std::max({meeting.neighbours - (maybeSumTone ? loudestSumTone : underNeighbours),
                  meeting.noise + aboveNoise, controlAt(spectrum, meeting, frequency) + aboveControl, skirt});
    const bool due = meeting.neighbours > meeting.noise + aboveNoise + fullLine;
    return std::clamp((levelAt(spectrum, frequency) - least) / fullLine, due ? missingLine : 0, 1.0);
}

/// The answers of lineAt() for one meeting, cent by cent. The search asks for each many times.
class LineTable {
public:
    LineTable(const Spectrum& spectrum, const StiffString& lower, const Meeting& meeting)
        : m_spectrum(spectrum), m_lower(lower), m_meeting(meeting), m_lines(2 * reach + 1, NAN) {}

    /// So many cents from the lower key's line.
    double at(int cents) {
        if (std::abs(cents) > reach) {
            return 0;
        }
        double& line = m_lines[cents + reach];
        if (std::isnan(line)) {
            line = lineAt(m_spectrum, m_lower, m_meeting, transposed(m_meeting.line, Cents{1} * cents));
        }
        return line;
    }

private:
    static constexpr int reach = 600;

    const Spectrum& m_spectrum;
    const StiffString& m_lower;
    const Meeting& m_meeting;
    std::vector<double> m_lines;
};

/// By how much the shared partials stand out from their neighbours more than the lower key's do alone.
Decibels excessOf(const Spectrum& spectrum, const SoundingKey& lower, std::span<const Meeting> meetings) {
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
    for (const Meeting& meeting : meetings) {
        const Hertz reach = std::min(lower.string.firstPartial * withinSpacing,
                                     meeting.line * weighedWithin + spectrum.resolution);
        if (const auto peak = strongestPeakNear(spectrum, meeting.line, reach, aboveNoise);
            peak && peak->level - loudest > faintestLevel) {
            sum += beyondUsual(meeting.lowNumber, reach) -
                   (beyondUsual(meeting.lowNumber - 1, reach) + beyondUsual(meeting.lowNumber + 1, reach)) / 2;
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
    const std::vector<Meeting> meetings = meetingsOf(spectrum, lower, multiple);
    const Hertz pure = lower.partial(multiple);
    const Inharmonicity usual = upper ? upper->inharmonicity.value : typical::inharmonicity(midiPosition(pure));
    const double logStep = std::log(stiffnessStep) / (upper ? 2 : 1);
    const auto steps =
        static_cast<int>(upper ? 1 + 2 * upper->inharmonicity.uncertainty / logStep : typicalRange / logStep);
    std::vector<LineTable> tables;
    tables.reserve(meetings.size());
    for (const Meeting& meeting : meetings) {
        tables.emplace_back(spectrum, lower.string, meeting);
    }
    HiddenKey best{{pure, usual}};
    double most = 0;
    for (int step = -steps; step <= steps; ++step) {
        const SoundingKey shape{{pure, usual * std::exp(logStep * step)}, upper};
        std::vector<int> distances(meetings.size());
        std::ranges::transform(meetings, distances.begin(), [&](const Meeting& meeting) {
            return static_cast<int>(
                std::lround(interval(meeting.line, shape.partial(meeting.lowNumber / multiple)).value));
        });
        for (int cents = -widestMistuning; cents <= widestMistuning; ++cents) {
            double lines = 0;
            double oddLines = 0;
            for (std::size_t i = 0; i < meetings.size(); ++i) {
                const double line = tables[i].at(distances[i] + cents);
                lines += line;
                oddLines += meetings[i].lowNumber / multiple % 2 == 1 ? line : 0;
            }
            lines = std::min(lines, 1 + linesPerOddLine * oddLines);
            if (lines > most) {
                most = lines;
                best.string = {transposed(pure, Cents{1} * cents), shape.string.inharmonicity};
            }
        }
    }
    const Decibels excess =
        excessOf(spectrum, lower, meetings) - usualExcess - usualExcessPerMultiple * (multiple - 2);
    const double mostFromExcess = std::max(
        mostExcessLines, lower.recorded ? mostExcessPerMeeting * static_cast<double>(meetings.size()) : 0);
    best.evidence = (most + std::clamp(excess / fullExcess, leastExcessLines, mostFromExcess)) /
                    linesNeededAmong(meetings.size());
    return best;
}

std::optional<bool> ringsOnUnder(const Spectrum& before, const Spectrum& now, const SoundingKey& lower,
                                 const StiffString& upper, Decibels mostFall) {
    const auto multiple = static_cast<int>(std::lround(lower.string.partialNumberAt(upper.firstPartial)));
    int present = 0;
    int gone = 0;
    for (const Meeting& meeting : meetingsOf(now, lower, multiple)) {
        const Hertz expected = upper.partial(meeting.lowNumber / multiple);
        const std::optional<Peak> old =
            strongestPeakNear(before, expected, apartAt(before, expected) * safelyApart, aboveNoise + mostFall);
        if (!old || abs(old->frequency - meeting.line) < apartAt(now, expected)) {
            continue;
        }
        const Decibels level = levelAt(now, old->frequency);
        if (level < old->level - mostFall) {
            ++gone;
        } else if (level < old->level + mostRise &&
                   level > controlAt(now, meeting, old->frequency) + aboveControl) {
            ++present;
        }
    }
    return present == gone ? std::nullopt : std::optional(present > gone);
}

std::vector<Partial> hiddenPartialsIn(const Spectrum& spectrum, const SoundingKey& lower,
                                      const SoundingKey& upper) {
    constexpr Cents lineUncertainty{0.4};
    std::vector<Partial> partials;
    for (int number = 1;
         number <= mostMeetings && upper.partial(number) < std::min(highestMeetingPitch, spectrum.top());
         ++number) {
        const Hertz expected = upper.partial(number);
        const Hertz other =
            lower.partial(std::max(1, static_cast<int>(std::lround(lower.string.partialNumberAt(expected)))));
        const Hertz apart = apartAt(spectrum, expected);
        const bool alone = abs(expected - other) > apart * safelyApart;
        const Hertz reach = alone ? std::min(abs(expected - other) / 2, apart * 2) : apart * 3;
        const std::optional<Peak> peak = strongestPeakNear(spectrum, expected, reach, aboveNoise);
        if (!peak) {
            continue;
        }
        // Where the two lines merge, the upper key's lies at their centroid or beyond it.
        const Cluster cluster =
            clusterAround(spectrum, peak->frequency, alone ? reach + spectrum.resolution : reach);
        const Hertz doubt = alone ? cluster.spread / 2
                                  : abs(cluster.centroid - other) + cluster.spread + spectrum.resolution / 4;
        partials.push_back({number, cluster.centroid, cluster.level,
                            Cents{std::hypot(lineUncertainty.value, centsPerNeper * (doubt / expected))}});
    }
    return partials;
}

} // namespace railsback
