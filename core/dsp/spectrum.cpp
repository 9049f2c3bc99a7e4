#include "core/dsp/spectrum.h"

#include "core/base/statistics.h"
#include "core/base/vectorised.h"
#include "core/dsp/fft.h"
#include "core/dsp/sample_loops.h"

#include <array>
#include <complex>

namespace railsback {

namespace {

/// The floor at a bin is the median of at most this many bins on either side, evenly spaced.
constexpr int floorSamplesPerSide = 96;

/// The cosine of a sum spares a cosine for each sample: one angle is that of a run, and the other lies within
/// it.
RAILSBACK_VECTORISED void fillWithHann(std::span<float> window) {
    constexpr std::size_t run = 128;
    const double step = turn / static_cast<double>(window.size());
    std::array<float, run> cosines{};
    std::array<float, run> sines{};
    std::complex<double> withinRun = 1;
    const std::complex<double> perSample = std::polar(1.0, step);
    for (std::size_t i = 0; i < run; ++i, withinRun *= perSample) {
        cosines[i] = static_cast<float>(withinRun.real());
        sines[i] = static_cast<float>(withinRun.imag());
    }
    std::complex<double> ofRun = std::polar(0.5, step / 2);
    for (std::size_t first = 0; first < window.size(); first += run, ofRun *= withinRun) {
        const std::complex<float> rounded(ofRun);
        const std::size_t count = std::min(run, window.size() - first);
        for (std::size_t i = 0; i < count; ++i) {
            window[first + i] = 0.5F - (rounded.real() * cosines[i] - rounded.imag() * sines[i]);
        }
    }
}

/// Makes a Hann window into Blackman and Harris's: its three cosines are a cubic in the first. It is scaled to
/// the Hann window's mean of a half.
void turnHannIntoBlackmanHarris(std::span<float> window) {
    for (float& value : window) {
        const double c = 1 - 2.0 * value;
        value = static_cast<float>(
            (0.35875 - 0.48829 * c + 0.14128 * (2 * c * c - 1) - 0.01168 * (4 * c * c - 3) * c) * 0.5 /
            0.35875);
    }
}

/// Multiplies a window by the samples, less their mean, and by what brings a full-scale sine to 1.
RAILSBACK_VECTORISED void multiplyBySamples(std::span<float> window, std::span<const float> samples) {
    const auto count = static_cast<float>(std::max<std::size_t>(samples.size(), 1));
    const float offset = sumOf(samples) / count;
    for (std::size_t i = 0; i < samples.size(); ++i) {
        window[i] = (samples[i] - offset) * window[i] * (4 / count);
    }
}

RAILSBACK_VECTORISED void fillWithSlope(std::span<float> floor, float first, float last, float least) {
    const auto count = static_cast<int>(floor.size());
    const float slope = (last - first) / static_cast<float>(count - 1);
    for (int i = 0; i < count; ++i) {
        floor[i] = std::max(first + slope * static_cast<float>(i), least);
    }
}

} // namespace

int Spectrum::binAt(Hertz frequency) const {
    // Unlike std::clamp, this order gives a bin for a frequency that is not a number.
    return static_cast<int>(std::min(size() - 1.0, std::max(0.0, frequency / binWidth + 0.5)));
}

std::vector<float> hannWindow(std::size_t length) {
    std::vector<float> window(length);
    fillWithHann(window);
    return window;
}

std::vector<float> blackmanHarrisWindow(std::size_t length) {
    std::vector<float> window = hannWindow(length);
    turnHannIntoBlackmanHarris(window);
    return window;
}

Spectrum spectrumWithoutFloor(SoundView sound, Hertz highest, Taper taper) {
    const std::size_t length = sound.samples.size();
    RealFft fft(RealFft::sizeFor(length));
    const std::span<float> input = fft.input().first(length);
    fillWithHann(input);
    if (taper == Taper::BlackmanHarris) {
        turnHannIntoBlackmanHarris(input);
    }
    multiplyBySamples(input, sound.samples);
    return spectrumOf(fft, sound.rate, length, highest);
}

Spectrum powerSpectrum(SoundView sound, Hertz highest, Taper taper) {
    Spectrum spectrum = spectrumWithoutFloor(sound, highest, taper);
    estimateFloor(spectrum);
    return spectrum;
}

Spectrum spectrumOf(RealFft& fft, Hertz rate, std::size_t length, Hertz highest) {
    Spectrum spectrum{.binWidth = rate / static_cast<double>(fft.input().size()),
                      .resolution = rate / static_cast<double>(std::max<std::size_t>(length, 1))};
    spectrum.power.resize(std::min(fft.binCount(), static_cast<std::size_t>(highest / spectrum.binWidth) + 2));
    fft.transformToPowers(spectrum.power);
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
    const float least = std::max(highestPower(spectrum.power) * 1e-10F, 1e-24F);
    const auto halfWidthAt = [&](int bin) {
        const Hertz half = std::max({Hertz{25}, spectrum.resolution * 14, spectrum.binWidth * (0.07 * bin)});
        return std::max(2, static_cast<int>(half / spectrum.binWidth));
    };
    std::array<float, 2 * floorSamplesPerSide> around{};
    const auto medianAround = [&](int bin) {
        const int half = halfWidthAt(bin);
        const int stride = 1 + half / floorSamplesPerSide;
        const int last = std::min(spectrum.size() - 1, bin + half);
        std::size_t count = 0;
        for (int i = std::max(0, bin - half); i <= last; i += stride) {
            around[count++] = spectrum.power[i];
        }
        return std::max(medianPower(std::span(around).first(count)), least);
    };

    float left = medianAround(0);
    spectrum.floor.assign(spectrum.power.size(), left);
    for (int from = 0; from < spectrum.size() - 1;) {
        const int to = std::min(from + halfWidthAt(from), spectrum.size() - 1);
        const float right = medianAround(to);
        fillWithSlope(std::span(spectrum.floor).subspan(from, to - from + 1), left, right, least);
        left = right;
        from = to;
    }
}

} // namespace railsback
