#include "core/live/key_reader.h"

#include "core/base/statistics.h"
#include "core/measure/key_pitch.h"
#include "core/recognise/note_splitter.h"
#include "core/theory/typical_piano.h"

namespace railsback {

namespace {

constexpr std::size_t mostBands = 4;
/// A band is drawn faintest and fullest at these heights above the noise.
constexpr Decibels faintestBand{12};
constexpr Decibels fullestBand{30};
/// It fades no faster than this, so that it does not blink at each damper.
constexpr Seconds bandFadeTime{1};
/// Above this frequency the main band's speed per cent of offset stops growing, or the top octave's would race.
constexpr Hertz highestStrobePitch{1050};
/// The main band moves at the true beat rate up to `fastestTrueSpeed`, and then levels off towards
/// `fastestSpeed`. That is well under half of any screen's frame rate, so it cannot alias.
constexpr Hertz fastestTrueSpeed{4};
constexpr Hertz fastestSpeed{10};

/// A blow's level is measured over this time.
constexpr Seconds attackTime{0.1};
/// A figure with a larger uncertainty is not shown.
constexpr Cents mostUncertaintyShown{8};
/// A unison is shown as beating once its spread exceeds `beatingFrom`, and until it falls to `beatingUntil`;
/// the gap prevents flicker. Empirical: two equally loud strings 2.5 cents apart reach the first, and nine in
/// ten freshly tuned unisons below C6 stay under the second.
constexpr Cents beatingFrom{1.5};
constexpr Cents beatingUntil{1.2};
/// No string moves this far by itself while it sounds.
constexpr Cents leastPull{4};
/// A younger note cannot show a beat.
constexpr Seconds beatingAge{0.3};
/// The test for beating is slow, so it runs once in this many hops.
constexpr int beatingHops = 5;
/// A young note with less spread is surely not in the null of a beat.
constexpr Cents spreadWithoutBeat{0.25};
/// A treble note that beats is first read at this age: just before the next blow of someone who strikes four
/// times a second.
constexpr Seconds firstBeatingBlowAge{0.235};
/// A later blow may be read sooner, because it moves the figure less while it is young.
constexpr Seconds laterBeatingBlowAge{0.195};
constexpr Seconds zoomInterval{0.08};
constexpr Seconds youngestZoom{0.2};
constexpr Seconds longestZoom{1.5};

/// Further off, a string has another tension and another B than its plan or its recording.
constexpr Cents furthestFromPlan{180};

ScaleKey stringsFrom(const Measurement& measured) {
    ScaleKey strings;
    for (const Partial& partial : measured.partials) {
        strings.overtones.push_back(
            {partial.number, interval(measured.firstPartial, partial.frequency), partial.level});
    }
    return strings;
}

/// The customary partial if it sounds, and the loudest others.
std::vector<StrobeBand> bandsFor(std::vector<Partial> partials, int customary) {
    std::erase_if(partials, [](const Partial& partial) { return partial.number > highestBand; });
    std::ranges::stable_sort(partials, std::greater{}, [&](const Partial& partial) {
        return std::pair(partial.number == customary, partial.level);
    });
    partials.resize(std::min(partials.size(), mostBands));
    std::ranges::sort(partials, std::less{}, &Partial::number);
    std::vector<StrobeBand> bands;
    std::ranges::transform(partials, std::back_inserter(bands),
                           [](const Partial& partial) { return StrobeBand{partial.number}; });
    return bands;
}

StringPlan planNear(Hertz rate, const Aim& aim, const Measurement& heard) {
    return abs(interval(aim.target, heard.firstPartial)) < furthestFromPlan
               ? planFor(rate, aim.target, heard, aim.strings)
               : planFor(rate, heard.firstPartial, heard, std::nullopt);
}

Hertz mainSpeedAt(Hertz partial, Cents offset) {
    const Hertz beat = std::min(partial, highestStrobePitch) * (frequencyRatio(offset) - 1);
    const Hertz room = fastestSpeed - fastestTrueSpeed;
    const Hertz within = std::clamp(beat, -fastestTrueSpeed, fastestTrueSpeed);
    return within + room * std::tanh((beat - within) / room);
}

} // namespace

KeyReader::KeyReader(Hertz rate, Key key, const Aim& aim, const Measurement& heard)
    : m_key(key), m_aim(aim.aim()), m_plan(planNear(rate, aim, heard)),
      m_customaryPartial(listeningPartial(key, aim.strings.value_or(stringsFrom(heard)))),
      m_string{heard.firstPartial, heard.inharmonicity.value_or(typical::inharmonicity(key.midi))},
      m_series(key), m_reading{.key = key, .bands = bandsFor(heard.partials, m_customaryPartial)} {}

bool KeyReader::suits(Key key, Hertz pitch) const {
    const bool isPlannedOnAim = abs(planFromAim()) < furthestFromPlan;
    return key == m_key && abs(interval(m_plan.aimed.firstPartial, pitch)) < furthestFromPlan &&
           (isPlannedOnAim || abs(interval(m_aim, pitch)) > furthestFromPlan / 2);
}

void KeyReader::beginBlow(const SampleHistory& history, std::int64_t onset, const Measurement& heard,
                          std::optional<Hertz> flatterString, std::vector<Peak> roomLines,
                          const CourseLimits& course) {
    // The next blow starts from the displacements that the last one found, except in the treble, where the
    // upper partials are too faint for that, and after a blow in which a pull or another string disturbed them.
    if (m_follower && m_firstPitch && m_learns && !m_leverMoved && !m_plan.recorded && m_key < keys::C6) {
        m_plan = m_follower->plan();
    }
    if (!m_learns) {
        m_series.dropBlow();
    }
    m_follower.emplace(
        history.rate(), onset, m_plan.forStringAt(heard.firstPartial), m_plan.offsetOf(heard),
        flatterString ? std::optional(interval(heard.firstPartial, *flatterString)) : std::nullopt, course);
    m_follower->allowFor(std::move(roomLines));
    m_learns = true;
    m_firstPitch.reset();

    m_leverMoved = false;
    m_string = m_follower->string();
    m_series.beginBlow(levelOf(history.since(onset).part({}, attackTime).samples));
    std::erase_if(m_reading.bands,
                  [&](const StrobeBand& band) { return band.partial > std::ssize(m_follower->tracks()); });
}

void KeyReader::leaveOut(const PartialSet& partials) {
    if (m_follower) {
        m_follower->leaveOut(partials);
    }
}

void KeyReader::dropBlow() {
    if (m_follower) {
        m_series.dropBlow();
    }
    endFigure();
}

void KeyReader::endFigure() {
    m_follower.reset();
    m_series.endFigure();
    m_reading = {.key = m_key, .bands = m_reading.bands};
}

void KeyReader::step(const SampleHistory& history, const ReadingOptions& options, Figure figure, Room room) {
    if (m_follower) {
        m_follower->advance(history, room);
    }
    if (m_follower && figure == Figure::Follow && updateFigure(history, options)) {
        m_reading.state = LiveReading::State::Live;
        readBands();
        updateZoom(history);
    } else if (m_reading.hasFigure()) {
        m_reading.state = LiveReading::State::Held;
        m_reading.offset = interval(m_aim, m_reading.firstPartial);
    }
    if (m_reading.hasFigure()) {
        turnBands(history.timeOf(history.samplesIn(liveHop)));
    }
}

bool KeyReader::updateFigure(const SampleHistory& history, const ReadingOptions& options) {
    const bool alone = options.partial && m_follower->hears(*options.partial);
    const std::optional<BlowPitch> pitch =
        m_follower->pitch(options.steadiness, alone ? options.partial : std::nullopt);
    const Seconds age = history.timeOf(history.end() - m_follower->onset());
    // A top note can be over before it is named, or before its blow has settled. It is then read although it no
    // longer sounds.
    const bool mustRead = !m_firstPitch || (m_key >= keys::C7 && age <= m_series.settledAge() + liveHop);
    if (!pitch || pitch->mean.uncertainty > mostUncertaintyShown || !(pitch->sounding || mustRead)) {
        return false;
    }
    // In the null of a beat a treble note's pitch swings far outside those of its strings, so a young note that
    // beats is not read yet.
    if (m_key >= keys::C6 && pitch->sounding && pitch->spread > spreadWithoutBeat &&
        age < (m_series.figure() ? laterBeatingBlowAge : firstBeatingBlowAge)) {
        return false;
    }
    m_firstPitch = m_firstPitch.value_or(pitch->mean.pitch);
    m_leverMoved |= pitch->mean.moving && abs(pitch->mean.pitch - *m_firstPitch) > leastPull;
    m_series.add(age, *pitch);
    m_string = m_follower->string();
    if (isReadAtItsFirstPartial(m_key) && m_learns && age > m_longestBlow &&
        abs(m_follower->firstPartialFromFit()) < leastPullOf(m_key)) {
        m_longestBlow = age;
        m_bestFromFit = m_follower->firstPartialFromFit();
    }
    // One partial wavers, so a blow that has settled keeps what it has.
    m_firstPartialFromFit = age <= m_series.settledAge() ? m_bestFromFit : m_firstPartialFromFit;
    m_reading.firstPartial = transposed(m_plan.aimed.firstPartial, *m_series.figure() + m_firstPartialFromFit);
    m_reading.offset = interval(m_aim, m_reading.firstPartial);
    m_reading.restingPitch =
        transposed(m_plan.aimed.firstPartial, m_series.restingPitch() + m_firstPartialFromFit);
    m_reading.steady = m_series.isSteady();
    if (age >= beatingAge && std::lround(age / liveHop) % beatingHops == 0) {
        m_reading.beating = m_follower->robustSpread() > (m_reading.beating ? beatingUntil : beatingFrom);
    }
    m_reading.marks = m_series.marks();
    for (BlowMark& mark : m_reading.marks) {
        mark.offset += planFromAim();
    }
    m_reading.fall = m_series.fall();

    m_reading.onePartial = alone;
    StrobeBand& main = m_reading.mainBand;
    main.partial = alone ? *options.partial : m_customaryPartial;
    main.speed =
        mainSpeedAt(StiffString{m_aim, m_string.inharmonicity}.partial(main.partial), m_reading.offset);
    if (alone) {
        showBandOf(main.partial);
    }
    return true;
}

void KeyReader::showBandOf(int partial) {
    std::vector<StrobeBand>& bands = m_reading.bands;
    if (std::ranges::find(bands, partial, &StrobeBand::partial) == bands.end()) {
        bands.resize(std::min(bands.size(), mostBands - 1));
        bands.insert(std::ranges::lower_bound(bands, partial, std::less{}, &StrobeBand::partial), {partial});
    }
}

void KeyReader::readBands() {
    for (StrobeBand& band : m_reading.bands) {
        const PartialTrack& track = m_follower->tracks().at(band.partial - 1);
        const PartialStep& step = track.steps.back();
        const double strength = ramp((powerLevel(step.power) - powerLevel(step.noise)).value,
                                     faintestBand.value, fullestBand.value);
        band.strength = std::max(strength, band.strength - liveHop / bandFadeTime);
        band.speed = track.place *
                     (frequencyRatio(strength > 0 ? Cents{step.cents} + planFromAim() : m_reading.offset) - 1);
    }
}

void KeyReader::turnBands(Seconds elapsed) {
    m_reading.mainBand.turns += m_reading.mainBand.speed.value * elapsed.value;
    for (StrobeBand& band : m_reading.bands) {
        if (m_reading.state == LiveReading::State::Held) {
            band.speed = StiffString{m_aim, m_string.inharmonicity}.partial(band.partial) *
                         (frequencyRatio(m_reading.offset) - 1);
        }
        band.turns += band.speed.value * elapsed.value;
    }
}

void KeyReader::updateZoom(const SampleHistory& history) {
    const SoundView note = history.since(m_follower->onset());
    // A young blow's lines are broad, so the last blow's picture stays for a moment.
    const bool young = m_reading.zoom && note.duration() < youngestZoom;
    if (m_key >= keys::C6 && !young && note.duration() <= longestZoom &&
        history.timeOf(history.end() - m_lastZoom) >= zoomInterval) {
        m_reading.zoom = std::make_shared<const ZoomedSpectrum>(zoomAround(m_aim, note));
        m_lastZoom = history.end();
    }
}

} // namespace railsback
