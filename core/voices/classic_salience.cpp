#include "core/voices/salience.h"

#include "core/base/statistics.h"

namespace railsback {

namespace {

constexpr int stepsPerOctave = 192;
constexpr int harmonics = 10;
constexpr int highestDivisor = 5;
/// A pitch collects the salience of its upper octave at its even harmonics. This share of that is subtracted.
constexpr double octaveShare = 1.0 / 3;
constexpr double leastContrast = 0.05;
constexpr int leastStepsApart = stepsPerOctave / 24;

double meanAtHarmonics(const Spectrum& spectrum, const std::vector<float>& logarithms, Hertz pitch) {
    double sum = 0;
    for (int number = 1; number <= harmonics && pitch * number < spectrum.top(); ++number) {
        const double place = pitch * number / spectrum.binWidth;
        const auto below = static_cast<std::size_t>(place);
        sum += std::lerp(logarithms[below], logarithms[below + 1], place - std::floor(place));
    }
    return sum / harmonics;
}

} // namespace

std::vector<Voice> voicesByAccumulation(const Spectrum& spectrum, int count, PitchRange range) {
    std::vector<float> logarithms(spectrum.power.size());
    std::ranges::transform(spectrum.power, spectrum.floor, logarithms.begin(),
                           [](float power, float floor) { return std::log1p(std::sqrt(power / floor)); });
    // The grid reaches beyond the range, where the divisors and the octave of its pitches lie.
    const int first = 3 * stepsPerOctave;
    const int end =
        first + std::max(0, static_cast<int>(stepsPerOctave * std::log2(range.highest / range.lowest)));
    const auto pitchAt = [&](double step) { return range.lowest * std::exp2((step - first) / stepsPerOctave); };
    std::vector<double> plain(end + stepsPerOctave);
    for (int step = 0; step < std::ssize(plain); ++step) {
        plain[step] = meanAtHarmonics(spectrum, logarithms, pitchAt(step));
    }
    // A multiple of a sounding pitch collects that pitch's partials too, so the best divisor's salience is
    // subtracted.
    const auto withoutDivisors = [&](int step) {
        double below = 0;
        for (int divisor = 2; divisor <= highestDivisor; ++divisor) {
            below = std::max(below, plain[step - std::lround(stepsPerOctave * std::log2(divisor))]);
        }
        return plain[step] - below;
    };
    std::vector<Voice> voices;
    for (int step = first; step < end; ++step) {
        const auto here = plain.begin() + step;
        if (std::max_element(here - leastStepsApart, here + leastStepsApart) != here) {
            continue;
        }
        const double salience =
            withoutDivisors(step) - octaveShare * std::max(0.0, withoutDivisors(step + stepsPerOctave));
        if (salience > leastContrast) {
            const double curvature = here[-1] - 2 * here[0] + here[1];
            voices.push_back({{pitchAt(step + 0.5 * (here[-1] - here[1]) / curvature), {}}, salience});
        }
    }
    std::ranges::sort(voices, std::greater{}, &Voice::salience);
    voices.resize(std::min<std::size_t>(voices.size(), count));
    return voices;
}

} // namespace railsback
