#include "core/recognise/blow_detector.h"

#include "core/dsp/spectrum.h"

#include <numeric>
#include <utility>

namespace railsback {

namespace {

/// Longer than a period of A0, so that a low note does not seem to pulse.
constexpr Seconds frameTime{0.046};
constexpr Hertz lowestBin{100};
constexpr Hertz highestBin{8000};
/// A bin is weighted by 1 / (frequency + this), so that all treble octaves count alike and the few bass bins do
/// not count too much.
constexpr Hertz weightCorner{600};
/// Each bin of a frame is compared with its maximum over this many earlier frames.
constexpr std::size_t framesRemembered = 12;
/// The newest of them overlap the present frame, and are left out.
constexpr std::size_t framesOverlapping = 2;
/// A note that a damper has just ended must not hide a soft blow. So that maximum is capped at
/// `mostAboveRecent` times the power (6 dB) of the maximum over the `recentFrames`.
constexpr std::size_t recentFrames = 4;
constexpr float mostAboveRecent = 4;
/// Empirical: the flux of noise stays under half of this.
constexpr Decibels leastFlux{1.0};
/// A note with many beats has more flux, so a blow must also reach this many times the running mean of the
/// flux.
constexpr double aboveUsualFlux = 5;
constexpr Seconds usualFluxTime{0.3};
/// Empirical: nine in ten soft treble blows reach this flux, and clicks in recorded notes reach it once in a
/// hundred notes.
constexpr Decibels certainFlux{2.8};
/// A faint note in noise raises too few bins to show in the flux. It is looked for every `faintHops` in the
/// last `faintSegment`, as a line that stands `faintestLine` above the noise floor and has risen by
/// `leastLineRise`.
constexpr Seconds faintSegment{0.16};
constexpr int faintHops = 8;
constexpr Decibels faintestLine{15};
constexpr Decibels leastLineRise{8};
/// What lies this far under the recent loudest bin is no blow.
constexpr Decibels maskedBelow{-66};
/// The mask falls by 9 dB a second.
constexpr float maskFading = 0.98F;
constexpr Decibels digitalSilence{-110};
/// No piano action repeats a note faster than this, and one attack lasts about as long.
constexpr int leastHopsApart = 12;
/// An uncertain blow is reported only this long after the last blow, which allows four or five blows a second.
constexpr int usualHopsApart = 22;
/// For this many hops after a blow, a certain flux makes that blow certain.
constexpr int attackHops = 3;
/// Later, but within `leastHopsApart`, only this many times the last blow's flux is a new blow. The last one
/// was then a damper, or a finger on the key.
constexpr double strongerBy = 2;
/// A word after silence has as much flux as a blow. So once the last attack has filled the frame, this many
/// times the power of the earlier frames is a new blow too.
constexpr float farStronger = 3;
/// How far a blow is into the frame when it is found.
constexpr Seconds detectionDelay{0.015};

} // namespace

std::optional<Peak> newLineIn(SoundView now, SoundView before) {
    std::vector<Peak> lines = findPeaks(powerSpectrum(now, highestBin), faintestLine, Cents{});
    std::erase_if(lines, [](const Peak& line) { return line.frequency < lowestBin; });
    if (lines.empty()) {
        return std::nullopt;
    }
    const Spectrum earlier = powerSpectrum(before, highestBin);
    const Peak clearest = std::ranges::max(lines, std::less{}, &Peak::clearance);
    const std::optional<Peak> old =
        strongestPeakNear(earlier, clearest.frequency, earlier.resolution * 2, Decibels{});
    return !old || clearest.level >= old->level + leastLineRise ? std::optional(clearest) : std::nullopt;
}

BlowDetector::BlowDetector(Hertz rate)
    : m_notes(rate), m_window(hannWindow(static_cast<std::size_t>(frameTime.value * rate.value))),
      m_fft(RealFft::sizeFor(m_window.size())) {
    const Hertz binWidth = rate / static_cast<double>(m_fft.input().size());
    for (Hertz bin; bin < std::min(highestBin, usableBandOf(rate)); bin += binWidth) {
        m_weights.push_back(bin < lowestBin ? 0 : static_cast<float>(weightCorner / (bin + weightCorner)));
    }
    const float sum = std::reduce(m_weights.begin(), m_weights.end());
    for (float& weight : m_weights) {
        weight /= sum;
    }
    m_pastPowers.resize(framesRemembered);
    m_past.assign(framesRemembered, std::vector<float>(m_weights.size()));
}

std::vector<float> BlowDetector::powersOf(SoundView frame) {
    // What precedes the stream is silence.
    const std::size_t missing = m_window.size() - frame.samples.size();
    const float scale = 4 / static_cast<float>(m_window.size());
    const std::span<float> input = m_fft.input();
    for (std::size_t i = missing; i < m_window.size(); ++i) {
        input[i] = frame.samples[i - missing] * m_window[i] * scale;
    }
    std::vector<float> powers(m_weights.size());
    m_fft.transformToPowers(powers);
    for (std::size_t bin = 0; bin < powers.size(); ++bin) {
        powers[bin] = m_weights[bin] > 0 ? powers[bin] : 0;
    }
    return powers;
}

Decibels BlowDetector::fluxOf(const std::vector<float>& now) const {
    const double masked = std::max(m_recentPeak * powerOf(maskedBelow), powerOf(digitalSilence));
    std::vector<float> before(now.size(), static_cast<float>(masked));
    std::vector<float> ceiling;
    for (std::size_t age = framesOverlapping; age < framesRemembered; ++age) {
        std::ranges::transform(before, m_past[framesRemembered - 1 - age], before.begin(),
                               [](float a, float b) { return std::max(a, b); });
        if (age + 1 == framesOverlapping + recentFrames) {
            ceiling = before;
        }
    }
    std::ranges::transform(before, ceiling, before.begin(),
                           [](float all, float recent) { return std::min(all, recent * mostAboveRecent); });
    Decibels flux;
    for (std::size_t bin = 0; bin < now.size(); ++bin) {
        if (now[bin] > before[bin]) {
            flux += powerLevel(now[bin] / before[bin]) * m_weights[bin];
        }
    }
    return flux;
}

std::optional<DetectedBlow> BlowDetector::blowFromFlux(Decibels flux, bool isFarStronger,
                                                       const SampleHistory& history) {
    const bool attacking = ++m_hopsSinceBlow <= attackHops;
    const Decibels usuallyNeeded = std::clamp(m_usualFlux * aboveUsualFlux, leastFlux, certainFlux);
    const Decibels needed = attacking ? certainFlux
                            : m_hopsSinceBlow >= (isFarStronger ? leastHopsApart / 2 : usualHopsApart)
                                ? usuallyNeeded
                            : m_hopsSinceBlow < leastHopsApart ? m_fluxOfBlow * strongerBy
                                                               : certainFlux;
    if (flux < needed || (attacking && m_last->certain)) {
        m_fluxOfBlow = attacking ? std::max(m_fluxOfBlow, flux) : m_fluxOfBlow;
        m_usualFlux += (std::min(flux, leastFlux) - m_usualFlux) * (liveHop / usualFluxTime);
        return std::nullopt;
    }
    m_fluxOfBlow = flux;
    const bool replacesACertainOne = std::exchange(m_hopsSinceBlow, 0) < leastHopsApart && m_last->certain;

    return DetectedBlow{std::max<std::int64_t>(0, history.end() - history.samplesIn(detectionDelay)),
                        flux >= certainFlux || replacesACertainOne};
}

std::optional<DetectedBlow> BlowDetector::faintNoteIn(const SampleHistory& history) const {
    const std::int64_t start = history.end() - history.samplesIn(faintSegment);
    // Compare with the segment before the last: the last one may already hold the start of the note.
    const SoundView before = history.before(start - history.samplesIn(faintSegment), faintSegment);
    if (m_hopsSinceBlow % faintHops != 0 || before.samples.empty() ||
        (m_last && history.timeOf(start - m_last->onset) < faintSegment * 3)) {
        return std::nullopt;
    }
    return newLineIn(history.since(start), before) ? std::optional(DetectedBlow{start}) : std::nullopt;
}

Decibels BlowDetector::levelAddedAt(std::int64_t onset, const SampleHistory& history) {
    const std::vector<float> after = powersOf(history.between(onset, onset + std::ssize(m_window)));
    const std::vector<float> before = powersOf(history.between(onset - std::ssize(m_window), onset));
    return powerLevel(std::transform_reduce(after.begin(), after.end(), before.begin(), 0.0, std::plus{},
                                            [](float now, float then) { return std::max(0.0F, now - then); }));
}

std::optional<DetectedBlow> BlowDetector::step(const SampleHistory& history, Background background) {
    std::vector<float> now = powersOf(history.since(history.end() - std::ssize(m_window)));
    m_recentPeak = std::max(m_recentPeak * maskFading, std::ranges::max(now));
    const float power = std::reduce(now.begin(), now.end());
    const bool isFarStronger =
        power > farStronger * *std::max_element(m_pastPowers.begin(), m_pastPowers.end() - 1);
    std::optional<DetectedBlow> blow = blowFromFlux(fluxOf(now), isFarStronger, history);
    m_pastPowers.pop_front();
    m_pastPowers.push_back(power);
    m_past.pop_front();
    m_past.push_back(std::move(now));

    for (const std::int64_t onset : m_notes.advance(history)) {
        if (!blow && (!m_last || history.timeOf(onset - m_last->onset) > liveHop * usualHopsApart)) {
            blow = DetectedBlow{onset};
        }
    }
    if (!blow && background == Background::Quiet) {
        blow = faintNoteIn(history);
    }
    if (blow) {
        m_last = blow;
        m_rising = true;
    }
    if (!m_rising || history.end() < m_last->onset + std::ssize(m_window)) {
        return std::nullopt;
    }
    m_rising = false;
    m_last->level = levelAddedAt(m_last->onset, history);
    return m_last;
}

} // namespace railsback
