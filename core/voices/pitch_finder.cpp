#include "core/voices/pitch_finder.h"

#include "core/base/parallel.h"

namespace railsback {

namespace {

constexpr Hertz highestPartialHeard{10000};
/// The salience chooses among this many chirp rates, those with the sparsest spectra, and a rate of zero.
constexpr std::size_t ratesJudged = 2;
constexpr std::size_t framesPerTask = 8;
/// Some pitch always fits the chance peaks of noise, so a frame needs one peak with more than this weight,
/// which no such peak has.
constexpr double mostWeightOfNoise = 0.8;

double salienceOf(const std::vector<Voice>& voices) {
    double sum = 0;
    for (const Voice& voice : voices) {
        sum += voice.salience;
    }
    return sum;
}

} // namespace

PitchFinder::PitchFinder(Hertz rate, const PitchSettings& settings)
    : m_rate(rate), m_settings(settings), m_history(rate) {
    m_history.append(std::vector<float>(FanChirp::marginOf(settings.window)));
    m_settings.range.lowest = settings.lowestAt(rate);
}

PitchFrame PitchFinder::analyse(FanChirp& transform, std::span<const float> frame) const {
    std::vector<ChirpRate> rates;
    if (m_settings.transform == PitchSettings::Transform::FanChirp) {
        rates = transform.sparsestRates(frame, ratesJudged);
    }
    if (std::ranges::find(rates, ChirpRate{}) == rates.end()) {
        rates.emplace_back();
    }
    PitchFrame best;
    for (const ChirpRate chirp : rates) {
        const Spectrum spectrum = transform.spectrum(frame, chirp);
        const std::vector<WeighedPeak> peaks = flattenedPeaks(spectrum);
        if (std::ranges::none_of(peaks,
                                 [](const WeighedPeak& peak) { return peak.weight > mostWeightOfNoise; })) {
            continue;
        }
        std::vector<Voice> voices =
            m_settings.salience == PitchSettings::Salience::Classic
                ? voicesByAccumulation(spectrum, m_settings.voices, m_settings.range)
                : voicesByDeviation(spectrum, peaks, m_settings.voices, m_settings.range);
        if (salienceOf(voices) > salienceOf(best.voices)) {
            best = {.chirp = chirp, .voices = std::move(voices)};
        }
    }
    std::ranges::sort(best.voices, std::less{}, [](const Voice& voice) { return voice.string.firstPartial; });
    return best;
}

std::vector<PitchFrame> PitchFinder::feed(std::span<const float> samples) {
    m_history.append(samples);
    const std::span<const float> waiting =
        m_history.since(static_cast<std::int64_t>(m_frames * m_settings.hop)).samples;
    const std::size_t size = FanChirp::frameSizeOf(m_settings.window);
    std::vector<PitchFrame> frames(waiting.size() < size ? 0 : (waiting.size() - size) / m_settings.hop + 1);
    forEachInParallel((frames.size() + framesPerTask - 1) / framesPerTask, [&](std::size_t task) {
        FanChirp transform(m_rate, m_settings.window, highestPartialHeard);
        for (std::size_t i = task * framesPerTask; i < std::min(frames.size(), (task + 1) * framesPerTask);
             ++i) {
            frames[i] = analyse(transform, waiting.subspan(i * m_settings.hop, size));
        }
    });
    for (PitchFrame& frame : frames) {
        const std::size_t first = m_frames++ * m_settings.hop;
        frame.time = Seconds{(static_cast<double>(first) + static_cast<double>(m_settings.window - 1) / 2) /
                             m_rate.value};
        // The circular mean of Dressler and Streich, in which a whole semitone is a whole turn.
        for (const Voice& voice : frame.voices) {
            m_deviations += std::polar(voice.salience, turn * midiPosition(voice.string.firstPartial));
        }
        frame.reference = transposed(standardPitch, Cents{100 * std::arg(m_deviations) / turn});
    }
    m_history.forgetBefore(static_cast<std::int64_t>(m_frames * m_settings.hop));
    return frames;
}

std::vector<PitchFrame> PitchFinder::finish() {
    return feed(std::vector<float>(FanChirp::marginOf(m_settings.window), 0.0F));
}

} // namespace railsback
