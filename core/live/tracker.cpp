#include "core/live/tracker.h"

#include "core/base/statistics.h"
#include "core/measure/measure.h"
#include "core/recognise/hear.h"
#include "core/recognise/impostors.h"

#include <array>
#include <utility>

namespace railsback {

namespace {

/// When a strike is looked at: to name it, to confirm the name, and then to measure it better.
constexpr std::array lookTimes{0.17, 0.34, 0.6, 1.2, 2.4};
constexpr std::size_t namingLooks = 3;
constexpr Seconds memory{3.2};
/// The hammer's thump is left out.
constexpr Seconds attack{0.045};
/// The followers stay this far behind, so that a new strike is known before it spoils them.
constexpr Seconds guard{0.015};
constexpr Seconds holdTime{1.5};
constexpr Seconds topHoldTime{3};
constexpr Seconds intervalHoldTime{5};
constexpr Seconds noiseTime{0.5};
constexpr std::size_t mostBands = 4;
/// A string that has moved further is being pulled, which smears its partials: the last measurement stands.
constexpr Cents largestDrift{4};
/// How far beyond both its last pitch and its target a string is still taken for the locked key.
constexpr Cents lockedReach{150};

bool isTopOctave(Key key) {
    return key > keys::C7;
}

Cents distanceFrom(const Aim& aim, Hertz pitch) {
    return abs(interval(
        std::clamp(pitch, std::min(aim.expected, aim.target), std::max(aim.expected, aim.target)), pitch));
}

ScaleKey stringsFrom(const Measurement& measured) {
    ScaleKey strings{.inharmonicity = {measured.inharmonicity.value_or(Inharmonicity{})}};
    for (const Partial& partial : measured.partials) {
        strings.overtones.push_back(
            {partial.number,
             partial.number == 1 ? Cents{0} : interval(measured.firstPartial, partial.frequency),
             partial.level});
    }
    return strings;
}

} // namespace

Tracker::Tracker(Hertz rate, Aims aims)
    : m_rate(rate), m_aims(std::move(aims)), m_detector(rate), m_hop(samplesIn(PartialFollower::hop)) {}

void Tracker::setAims(Aims aims) {
    const Aims old = std::exchange(m_aims, std::move(aims));
    // A held figure would be from a target that is gone.
    if (old.compass() != m_aims.compass() ||
        (m_aims.compass().contains(m_key) && old[m_key].target != m_aims[m_key].target)) {
        interrupt();
    }
}

void Tracker::follow(Following following, Key key) {
    m_following = following;
    if (std::exchange(m_key, key) != key) {
        interrupt();
    }
}

void Tracker::interrupt() {
    m_onset.reset();
    m_string.reset();
    m_pair.reset();
    m_bands.clear();
    m_reading = {};
}

SoundView Tracker::between(std::int64_t from, std::int64_t to) const {
    const std::int64_t first = m_position - std::ssize(m_recent);
    from = std::clamp(from, first, m_position);
    return {std::span(m_recent).subspan(from - first, std::clamp(to, from, m_position) - from), m_rate};
}

std::vector<LiveReading> Tracker::feed(std::span<const float> samples) {
    std::vector<LiveReading> readings;
    while (!samples.empty()) {
        const std::span<const float> part =
            samples.first(std::min<std::size_t>(samples.size(), m_hop - m_position % m_hop));
        samples = samples.subspan(part.size());
        m_recent.insert(m_recent.end(), part.begin(), part.end());
        m_position += std::ssize(part);
        for (const std::int64_t onset : m_detector.feed(part)) {
            interrupt();
            m_onset = onset;
            m_looks = 0;
        }
        if (m_position % m_hop == 0) {
            step();
            m_reading.time = Seconds{static_cast<double>(m_position) / m_rate.value};
            readings.push_back(m_reading);
        }
    }
    if (std::ssize(m_recent) > 2 * samplesIn(memory)) {
        m_recent.erase(m_recent.begin(), m_recent.end() - samplesIn(memory));
    }
    return readings;
}

void Tracker::step() {
    if (!m_bands.empty()) {
        advance(m_position - samplesIn(guard));
    }
    if (m_onset && m_looks < lookTimes.size() &&
        m_position - *m_onset >= samplesIn(Seconds{lookTimes.at(m_looks)})) {
        listenToStrike();
        ++m_looks;
    }
    if (!m_bands.empty()) {
        if (m_position / m_hop % 10 == 0) {
            measureNoise();
        }
        read();
    }
    if (m_reading.state != LiveReading::State::Live && m_position >= m_heldUntil) {
        m_reading = {};
    }
}

bool Tracker::listenForTwoKeys(SoundView note, SoundView before) {
    if (m_looks == namingLooks - 1) {
        m_pair = findTwoStrings(note, before);
    }
    if (!m_pair) {
        return false;
    }
    const Key low = m_reading.interval ? m_reading.interval->low : nearestKeyTo((*m_pair)[0].firstPartial);
    const Key high = m_reading.interval ? m_reading.interval->high() : nearestKeyTo((*m_pair)[1].firstPartial);
    if (high <= low) {
        return false;
    }
    m_key = m_following == Following::Automatic ? low : m_key;
    // A strobe would show the one key, or the two keys' common root.
    m_string.reset();
    m_bands.clear();
    m_reading = {.state = LiveReading::State::TwoKeys,
                 .key = low,
                 .interval = hearInterval(note, *m_pair, low, high, m_aims)};
    m_heldUntil = m_position + samplesIn(intervalHoldTime);
    return true;
}

void Tracker::listenToStrike() {
    const SoundView note = between(*m_onset, m_position);
    const SoundView before = between(*m_onset - samplesIn(Seconds{0.6}), *m_onset);
    if (listenForTwoKeys(note, before)) {
        return;
    }
    const auto measure = [&](const StiffString& guess) {
        return measurePartials(measuringSpectrum(note, guess.firstPartial), guess);
    };
    // A top note is known at once, and later looks would find only its sympathetic strings.
    const bool named = m_string && m_string->firstPartial > Hertz{900} && m_looks > 1;
    if (m_looks < namingLooks && !named) {
        const std::optional<StiffString> heard = glimpseString(note, before);
        if (heard && (!m_string || abs(interval(m_string->firstPartial, heard->firstPartial)) > Cents{60})) {
            if (const std::optional<Measurement> measured = measure(*heard);
                measured && !isMainsHum(*measured)) {
                begin(*measured);
            }
            return;
        }
    }
    const std::optional<Measurement> measured =
        m_string && m_reading.state != LiveReading::State::WrongKey ? measure(*m_string) : std::nullopt;
    if (measured && isTopOctave(m_key) && m_looks == 1) {
        begin(*measured);
    } else if (measured && !m_bands.empty() && !isBeingPulled(*measured)) {
        m_string =
            StiffString{measured->firstPartial, measured->inharmonicity.value_or(m_string->inharmonicity)};
        learnRatios(*measured);
    }
}

bool Tracker::isBeingPulled(const Measurement& sinceStrike) const {
    const Partial* mean = sinceStrike.partial(m_bands.front().strobe.partial);
    return mean != nullptr && abs(interval(mean->frequency, m_bands.front().follower.centre())) > largestDrift;
}

Key Tracker::nearestKeyTo(Hertz pitch) const {
    // The key being tuned may be anywhere on its way to the target; the others are where they were left.
    return std::ranges::min(m_aims.compass().keys(), std::less{}, [&](Key key) {
        const Cents fromLast = abs(interval(m_aims[key].expected, pitch));
        return key == m_key ? std::min(fromLast, distanceFrom(m_aims[key], pitch) + Cents{15})
                            : std::min(fromLast, abs(interval(m_aims[key].target, pitch)) + Cents{30});
    });
}

std::optional<Key> Tracker::acceptedKey(Hertz pitch, Key nearest) const {
    if (m_following == Following::Locked) {
        // A neighbour that stands at this key's target must not pass for it.
        const bool own = m_aims.compass().contains(m_key) && distanceFrom(m_aims[m_key], pitch) < lockedReach &&
                         (nearest == m_key || abs(interval(m_aims[m_key].target, pitch)) > Cents{25});
        return own ? std::optional(m_key) : std::nullopt;
    }
    const bool reachable = m_following == Following::Automatic || std::abs(nearest - m_key) <= 2;
    return reachable && distanceFrom(m_aims[nearest], pitch) < lockedReach ? std::optional(nearest)
                                                                           : std::nullopt;
}

void Tracker::begin(const Measurement& measured) {
    m_string = StiffString{measured.firstPartial, measured.inharmonicity.value_or(Inharmonicity{1e-3})};
    m_bands.clear();
    const Key nearest = nearestKeyTo(measured.firstPartial);
    const std::optional<Key> key = acceptedKey(measured.firstPartial, nearest);
    m_reading = {.state = key ? LiveReading::State::Blank : LiveReading::State::WrongKey,
                 .key = key.value_or(nearest)};
    m_heldUntil = m_position + samplesIn(topHoldTime);
    if (!key) {
        return;
    }
    m_key = *key;
    if (isTopOctave(m_key)) {
        if (const Partial* first = measured.partial(1); first != nullptr && m_looks > 0) {
            m_reading = {{},
                         LiveReading::State::Held,
                         m_key,
                         first->frequency,
                         interval(m_aims[m_key].target, first->frequency),
                         true};
            m_aims[m_key].expected = first->frequency;
        }
        return;
    }

    // The customary partial if it sounds, then the loudest others.
    const int customary = listeningPartial(m_key, m_aims[m_key].strings.value_or(stringsFrom(measured)));
    std::vector<Partial> partials = measured.partials;
    std::ranges::stable_sort(partials, std::greater{}, [&](const Partial& partial) {
        return partial.number == customary ? 1 : partial.level.value - (partial.number > 12 ? 100 : 0);
    });
    partials.resize(std::min(partials.size(), mostBands));
    std::ranges::sort(partials.begin() + 1, partials.end(), std::less{}, &Partial::number);
    const Seconds interval{static_cast<double>(m_hop) / m_rate.value};
    for (const Partial& partial : partials) {
        m_bands.push_back({{partial.number},
                           partial.frequency / measured.firstPartial,
                           {m_rate, partial.frequency, measured.firstPartial, interval}});
    }
    learnRatios(measured);
    measureNoise();
    const std::int64_t now = m_position - samplesIn(guard);
    const std::int64_t earliest =
        *m_onset + samplesIn(attack) + static_cast<std::int64_t>(m_bands.front().follower.windowSize());
    for (std::int64_t end = now - (now - earliest) / m_hop * m_hop; end <= now && end >= earliest;
         end += m_hop) {
        advance(end);
    }
}

void Tracker::learnRatios(const Measurement& measured) {
    const std::optional<ScaleKey>& known = m_aims[m_key].strings;
    const ScaleKey strings = known.value_or(stringsFrom(measured));
    for (Band& band : m_bands) {
        if (known || strings.overtone(band.strobe.partial) != nullptr) {
            band.ratio = frequencyRatio(strings.aboveFirst(band.strobe.partial));
        }
    }
}

void Tracker::measureNoise() {
    const Hertz highest = m_string->firstPartial * std::ranges::max(m_bands, std::less{}, &Band::ratio).ratio;
    const SoundView recent =
        between(std::max(*m_onset + samplesIn(attack), m_position - samplesIn(noiseTime)), m_position);
    const Spectrum spectrum = powerSpectrum(recent, highest * 1.3 + Hertz{300}, blackmanHarrisWindow);
    const StiffString now{m_bands.front().follower.centre() / m_bands.front().ratio, m_string->inharmonicity};
    const double lobe = std::min(0.42, spectrum.resolution * 4.5 / now.firstPartial);
    for (Band& band : m_bands) {
        // Only the bins between the partials: in the bass there are few.
        const Hertz reach = std::max(Hertz{150}, band.follower.centre() * 0.1);
        std::vector<float> noise;
        for (int bin = spectrum.binAt(band.follower.centre() - reach);
             bin <= spectrum.binAt(band.follower.centre() + reach); ++bin) {
            if (const double number = now.partialNumberAt(spectrum.binWidth * bin);
                std::abs(number - std::round(number)) >= lobe) {
                noise.push_back(spectrum.power[bin]);
            }
        }
        // The median of noise lies under its mean, and this window's bins are two wide.
        const double floor =
            noise.empty() ? spectrum.floor[spectrum.binAt(band.follower.centre())] : median(noise);
        band.follower.addNoiseDensity(floor / std::log(2) / (2 * spectrum.resolution.value));
    }
}

void Tracker::advance(std::int64_t end) {
    const auto length = static_cast<std::int64_t>(m_bands.front().follower.windowSize());
    if (end - length < *m_onset || !m_aims.compass().contains(m_key)) {
        return;
    }
    for (Band& band : m_bands) {
        band.follower.step(between(end - length, end).samples);
        band.strobe.strength = ramp(band.follower.clearance().value, 12, 30);
        if (band.strobe.strength > 0) {
            band.strobe.turns += (band.follower.instantFrequency() - m_aims[m_key].target * band.ratio) /
                                 m_rate * static_cast<double>(m_hop);
        }
    }
}

void Tracker::read() {
    const std::optional<PartialFollower::Estimate> estimate =
        m_aims.compass().contains(m_key) ? m_bands.front().follower.estimate() : std::nullopt;
    if (!estimate) {
        m_reading.state = m_reading.hasFigure() ? LiveReading::State::Held : LiveReading::State::Blank;
        if (m_position >= m_heldUntil) {
            interrupt();
        }
        return;
    }
    const Hertz first = estimate->frequency / m_bands.front().ratio;
    m_reading = {
        {}, LiveReading::State::Live, m_key, first, interval(m_aims[m_key].target, first), estimate->steady};
    std::ranges::transform(m_bands, std::back_inserter(m_reading.bands), &Band::strobe);
    m_aims[m_key].expected = first;
    m_heldUntil = m_position + samplesIn(holdTime);
}

} // namespace railsback
