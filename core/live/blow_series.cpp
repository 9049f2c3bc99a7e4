#include "core/live/blow_series.h"

#include "core/base/statistics.h"
#include "core/live/aims.h"

namespace railsback {

namespace {

constexpr std::size_t mostMarks = 6;
/// Marks are read at this age, or at the age that the shortest of their blows reached.
constexpr Seconds markAge{0.6};
constexpr Seconds oldestReadingKept{3};
/// Between these ages the figure passes from the earlier figure to the blow's own reading.
constexpr Seconds youngBlow{0.15};
constexpr Seconds settledBlow{0.5};
/// From C7 up a blow settles sooner, since its note is nearly over by then.
constexpr Seconds settledTopBlow{0.38};
/// Blows that scatter about one pitch are averaged, but the newest has at least this share.
constexpr double leastNewestShare = 0.35;
/// The newest counts alone if it differs from the figure by this many times the scatter.
constexpr double surelyMoved = 3;
constexpr double mostScatterPerSpread = 2;
/// Empirical: two blows on an untouched string differ by about this much, beyond their own uncertainty.
constexpr Cents blowScatter{0.35};
/// A first blow's figure is steady from this age on. A later blow's is steady sooner, if it lies within
/// `agreement` of the earlier figure.
constexpr Seconds steadyAge{0.4};
constexpr Cents agreement{0.6};
/// A test blow is this much louder than the ordinary ones: twice the amplitude, or forte against mezzo-piano.
constexpr Decibels harderBy{6};
/// The result of a test stays up for this many ordinary blows.
constexpr int blowsAfterTest = 3;

} // namespace

const BlowSeries::Moment& BlowSeries::ReadBlow::at(Seconds age) const {
    const auto found = std::ranges::lower_bound(readings, age, std::less{}, &Moment::age);
    return found != readings.end() ? *found : readings.back();
}

BlowSeries::BlowSeries(Key key)
    : m_key(key),
      m_settledAge(settledBlow + (settledTopBlow - settledBlow) * ramp(key.midi, keys::C6.midi, keys::C7.midi)),
      m_resting(key) {}

Cents BlowSeries::scatter() const {
    // Count only the changes that the next blow reversed: a string that is being pulled moves one way.
    const auto changeTo = [&](std::size_t i) {
        const Seconds age = std::min({m_blows[i].length(), m_blows[i - 1].length(), m_settledAge});
        return m_blows[i].pitchAt(age) - m_blows[i - 1].pitchAt(age);
    };
    std::vector<double> reversals;
    for (std::size_t i = 2; i < m_blows.size(); ++i) {
        const Cents earlier = changeTo(i - 1);
        const Cents later = changeTo(i);
        reversals.push_back(earlier.value * later.value < 0 ? std::min(abs(earlier), abs(later)).value : 0);
    }
    return {rootMeanSquare(reversals)};
}

void BlowSeries::beginBlow(Decibels level) {
    if (!m_blows.empty() && m_blows.back().readings.empty()) {
        m_blows.pop_back();
    }
    std::vector<Decibels> ordinary;
    for (const ReadBlow& blow : m_blows) {
        if (!blow.hard) {
            ordinary.push_back(blow.level);
        }
    }
    const bool hard = !ordinary.empty() &&
                      level >= std::max(median(ordinary) + harderBy, std::ranges::max(ordinary) + harderBy / 2);
    if (hard && !m_blows.back().hard) {
        m_beforeTest = m_blows.back();
    }
    m_blowsSinceTest = hard ? 0 : m_blowsSinceTest + 1;
    if (hard || m_blowsSinceTest > blowsAfterTest) {
        m_fall.reset();
    }
    m_blows.push_back({level, hard, m_figure ? std::optional(m_resting.pitch()) : std::nullopt});
    m_figure = m_blows.back().figureBefore;
    m_resting = RestingPitch(m_key, m_figure.value_or(Cents{}));
    if (m_blows.size() > mostMarks) {
        m_blows.pop_front();
    }
}

void BlowSeries::add(Seconds age, const BlowPitch& pitch) {
    ReadBlow& blow = m_blows.back();
    if (age <= oldestReadingKept || blow.readings.empty()) {
        blow.readings.push_back({age, pitch.mean.pitch, pitch.spread});
    }

    // A hard blow sounds sharp while it is loud, so only the ordinary one after it can tell.
    if (m_beforeTest && m_blowsSinceTest == 1 && age <= std::max(markAge, m_beforeTest->length())) {
        m_fall = fallUpTo(blow);
    }
    updateFigure(age, pitch);
    m_resting.add(age, *m_figure, pitch);
    m_steady &= abs(*m_figure - m_resting.pitch()) < leastPullOf(m_key) / 3;
}

void BlowSeries::updateFigure(Seconds age, const BlowPitch& pitch) {
    const SteadyMean& mean = pitch.mean;
    const ReadBlow& blow = m_blows.back();
    if (!blow.figureBefore || m_blows.size() < 2) {
        m_figure = mean.pitch;
        m_steady = !mean.moving && age >= std::min(steadyAge, m_settledAge);
        return;
    }
    // A reading between the earlier figure and what the last blow read at this age shows no change. Only the
    // part outside that range does.
    const Cents before = *blow.figureBefore;
    const Cents then = m_blows[m_blows.size() - 2].pitchAt(age);
    const Cents change = mean.pitch - nearestBetween(before, then, mean.pitch);
    const double confidence =
        square(change.value) / (square(change.value) + square(blowScatter.value) +
                                square(mean.uncertainty.value) + square(pitch.spread.value / 2));
    // The blows of a clean unison do not scatter, so the spread caps the scatter. Anything more was the lever
    // going to and fro.
    const Cents usual = std::min(scatter(), pitch.spread * mostScatterPerSpread);
    const double share =
        mean.moving || usual <= Cents{}
            ? 1
            : std::max(leastNewestShare, ramp(abs(mean.pitch - before) / usual, 1, surelyMoved));
    const Cents settled = before + (mean.pitch - before) * share;
    const Cents early = before + change * confidence * share;
    m_figure = early + (settled - early) * ramp(age.value, youngBlow.value, m_settledAge.value);
    m_steady =
        !mean.moving && (age >= std::min(steadyAge, m_settledAge) || abs(change * confidence) < agreement);
}

void BlowSeries::dropBlow() {
    if (!m_blows.empty()) {
        m_blows.pop_back();
    }
    endFigure();
}

void BlowSeries::endFigure() {
    m_figure.reset();
    m_steady = false;
}

std::vector<BlowMark> BlowSeries::marks() const {
    if (m_blows.empty()) {
        return {};
    }
    Seconds age = markAge;
    for (auto blow = m_blows.begin(); blow != m_blows.end() - 1; ++blow) {
        age = std::min(age, blow->length());
    }
    std::vector<BlowMark> marks;
    for (const ReadBlow& blow : m_blows) {
        if (!blow.readings.empty() && blow.length() >= age) {
            marks.push_back({blow.pitchAt(age), blow.hard});
        }
    }
    return marks;
}

std::optional<Cents> BlowSeries::fallUpTo(const ReadBlow& blow) const {
    const Seconds age = std::min(blow.length(), m_beforeTest->length());
    const auto fallAt = [&](Seconds each) { return m_beforeTest->pitchAt(each) - blow.pitchAt(each); };
    const Cents fall = fallAt(age);
    // A string that fell is lower by as much at every age, and beats as it did. Otherwise it was pulled, or a
    // mute was moved.
    const Cents unlikeness =
        abs(fall - fallAt(age / 2)) + abs(blow.at(age).spread - m_beforeTest->at(age).spread);
    return age >= std::min(markAge, m_beforeTest->length()) && unlikeness < std::max(agreement, abs(fall) / 3)
               ? std::optional(fall)
               : std::nullopt;
}

} // namespace railsback
