#include "core/live/partial_bank.h"

#include "core/base/statistics.h"
#include "core/dsp/spectrum.h"

#include <utility>

namespace railsback {

namespace {

/// The worst of the hammer's thump is left out.
constexpr Seconds thumpTime{0.04};
/// The longest span that Steadiness::Steady averages over.
constexpr std::size_t mostSteps = 300;
constexpr Seconds noiseTime{0.4};
constexpr Seconds noiseInterval{0.1};
/// The noise between the partials shows only in a segment of at least this many windows.
constexpr double leastNoiseWindows = 2.3;
/// The equivalent noise bandwidths of the two windows, in resolutions.
constexpr double hannBandwidth = 1.5;
constexpr double blackmanHarrisBandwidth = 2;

/// The mean power of the bins around `partial` that lie between the string's partials.
double noiseAround(const Spectrum& spectrum, const StiffString& string, Hertz partial) {
    const double lobe = std::min(0.4, spectrum.resolution * 4.5 / string.firstPartial);
    const Hertz reach = std::max(Hertz{150}, partial * 0.05);
    std::vector<float> between;
    for (int bin = spectrum.binAt(partial - reach); bin <= spectrum.binAt(partial + reach); ++bin) {
        if (const double number = string.partialNumberAt(spectrum.binWidth * bin);
            std::abs(number - std::round(number)) >= lobe) {
            between.push_back(spectrum.power[bin]);
        }
    }
    // The median power of noise is ln 2 of its mean.
    return (between.empty() ? spectrum.floor[spectrum.binAt(partial)] : median(between)) / std::numbers::ln2;
}

} // namespace

PartialBank::PartialBank(Hertz rate, std::int64_t onset, Seconds window, Inharmonicity inharmonicity,
                         std::vector<PartialTrack> tracks)
    : m_demodulator(rate, window), m_inharmonicity(inharmonicity), m_tracks(std::move(tracks)),
      m_channels(m_tracks.size()), m_start(onset + std::llround(thumpTime.value * rate.value)) {}

void PartialBank::measureNoise(const SampleHistory& history, std::int64_t end, std::span<const Cents> offsets) {
    const Spectrum spectrum =
        powerSpectrum(history.between(std::max(m_start, end - history.samplesIn(noiseTime)), end),
                      m_tracks.back().place * 1.3 + Hertz{300});
    const double bandwidthRatio =
        blackmanHarrisBandwidth / m_demodulator.length().value / (hannBandwidth * spectrum.resolution.value);
    for (std::size_t i = 0; i < m_tracks.size(); ++i) {
        const Hertz partial = transposed(m_tracks[i].place, offsets[i]);
        m_channels[i].noise =
            bandwidthRatio *
            noiseAround(spectrum, stringThrough(m_tracks[i].number, partial, m_inharmonicity), partial);
        for (const Peak& line : m_roomLines) {
            // The window's main lobe is nearly a Gaussian.
            const double distance = (line.frequency - partial).value * m_demodulator.length().value;
            m_channels[i].noise +=
                powerOf(line.level) * std::exp(-std::numbers::pi * square(distance / blackmanHarrisBandwidth));
        }
    }
    m_noiseMeasured = end;
}

int PartialBank::catchUp(const SampleHistory& history, std::span<const Cents> offsets) {
    const std::int64_t hop = history.samplesIn(liveHop);
    const auto length = static_cast<std::int64_t>(m_demodulator.size());
    if (history.end() < m_start + length) {
        return 0;
    }
    int added = 0;
    std::int64_t end = m_next.value_or(m_start + length + (history.end() - m_start - length) % hop);
    const double radiansPerHertz = turn * history.timeOf(hop).value;
    for (; end <= history.end(); end += hop) {
        // The noise is measured at fixed times after the blow, so that a blow reads the same however late it
        // was named.
        if (!m_noiseMeasured || history.timeOf(end - *m_noiseMeasured) >= noiseInterval) {
            measureNoise(history,
                         std::clamp<std::int64_t>(
                             m_start + std::llround(leastNoiseWindows * static_cast<double>(length)), end,
                             history.end()),
                         offsets);
        }
        const std::span<const float> window = history.between(end - length, end).samples;
        for (std::size_t i = 0; i < m_tracks.size() && std::ssize(window) == length; ++i) {
            PartialTrack& track = m_tracks[i];
            const Hertz centre = transposed(track.place, offsets[i]);
            const std::complex<double> now = m_demodulator.at(window, centre);
            if (const auto last = std::exchange(m_channels[i].last, now)) {
                const double phaseChange =
                    std::arg(now * std::conj(*last) * std::polar(1.0, -radiansPerHertz * centre.value));
                const double logAmplitudeChange = std::log((std::abs(now) + 1e-12) / (std::abs(*last) + 1e-12));
                const double centsPerRadian = centsPerNeper / (radiansPerHertz * centre.value);
                added += i == 0 ? 1 : 0;
                if (track.steps.size() == mostSteps) {
                    track.steps.erase(track.steps.begin());
                }
                track.steps.push_back({static_cast<float>(offsets[i].value + phaseChange * centsPerRadian),
                                       static_cast<float>(logAmplitudeChange * centsPerRadian),
                                       static_cast<float>(std::abs(now) * std::abs(*last)),
                                       static_cast<float>(m_channels[i].noise)});
            }
        }
    }
    m_next = end;
    return added;
}

} // namespace railsback
