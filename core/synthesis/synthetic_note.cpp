#include "core/synthesis/synthetic_note.h"

#include "core/base/statistics.h"
#include "core/dsp/random.h"
#include "core/theory/key.h"

namespace railsback {

namespace {

constexpr int mostPartials = 40;
/// Where the hammer meets the string, as a share of its length. Partials with a node there are weak.
constexpr double strikePoint = 0.122;
/// Phantom partials come from the string's lengthwise motion, whose first resonance lies between these
/// partials.
constexpr int firstPhantom = 14;
constexpr int firstFullPhantom = 20;

/// The decay rate from losses in the air and in the wire, in nepers a second. High partials decay fastest.
double lossAt(Hertz frequency) {
    return 0.2 + frequency.value / 3500 + square(frequency.value / 2800);
}

std::vector<Mode> modesOf(const NoteRecipe& recipe, Random& random) {
    const Hertz first = recipe.string.firstPartial;
    const double feltCutoff = 1300 + 0.6 * first.value;
    std::vector<Mode> modes;
    // Phantom partials and sympathetic lines have their own random generator, so that adding them does not
    // change the string's own sound.
    Random phases(~recipe.seed);
    const auto addLine = [&](Hertz frequency, double amplitude, double loss) {
        if (frequency < usableBandOf(recipe.rate)) {
            modes.push_back({{-loss, turn * frequency.value}, std::polar(amplitude, phases.uniform(0, turn))});
        }
    };
    double loudest = 0;
    for (int n = 1;
         n <= mostPartials && recipe.string.partial(n) < std::min(usableBandOf(recipe.rate), Hertz{15000});
         ++n) {
        const Hertz frequency = recipe.string.partial(n);
        const double hammer = (0.05 + std::abs(std::sin(n * std::numbers::pi * strikePoint))) / n /
                              (1 + std::pow(frequency.value / feltCutoff, 2.5));
        const double radiation = 1 / (1 + std::pow(recipe.soundboardCutoff / frequency, 2.5));
        // Drawn one after the other: compilers evaluate arguments in different orders.
        const double phase = random.uniform(0, turn);
        const auto randomGain = std::polar(amplitudeOf(Decibels{2.5 * random.normal()}), phase);
        std::complex<double> start;
        for (Mode mode : solveUnison(frequency, recipe.unison, recipe.impedanceRatio / std::sqrt(n)).bridge) {
            modes.push_back(
                {mode.exponent - lossAt(frequency), mode.amplitude * randomGain * hammer * radiation});
            start += modes.back().amplitude;
        }
        loudest = std::max(loudest, std::abs(start));
        if (recipe.phantoms && n > firstPhantom) {
            addLine(recipe.string.partial(n / 2) + recipe.string.partial(n - n / 2),
                    std::abs(start) * amplitudeOf(*recipe.phantoms) * ramp(n, firstPhantom, firstFullPhantom),
                    2 * lossAt(frequency));
        }
    }
    for (const SympatheticLine& line : recipe.alongside) {
        addLine(line.frequency, loudest * amplitudeOf(line.level), 1 / line.decay.value);
    }
    return modes;
}

void addThump(std::span<float> samples, const NoteRecipe& recipe, Random& random) {
    // Noise through two low-pass poles, gone in a tenth of a second.
    const double smoothing = 1 - std::exp(-turn * 500 / recipe.rate.value);
    const double fading = std::exp(-1 / (0.025 * recipe.rate.value));
    double strength = 0.5 * amplitudeOf(recipe.thump) * 2 / std::sqrt(smoothing);
    double once = 0;
    double twice = 0;
    for (std::size_t i = 0; i < samples.size() && strength > 1e-7; ++i, strength *= fading) {
        once += smoothing * (strength * random.normal() - once);
        twice += smoothing * (once - twice);
        samples[i] += static_cast<float>(twice);
    }
}

} // namespace

Sound synthesise(const NoteRecipe& recipe) {
    Random random(recipe.seed);
    const auto lead = static_cast<std::size_t>(recipe.lead.value * recipe.rate.value);
    Sound sound{std::vector<float>(lead + static_cast<std::size_t>(recipe.length.value * recipe.rate.value)),
                recipe.rate};
    const std::span<float> note = std::span(sound.samples).subspan(lead);
    addModes(note, recipe.rate, modesOf(recipe, random));

    float peak = 1e-9F;
    for (const float sample : note) {
        peak = std::max(peak, std::abs(sample));
    }
    // The hammer's felt and the damper each recording a moment, so that neither end clicks.
    const double attack = 0.002 * recipe.rate.value;
    const double release = 0.05 * recipe.rate.value;
    for (std::size_t i = 0; i < note.size(); ++i) {
        const double gate =
            std::min({1.0, static_cast<double>(i) / attack, static_cast<double>(note.size() - i) / release});
        note[i] *= static_cast<float>(gate) * 0.5F / peak;
    }
    addThump(note, recipe, random);
    const double hiss = 0.5 * amplitudeOf(recipe.hiss) * std::sqrt(3.0);
    for (float& sample : sound.samples) {
        sample += static_cast<float>(random.uniform(-hiss, hiss));
    }
    return sound;
}

} // namespace railsback
