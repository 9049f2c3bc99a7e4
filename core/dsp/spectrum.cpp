#include "core/dsp/spectrum.h"

#include "core/base/statistics.h"
#include "core/dsp/fft.h"

#include <numeric>
#include <utility>

namespace railsback {

int Spectrum::binAt(Hertz frequency) const {
    return static_cast<int>(std::clamp(frequency / binWidth + 0.5, 0.0, size() - 1.0));
}

std::vector<float> hannWindow(std::size_t length) {
    std::vector<float> window(length);
    const double step = turn / static_cast<double>(length);
    // cos(x + s) = 2 cos(s) cos(x) - cos(x - s) spares a cosine for each sample.
    const double twice = 2 * std::cos(step);
    double previous = std::cos(step / 2);
    double current = previous;
    for (std::size_t i = 0; i < (length + 1) / 2; ++i) {
        window[i] = window[length - 1 - i] = static_cast<float>(0.5 - 0.5 * current);
        previous = std::exchange(current, twice * current - previous);
    }
    return window;
}

std::vector<float> blackmanHarrisWindow(std::size_t length) {
    // Its three cosines as a cubic in the first, scaled to the Hann window's mean of a half.
    std::vector<float> window = hannWindow(length);
    for (float& value : window) {
        const double c = 1 - 2.0 * value;
        value = static_cast<float>(
            (0.35875 - 0.48829 * c + 0.14128 * (2 * c * c - 1) - 0.01168 * (4 * c * c - 3) * c) * 0.5 /
            0.35875);
    }
    return window;
}

Spectrum powerSpectrum(SoundView sound, Hertz highest, std::vector<float> (*makeWindow)(std::size_t)) {
    const std::size_t length = sound.samples.size();
    const std::size_t size = RealFft::sizeFor(length);
    const auto count = static_cast<float>(std::max<std::size_t>(length, 1));
    const float offset = std::reduce(sound.samples.begin(), sound.samples.end()) / count;
    const std::vector<float> window = makeWindow(length);
    RealFft fft(size);
    const std::span<float> input = fft.input();
    for (std::size_t i = 0; i < length; ++i) {
        input[i] = (sound.samples[i] - offset) * window[i] * (4 / count);
    }
    Spectrum spectrum = spectrumOf(fft, sound.rate, length, highest);
    estimateFloor(spectrum);
    return spectrum;
}

Spectrum spectrumOf(RealFft& fft, Hertz rate, std::size_t length, Hertz highest) {
    const auto bins = fft.transform();
    Spectrum spectrum{.binWidth = rate / static_cast<double>(fft.input().size()),
                      .resolution = rate / static_cast<double>(std::max<std::size_t>(length, 1))};
    spectrum.power.resize(std::min(bins.size(), static_cast<std::size_t>(highest / spectrum.binWidth) + 2));
    for (std::size_t i = 0; i < spectrum.power.size(); ++i) {
        spectrum.power[i] = bins[i].real() * bins[i].real() + bins[i].imag() * bins[i].imag();
    }
    return spectrum;
}

void estimateStochasticFloor(Spectrum& spectrum) {
    const int size = spectrum.size();
    const auto lobe = static_cast<int>(std::lround(spectrum.resolution / spectrum.binWidth));
    const float least = std::max(std::sqrt(std::ranges::max(spectrum.power)) * 1e-4F, 1e-12F);
    const auto magnitudeAt = [&](int bin) { return std::sqrt(spectrum.power[std::clamp(bin, 0, size - 1)]); };
    // A mean over three lines first, or the zeros between them would drag the floor down.
    std::vector<double> sums(size + 1);
    for (int bin = 0; bin < size; ++bin) {
        sums[bin + 1] =
            sums[bin] + 3 / (magnitudeAt(bin - lobe) + magnitudeAt(bin) + magnitudeAt(bin + lobe) + 3 * least);
    }
    spectrum.floor.resize(size);
    for (int bin = 0; bin < size; ++bin) {
        const int from = std::max(0, bin - 25 * lobe);
        const int to = std::min(size, bin + 25 * lobe + 1);
        spectrum.floor[bin] = static_cast<float>(square((to - from) / (sums[to] - sums[from])));
    }
}

void estimateFloor(Spectrum& spectrum) {
    // Rounding leaves ripples that would pass for partials in a sound without any noise.
    const float least = std::max(*std::ranges::max_element(spectrum.power) * 1e-10F, 1e-24F);
    const auto halfWidthAt = [&](int bin) {
        const Hertz half = std::max({Hertz{25}, spectrum.resolution * 14, spectrum.binWidth * (0.07 * bin)});
        return std::max(2, static_cast<int>(half / spectrum.binWidth));
    };
    const auto medianAround = [&](int bin) {
        const int half = halfWidthAt(bin);
        const int stride = 1 + half / 96;
        std::vector<float> around;
        for (int i = std::max(0, bin - half); i <= std::min(spectrum.size() - 1, bin + half); i += stride) {
            around.push_back(spectrum.power[i]);
        }
        return std::max(median(std::move(around)), least);
    };

    float left = medianAround(0);
    spectrum.floor.assign(spectrum.power.size(), left);
    for (int from = 0; from < spectrum.size() - 1;) {
        const int to = std::min(from + halfWidthAt(from), spectrum.size() - 1);
        const float right = medianAround(to);
        const float slope = (right - left) / static_cast<float>(to - from);
        for (int i = from; i <= to; ++i) {
            spectrum.floor[i] = std::max(left + slope * static_cast<float>(i - from), least);
        }
        left = right;
        from = to;
    }
}

} // namespace railsback
