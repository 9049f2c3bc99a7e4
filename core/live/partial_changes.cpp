#include "core/live/partial_changes.h"

#include "core/base/statistics.h"
#include "core/live/partial_bank.h"

namespace railsback {

namespace {

constexpr int partialsCompared = 16;
/// The windows before and after a blow keep this far from it.
constexpr Seconds clearOfAttack{0.012};

} // namespace

PartialChanges changesOf(const BlowSound& sound, const StiffString& string, Seconds window) {
    const Hertz rate = sound.note.rate;
    const Demodulator demodulator(rate, window);
    const std::size_t length = demodulator.size();
    const auto gap = static_cast<std::size_t>(clearOfAttack.value * rate.value);
    const auto step = static_cast<std::size_t>(liveHop.value * rate.value);
    PartialChanges changes;
    for (int number = 1; number <= partialsCompared && sound.note.samples.size() >= gap + length; ++number) {
        const Hertz frequency = string.partial(number);
        if (frequency > std::min(highestLine, rate * 0.45)) {
            break;
        }
        const auto at = [&](std::span<const float> from) {
            return demodulator.at(from.first(length), frequency);
        };
        const std::complex<double> after = at(sound.note.samples.subspan(gap));
        std::complex<double> expected;
        if (sound.before.samples.size() >= gap + step + length) {
            // The old sound's phase runs on at the rate that it had.
            const std::complex<double> last = at(sound.before.samples.last(gap + length));
            const std::complex<double> earlier = at(sound.before.samples.last(gap + step + length));
            const double perStep = turn * (frequency / rate) * static_cast<double>(step);
            const double gained = perStep + std::arg(last * std::conj(earlier) * std::polar(1.0, -perStep));
            expected = last * std::polar(1.0, gained * static_cast<double>(length + 2 * gap) /
                                                  static_cast<double>(step));
        }
        // A partial that has only become weaker, as under a damper, has gained nothing.
        const double kept =
            std::clamp(std::real(after * std::conj(expected)) / (std::norm(expected) + 1e-30), 0.0, 1.0);
        changes.push_back({number, frequency, std::abs(expected), std::abs(after),
                           std::abs(after - expected * kept), std::abs(at(sound.note.samples.last(length)))});
    }
    return changes;
}

PartialChanges changesOf(const BlowSound& sound, const StiffString& string) {
    return changesOf(sound, string, PartialBank::windowFor(string.firstPartial));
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
