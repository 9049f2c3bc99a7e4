#include "core/live/blow_follower.h"

#include "core/base/statistics.h"
#include "core/live/step_weights.h"
#include "core/measure/string_fit.h"
#include "core/recognise/partial_changes.h"

namespace railsback {

namespace {

// The constants here are empirical, from seven recordings of four pianos. Of each pair, the first is for a note
// with many partials and the second for the treble; trebleShare() blends them.

/// A hop is weighted by its power raised to this exponent, because echoes and other strings take over as a note
/// dies.
constexpr double usualEmphasis = 0.6;
constexpr double trebleEmphasis = 1;
/// The wander is the error of a beating partial's pitch that no averaging removes. It is this many times the
/// spread.
constexpr double usualWander = 0.85;
constexpr double trebleWander = 3;
/// The wander is capped at this, so that a pull of three times as much is always followed. There is no cap in
/// the top octave, where the aftersound of an untouched string strays that far.
constexpr Cents mostWander{4};
constexpr Hertz topOctaveFrom{2160};
/// The variance of a displacement, in cents squared, is this divided by its steps' total weight. Without a
/// stored recording the partials lie off their predicted frequencies, so their weights in the fit must stay
/// nearly constant, or the figure would drift.
constexpr double recordedFitVariance = 4;
constexpr double unrecordedFitVariance = 0.02;
/// If the live B differs from the recording's by more than this fraction, the recording's is dropped: the
/// string is new, or far from its old tension.
constexpr double mostChangeOfB = 0.07;
/// A young blow's B is unsure, so at this many hops it must differ twice as much.
constexpr double hopsForB = 10;
/// Two partials always fit exactly, so a misidentified one would go unnoticed.
constexpr std::size_t fewestPartialsForB = 3;
/// In the treble a blow's few, brief partials agree with each other far better than with the next blow's.
constexpr double trebleErrorOfB = 0.08;
/// The scale of the Cauchy loss, in standard deviations.
constexpr double cauchyWidth = 2.4;
/// A note has ended once this many hops in a row have had no weight.
constexpr int soundingHops = 4;
/// The demodulators are tuned by what they heard last, so an error feeds on itself. Two limits keep that loop
/// stable. A pitch that is not known to half a semitone comes from noise, and does not move them. And no string
/// is pulled, nor any partial displaced, by half an octave. mixtures_test shows a loop that runs away.
constexpr Cents mostUncertaintyFollowed{50};
constexpr Cents furthestFollowed{600};

/// To keep out another string of the key, the window is made long enough to part the two from this pitch up, or
/// in the bass from this partial up. It stays short enough to follow a pull.
constexpr Hertz stringsPartedFrom{1000};
constexpr int highestPartedPartial = 8;
constexpr Seconds longestWindow{0.24};
/// A third string may lie between the two.
constexpr Cents nearestThirdString{40};

Seconds windowFor(const StringPlan& plan, std::optional<Cents> otherString) {
    const Hertz pitch = plan.aimed.firstPartial;
    if (!otherString) {
        return partingWindow(pitch);
    }
    const Hertz parted = std::clamp(stringsPartedFrom, pitch, pitch * highestPartedPartial);
    return std::max(
        partingWindow(pitch),
        std::min(longestWindow,
                 partingWindow(transposed(parted, std::min(abs(*otherString), nearestThirdString)) - parted)));
}

std::vector<PartialTrack> tracksFor(const StringPlan& plan) {
    std::vector<PartialTrack> tracks;
    std::ranges::transform(plan.lines, std::back_inserter(tracks), [](const StringPlan::Line& line) {
        return PartialTrack{line.number, line.place};
    });
    return tracks;
}

} // namespace

BlowFollower::BlowFollower(Hertz rate, std::int64_t onset, StringPlan plan, Cents offset,
                           std::optional<Cents> otherString, const CourseLimits& course)
    : m_onset(onset), m_plan(std::move(plan)),
      m_bank(rate, onset, windowFor(m_plan, otherString), m_plan.aimed.inharmonicity, tracksFor(m_plan)),
      m_weights(m_plan.lines.size()), m_course(offset, course), m_centre(offset) {}

void BlowFollower::advance(const SampleHistory& history, Room room) {
    const bool fresh = m_common.empty();
    std::vector<Cents> offsets;
    offsets.reserve(m_plan.lines.size());
    for (const StringPlan::Line& line : m_plan.lines) {
        offsets.push_back(std::clamp(m_centre + line.displacement, -furthestFollowed, furthestFollowed));
    }
    const int newHops = m_bank.catchUp(history, offsets);
    if (m_bank.stepCount() == 0) {
        return;
    }
    weighSteps(newHops, room);
    // The common pitch and the displacements are each estimated from the other, starting from the last hop's
    // values.
    for (int pass = 0; pass < (fresh ? 3 : 1); ++pass) {
        findCommonPitch();
        learnDisplacements();
    }
    fitString();
    m_spread = medianSpread(spreadOf);
    findCommonPitch();
    if (const std::optional<SteadyMean> now = steadyMeanOf(m_common, m_bank.lag(), {}, Steadiness::Quick);
        now && now->uncertainty < mostUncertaintyFollowed) {
        m_centre = std::clamp(now->pitch, -furthestFollowed, furthestFollowed);
    }
}

void BlowFollower::weighSteps(int newHops, Room room) {
    for (const PartialTrack& track : tracks()) {
        m_loudest = std::max<double>(m_loudest, std::ranges::max(track.steps, {}, &PartialStep::power).power);
    }
    for (std::size_t i = 0; i < m_weights.size(); ++i) {
        m_weights[i].ofSteps = m_leftOut[tracks()[i].number] ? std::vector<float>(m_bank.stepCount())
                                                             : weightsOf(tracks()[i], m_spread, m_loudest);
    }
    const double emphasis = std::lerp(usualEmphasis, trebleEmphasis, trebleShare(m_plan.aimed.firstPartial));
    m_common.resize(m_bank.stepCount());
    std::vector<float> powers(m_common.size());
    for (const PartialTrack& track : tracks()) {
        for (std::size_t hop = 0; hop < powers.size(); ++hop) {
            powers[hop] += track.steps[hop].power;
        }
    }
    const std::vector<float> levelled = withoutFanWobble(powers);
    for (std::size_t hop = 0; hop < m_common.size(); ++hop) {
        m_common[hop].emphasis = std::pow(levelled[hop] / (m_loudest + 1e-30), emphasis);
    }
    m_course.follow(tracks(), m_plan, m_spread, m_common, newHops, room, m_weights);
}

void BlowFollower::findCommonPitch() {
    // The weighted mean of each hop, reweighted once with a Cauchy loss.
    const auto count = static_cast<std::size_t>(m_bank.stepCount());
    std::vector<float> means(count);
    std::vector<float> weights;
    for (const float cauchyFactor : {0.0F, static_cast<float>(1 / square(cauchyWidth))}) {
        std::vector<float> sums(count);
        weights.assign(count, 0);
        for (std::size_t i = 0; i < m_weights.size(); ++i) {
            const std::vector<PartialStep>& steps = tracks()[i].steps;
            const auto displacement = static_cast<float>(m_plan.lines[i].displacement.value);
            for (std::size_t hop = 0; hop < count; ++hop) {
                const float cents = steps[hop].cents - displacement;
                const float miss = cents - means[hop];
                const float weight =
                    m_weights[i].ofSteps[hop] / (1 + cauchyFactor * m_weights[i].ofSteps[hop] * miss * miss);
                sums[hop] += weight * cents;
                weights[hop] += weight;
            }
        }
        for (std::size_t hop = 0; hop < count; ++hop) {
            means[hop] = sums[hop] / (weights[hop] + 1e-30F);
        }
    }
    for (std::size_t hop = 0; hop < count; ++hop) {
        m_common[hop].pitch = Cents{means[hop]};
        m_common[hop].weight = weights[hop];
    }
}

void BlowFollower::learnDisplacements() {
    // A displacement is measured against the common pitch of the same hop, so a pull on the lever does not
    // change it.
    for (std::size_t i = 0; i < m_weights.size(); ++i) {
        double sum = 0;
        double weights = 0;
        for (std::size_t hop = 0; hop < m_common.size(); ++hop) {
            const double weight = m_weights[i].ofSteps[hop] * m_common[hop].emphasis;
            sum += weight * (tracks()[i].steps[hop].cents - m_common[hop].pitch.value);
            weights += weight;
        }
        m_weights[i].total = weights;
        if (weights > 0) {
            m_plan.lines[i].displacement = Cents{sum / weights};
        }
    }
}

std::vector<Partial> BlowFollower::partialsOnAim() const {
    const StiffString& byLaw = m_plan.aimed;
    const double fitVariance = m_plan.recorded ? recordedFitVariance : unrecordedFitVariance;
    std::vector<Partial> partials;
    for (std::size_t i = 0; i < m_weights.size(); ++i) {
        if (const int number = tracks()[i].number; m_weights[i].total > 0) {
            partials.push_back({number,
                                transposed(byLaw.partial(number), m_plan.lines[i].displacement),
                                {},
                                Cents{std::sqrt(square(m_plan.lines[i].uncertainty.value) +
                                                fitVariance / m_weights[i].total)}});
        }
    }
    return partials;
}

std::optional<KnownString> BlowFollower::measuredString() const {
    const std::vector<Partial> partials = partialsOnAim();
    if (partials.size() < fewestPartialsForB) {
        return std::nullopt;
    }
    const StringFit fit = railsback::fitString(partials, {m_plan.aimed.firstPartial, m_plan.found});
    return KnownString{
        {string().firstPartial, fit.string.inharmonicity},
        std::hypot(fit.inharmonicityUncertainty, trebleErrorOfB * trebleShare(m_plan.aimed.firstPartial))};
}

void BlowFollower::fitString() {
    // A constant could be moved from all the displacements into the common pitch. The same fit of f1 and B as
    // for a recording decides how much, so that the figure agrees with the chart.
    const StiffString& byLaw = m_plan.aimed;
    const std::vector<Partial> partials = partialsOnAim();
    if (partials.empty()) {
        return;
    }
    const StiffString start{byLaw.firstPartial, m_plan.found};
    if (m_plan.recorded) {
        const StringFit free = railsback::fitString(partials, start);
        if (std::abs(std::log(free.string.inharmonicity / m_plan.recorded->value)) >
            mostChangeOfB * (1 + square(hopsForB / m_bank.stepCount())) + 3 * free.inharmonicityUncertainty) {
            m_plan.recorded.reset();
        }
    }
    const StiffString fitted = railsback::fitString(partials, start, m_plan.recorded).string;
    m_plan.found = fitted.inharmonicity;
    const Cents shared = interval(m_plan.aimed.firstPartial, fitted.firstPartial);
    for (std::size_t i = 0; i < m_weights.size(); ++i) {
        const int number = tracks()[i].number;
        m_plan.lines[i].displacement = m_weights[i].total > 0
                                           ? m_plan.lines[i].displacement - shared
                                           : partialSharpness(fitted.inharmonicity, number) -
                                                 partialSharpness(byLaw.inharmonicity, number);
    }
}

Cents BlowFollower::robustSpread() const {
    return medianSpread(robustSpreadOf);
}

Cents BlowFollower::medianSpread(SpreadOf spreadOfTrack) const {
    std::vector<Weighed> spreads;
    for (std::size_t i = 0; i < m_weights.size(); ++i) {
        if (const std::optional<Cents> spread = spreadOfTrack(tracks()[i], m_weights[i].ofSteps)) {
            spreads.push_back({spread->value, m_weights[i].total});
        }
    }
    return {spreads.empty() ? 0 : weightedMedian(std::move(spreads))};
}

std::optional<BlowPitch> BlowFollower::pitch(Steadiness steadiness, std::optional<int> only) const {
    std::vector<PitchSample> own;
    if (only) {
        for (std::size_t hop = 0; hop < m_common.size(); ++hop) {
            own.push_back({Cents{tracks().at(*only - 1).steps[hop].cents}, m_weights[*only - 1].ofSteps[hop]});
        }
    }
    const std::span<const PitchSample> samples = only ? own : m_common;
    if (std::ssize(samples) < 2) {
        return std::nullopt;
    }
    const bool sounding = m_course.silence() < liveHop * soundingHops &&
                          std::ranges::any_of(samples.last(std::min<std::size_t>(soundingHops, samples.size())),
                                              [](const PitchSample& each) { return each.weight > 0; });
    double weights = 0;
    double squares = 0;
    for (const TrackWeights& each : m_weights) {
        weights += each.total;
        squares += square(each.total);
    }
    // Partials wander independently, so the wander falls with the root of their effective number.
    const double effectivePartials = only || squares <= 0 ? 1 : square(weights) / squares;
    const Cents wander =
        m_spread * (std::lerp(usualWander, trebleWander, trebleShare(m_plan.aimed.firstPartial)) /
                    std::sqrt(effectivePartials));
    const std::optional<SteadyMean> mean = steadyMeanOf(
        samples, m_bank.lag(),
        m_plan.aimed.firstPartial > topOctaveFrom ? wander : std::min(wander, mostWander), steadiness);
    if (!mean || abs(mean->pitch) > furthestFollowed) {
        return std::nullopt;
    }
    return BlowPitch{*mean, m_spread, sounding};
}

bool BlowFollower::hears(int partial) const {
    return partial >= 1 && partial <= std::ssize(m_weights) && m_weights[partial - 1].total > 0;
}

Cents BlowFollower::firstPartialFromFit() const {
    const StringPlan::Line& first = m_plan.lines.front();
    // One partial wavers by the note's spread, so a smaller displacement counts for little, above all against a
    // recording.
    const double doubt = square(m_spread.value * (m_plan.recorded ? 6 : 1)) + 1e-9;
    const double shown = square(first.displacement.value);
    return interval(m_plan.aimed.firstPartial, first.place) + first.displacement * (shown / (shown + doubt));
}

StiffString BlowFollower::string() const {
    return {transposed(m_plan.aimed.firstPartial, m_centre), m_plan.found};
}

} // namespace railsback
