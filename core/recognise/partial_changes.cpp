#include "core/recognise/partial_changes.h"

#include "core/base/statistics.h"
#include "core/dsp/demodulator.h"
#include "core/recognise/hop.h"

namespace railsback {

namespace {

constexpr int partialsCompared = 16;
/// The windows before and after a blow keep this far from it.
constexpr Seconds clearOfAttack{0.012};
/// A sound that falls to this share in one hop (110 dB a second) is being damped, and is expected to go on
/// falling.
constexpr double dampedStep = 0.88;
/// Under a window of this many periods the neighbouring partials are 70 dB down.
constexpr double periodsPerWindow = 3.7;
constexpr Seconds shortestWindow{0.05};

} // namespace

Seconds partingWindow(Hertz firstPartial) {
    return std::max(shortestWindow, Seconds{periodsPerWindow / firstPartial.value});
}

PartialChanges changesOf(const BlowSound& sound, std::span<const Partial> partials, Seconds window) {
    const Hertz rate = sound.note.rate;
    const Demodulator demodulator(rate, window);
    const std::size_t length = demodulator.size();
    const auto gap = static_cast<std::size_t>(clearOfAttack.value * rate.value);
    const auto step = static_cast<std::size_t>(liveHop.value * rate.value);
    const auto at = [&](std::span<const float> from, Hertz frequency) {
        return demodulator.at(from.first(length), frequency);
    };
    const double stepsAcross = static_cast<double>(length + 2 * gap) / static_cast<double>(step);
    PartialChanges changes;
    std::vector<std::complex<double>> expected;
    double lastSum = 0;
    double earlierSum = 1e-30;
    if (sound.note.samples.size() < gap + length) {
        return changes;
    }
    for (const Partial& partial : partials) {
        const Hertz frequency = partial.frequency;
        changes.push_back({partial.number, frequency});
        expected.emplace_back();
        if (sound.before.samples.size() >= gap + step + length) {
            // Predict the old sound after the blow, by letting its phase advance at the rate that it had.
            const std::complex<double> last = at(sound.before.samples.last(gap + length), frequency);
            const std::complex<double> earlier = at(sound.before.samples.last(gap + step + length), frequency);
            const double perStep = turn * (frequency / rate) * static_cast<double>(step);
            const double phasePerStep =
                perStep + std::arg(last * std::conj(earlier) * std::polar(1.0, -perStep));
            expected.back() = last * std::polar(1.0, phasePerStep * stepsAcross);
            lastSum += std::abs(last);
            earlierSum += std::abs(earlier);
        }
    }
    const double remaining =
        lastSum / earlierSum < dampedStep ? std::pow(lastSum / earlierSum, stepsAcross) : 1;
    for (std::size_t i = 0; i < changes.size(); ++i) {
        PartialChange& change = changes[i];
        const std::complex<double> old = expected[i] * remaining;
        const std::complex<double> after = at(sound.note.samples.subspan(gap), change.frequency);
        // A partial that has only become weaker has gained nothing.
        const double kept = std::clamp(std::real(after * std::conj(old)) / (std::norm(old) + 1e-30), 0.0, 1.0);
        change.before = std::abs(old);
        change.after = std::abs(after);
        change.fresh = std::abs(after - old * kept);
        change.now = std::abs(at(sound.note.samples.last(length), change.frequency));
    }
    return changes;
}

PartialChanges changesOf(const BlowSound& sound, const StiffString& string, Seconds window) {
    std::vector<Partial> partials;
    for (int number = 1; number <= partialsCompared &&
                         string.partial(number) <= std::min(highestLine, usableBandOf(sound.note.rate));
         ++number) {
        partials.push_back({number, string.partial(number)});
    }
    return changesOf(sound, partials, window);
}

PartialChanges changesOf(const BlowSound& sound, const StiffString& string) {
    return changesOf(sound, string, partingWindow(string.firstPartial));
}

double freshShareOf(const PartialChanges& changes) {
    double fresh = 0;
    double all = 1e-30;
    for (const PartialChange& change : changes) {
        fresh += change.fresh;
        all += change.after;
    }
    return fresh / all;
}

Decibels loudestOf(const PartialChanges& changes, double PartialChange::*amplitude) {
    return powerLevel(changes.empty() ? 0
                                      : square(std::ranges::max(changes, std::less{}, amplitude).*amplitude));
}

} // namespace railsback
