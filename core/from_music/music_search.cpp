#include "core/from_music/music_search.h"

#include "core/base/parallel.h"
#include "core/base/statistics.h"
#include "core/from_music/key_proof.h"
#include "core/from_music/piece_pitch.h"
#include "core/scale/inharmonicity_model.h"
#include "core/theory/typical_piano.h"

namespace railsback {

namespace {

/// Pianos tend to go flat, so one that is half a semitone off is taken to be flat rather than sharp.
constexpr Cents usualSinking{15};
/// More rounds, or more of a key's blows, change next to nothing.
constexpr int rounds = 4;
constexpr std::size_t mostBlowsFitted = 40;
/// Fewer keys than this could all be chance, or another instrument's.
constexpr std::size_t fewestKeys = 4;
constexpr std::size_t fewestKeysInEnsemble = 10;

/// The uncertainties of a guess that comes only from the key's neighbours.
constexpr Cents neighboursPitchUncertainty{10};
constexpr double neighboursInharmonicityUncertainty = 0.2;
constexpr double trendUncertaintyFactor = 1.5;
/// The uncertainties of a guess from a fit that is promising, but not proven.
constexpr Cents unprovenPitchUncertainty{5};
constexpr double unprovenInharmonicityUncertainty = 0.15;
/// These are added to a proven key's own uncertainties, since no two blows are alike.
constexpr Cents provenPitchUncertainty{1.5};
constexpr double provenInharmonicityUncertainty = 0.015;
/// In semitones: a proven key this far away has half the weight in a key's expected pitch.
constexpr double pitchNeighbourhood = 6;
/// The weight of the whole piece's pitch in that estimate.
constexpr double weightOfThePiece = 0.05;

/// As shares of a modern piano's B. The thinnest harpsichord wire has several times `noStiffness`.
constexpr double noStiffness = 0.01;
constexpr double leastPianoStiffness = 0.45;
/// A piano's blows agree within a cent or so. Beyond this the tape wavers, or it is no piano.
constexpr Cents mostUsualScatter{3};

class Search {
public:
    Search(std::span<const Chord> chords, const MusicHints& hints, double stiffness)
        : m_chords(chords), m_stringing(hints.stringing), m_compass(hints.compass),
          m_pitch(pitchOfPiece(chords, hints.expectedPitch())),
          m_guesses(typicalGuesses(m_compass, m_pitch, stiffness)),
          m_evidence{.typical = m_guesses, .expected = m_guesses, .fits = KeyFits(m_compass)},
          m_proven(m_compass) {}

    void runRound() {
        m_readings = readChords(m_chords, m_guesses);
        m_evidence.blows = blowsIn(m_chords, m_readings, m_compass);
        forEachInParallel(m_compass.size(), [this](std::size_t i) {
            const Key key = m_compass.at(static_cast<int>(i));
            const std::span<const KeyBlow> blows = m_evidence.blows[key];
            m_evidence.fits[key] = blows.empty()
                                       ? std::nullopt
                                       : fitKey(key, blows.first(std::min(blows.size(), mostBlowsFitted)),
                                                m_evidence.expected[key]);
        });
        m_proven = provenKeys(m_evidence);
        if (hasEnoughKeys()) {
            predictFromProvenKeys();
        }
        updateGuesses();
    }

    [[nodiscard]] bool hasEnoughKeys() const {
        return std::ranges::count_if(m_proven, [](const auto& each) { return each.has_value(); }) >=
               static_cast<int>(heardOtherInstrument() ? fewestKeysInEnsemble : fewestKeys);
    }

    [[nodiscard]] std::map<Key, KeyFromMusic> keys() const {
        std::map<Key, KeyFromMusic> found;
        const Measurements widened = withWidenedUncertainties(m_proven, m_evidence);
        for (const Key key : m_compass.keys()) {
            if (widened[key]) {
                const Chord& clearest = *m_evidence.blows[key].front().chord;
                found[key] = {*widened[key], clearest.piece, clearest.start};
                found[key].measurement.musicBlows = std::max(
                    1, static_cast<int>(std::ranges::count(m_evidence.blows[key], true, &KeyBlow::counted)));
            }
        }
        return found;
    }

    [[nodiscard]] bool heardOtherInstrument() const { return hasOtherInstrument(m_evidence); }

    /// The median B of the middle keys that were surely played, as a share of a modern piano's. Empty for too
    /// few.
    [[nodiscard]] std::optional<double> stiffness() const {
        std::vector<double> shares;
        for (const Key key : m_compass.keys()) {
            if (m_evidence.fits[key] && key >= keys::C4 - 12 &&
                isSurelyPlayed(*m_evidence.fits[key], m_evidence.blows[key])) {
                shares.push_back(*m_evidence.fits[key]->measurement.inharmonicity /
                                 typical::inharmonicity(key.midi));
            }
        }
        return shares.size() >= fewestKeys ? std::optional(median(shares)) : std::nullopt;
    }

    /// How far the blows of one key differ in pitch, by the keys that were struck often.
    [[nodiscard]] Cents usualScatter() const {
        constexpr std::size_t often = 5;
        std::vector<Cents> scatters;
        for (const Key key : m_compass.keys()) {
            if (m_evidence.fits[key] && m_evidence.blows[key].size() >= often &&
                isSurelyPlayed(*m_evidence.fits[key], m_evidence.blows[key])) {
                scatters.push_back(m_evidence.fits[key]->scatter);
            }
        }
        return scatters.size() >= fewestKeys ? median(scatters) : Cents{};
    }

private:
    void predictFromProvenKeys() {
        const InharmonicityModel model = fitInharmonicityModel(m_proven, m_stringing);
        for (const Key key : m_compass.keys()) {
            // Far from any proven key, the piece's own pitch decides.
            std::vector<Weighed> offsets{{m_pitch.value, weightOfThePiece}};
            for (const Key other : m_compass.keys()) {
                if (m_proven[other]) {
                    offsets.push_back({offsetFromUsual(other, m_proven[other]->firstPartial).value,
                                       1 / (1 + square(square((other - key) / pitchNeighbourhood)))});
                }
            }
            const InharmonicityEstimate trend = model.trend[key];
            m_evidence.expected[key] = {
                {transposed(equalTempered(key), Cents{weightedMedian(offsets)} + typical::stretch(key.midi)),
                 trend.value},
                neighboursPitchUncertainty,
                std::max(neighboursInharmonicityUncertainty, trendUncertaintyFactor * trend.uncertainty)};
        }
    }

    void updateGuesses() {
        for (const Key key : m_compass.keys()) {
            m_guesses[key] = m_evidence.expected[key];
            if (!m_evidence.fits[key]) {
                continue;
            }
            const Measurement& fit = m_evidence.fits[key]->measurement;
            const StiffString string{fit.firstPartial, *fit.inharmonicity};
            if (m_proven[key]) {
                m_guesses[key] = {string,
                                  Cents{std::hypot(provenPitchUncertainty.value, fit.pitchUncertainty.value)},
                                  std::hypot(provenInharmonicityUncertainty, fit.inharmonicityUncertainty)};
            } else if (isPromising(key, m_evidence)) {
                m_guesses[key] = {string, unprovenPitchUncertainty, unprovenInharmonicityUncertainty};
            }
        }
    }

    std::span<const Chord> m_chords;
    Stringing m_stringing;
    Compass m_compass;
    Cents m_pitch;
    /// What is looked for in the chords.
    KeyGuesses m_guesses;
    std::vector<ChordReading> m_readings;
    KeyEvidence m_evidence;
    Measurements m_proven;
};

} // namespace

Cents MusicHints::expectedPitch() const {
    return pitchAsFound ? interval(standardPitch, *pitchAsFound)
                        : interval(standardPitch, concertPitch) - usualSinking;
}

HeardMusic searchMusic(std::span<const Chord> chords, const MusicHints& hints, const Progress& progress) {
    Search search(chords, hints, usualStiffnessOf(hints.stringing.kind));
    for (int round = 0; round < rounds; ++round) {
        if (!progress(static_cast<double>(round) / rounds)) {
            return {};
        }
        search.runRound();
    }
    if (search.usualScatter() > mostUsualScatter) {
        return {.refusal = MusicRefusal::UnsteadyPitch};
    }
    const double stiffness = search.stiffness().value_or(1);
    if (stiffness < noStiffness) {
        return {.refusal = MusicRefusal::NoInharmonicity};
    }
    // A guitar's B is as low as a harpsichord's, so a low B is accepted only if the user has said that the
    // instrument is lightly strung.
    if (stiffness < leastPianoStiffness && !isLightlyStrung(hints.stringing.kind)) {
        return {.refusal = MusicRefusal::LightlyStrung};
    }
    return search.hasEnoughKeys()
               ? HeardMusic{.keys = search.keys(), .hasOtherInstrument = search.heardOtherInstrument()}
               : HeardMusic{};
}

} // namespace railsback
