#include "core/from_music/music_search.h"

#include "core/base/parallel.h"
#include "core/base/statistics.h"
#include "core/from_music/piece_pitch.h"
#include "core/scale/harmonicity.h"
#include "core/scale/inharmonicity_model.h"
#include "core/theory/typical_piano.h"

namespace railsback {

namespace {

/// Pianos tend to go flat, so one that is half a semitone off is taken to be flat rather than sharp.
constexpr Cents usualSinking{15};
/// More rounds, or more of a key's blows, change next to nothing.
constexpr int rounds = 4;
constexpr std::size_t mostBlowsFitted = 40;
/// The weight of a proven key in another key's expected pitch is half at this many semitones.
constexpr double pitchNeighbourhood = 6;

class Search {
public:
    Search(std::span<const Chord> chords, const MusicHints& hints, const MusicLimits& limits)
        : m_limits(limits), m_chords(chords), m_stringing(hints.stringing), m_compass(hints.compass),
          m_guesses(typicalGuesses(m_compass, pitchOfPiece(chords, hints.expectedPitch()),
                                   usualStiffnessOf(hints.stringing.kind))),
          m_evidence{
              .typical = m_guesses, .expected = m_guesses, .fits = KeyFits(m_compass), .limits = limits.proof},
          m_proven(m_compass) {}

    void runRound() {
        m_readings = readChords(m_chords, m_guesses);
        m_evidence.blows = blowsIn(m_chords, m_readings, m_compass, m_limits.blows);
        forEachInParallel(m_compass.size(), [this](std::size_t i) {
            const Key key = m_compass.at(static_cast<int>(i));
            const std::span<const KeyBlow> blows = m_evidence.blows[key];
            m_evidence.fits[key] = blows.empty()
                                       ? std::nullopt
                                       : fitKey(key, blows.first(std::min(blows.size(), mostBlowsFitted)),
                                                m_evidence.expected[key], m_limits.fit);
        });
        m_proven = provenKeys(m_evidence);
        if (hasEnoughKeys()) {
            predictFromProvenKeys();
        }
        updateGuesses();
    }

    [[nodiscard]] std::size_t provenCount() const {
        return std::ranges::count_if(m_proven, [](const auto& each) { return each.has_value(); });
    }

    [[nodiscard]] bool hasEnoughKeys() const {
        return provenCount() >= (heardOtherInstrument() ? m_limits.fewestKeysInEnsemble : m_limits.fewestKeys);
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
            if (key >= keys::C4 - 12 && isSurelyPlayed(key, m_evidence)) {
                shares.push_back(*m_evidence.fits[key]->measurement.inharmonicity /
                                 typical::inharmonicity(key.midi));
            }
        }
        return shares.size() >= m_limits.fewestKeys ? std::optional(median(shares)) : std::nullopt;
    }

    /// How far the blows of one key differ in pitch, by the keys that were struck often.
    [[nodiscard]] Cents usualScatter() const {
        constexpr std::size_t often = 5;
        std::vector<Cents> scatters;
        for (const Key key : m_compass.keys()) {
            if (m_evidence.blows[key].size() >= often && isSurelyPlayed(key, m_evidence)) {
                scatters.push_back(m_evidence.fits[key]->scatter);
            }
        }
        return scatters.size() >= m_limits.fewestKeys ? median(scatters) : Cents{};
    }

private:
    void predictFromProvenKeys() {
        const InharmonicityModel model = fitInharmonicityModel(m_proven, m_stringing);
        for (const Key key : m_compass.keys()) {
            std::vector<Weighed> offsets;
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
                m_limits.neighboursPitchUncertainty,
                std::max(m_limits.neighboursInharmonicityUncertainty, trend.uncertainty)};
        }
    }

    void updateGuesses() {
        for (const Key key : m_compass.keys()) {
            m_guesses[key] = m_evidence.expected[key];
            if (!m_evidence.fits[key] || !isPromising(key, m_evidence)) {
                continue;
            }
            // A fit to a few blows would confirm itself if it were trusted fully. So until it is proven it
            // keeps a share of the neighbours' uncertainty, which falls with each blow.
            const double doubt =
                m_proven[key] ? 0 : 1 / (1 + static_cast<double>(m_evidence.blows[key].size()));
            const KeyGuess& expected = m_evidence.expected[key];
            const Measurement& fit = m_evidence.fits[key]->measurement;
            m_guesses[key] = {{fit.firstPartial, *fit.inharmonicity},
                              Cents{std::hypot(m_limits.blowPitchUncertainty.value, fit.pitchUncertainty.value,
                                               doubt * expected.pitchUncertainty.value)},
                              std::hypot(m_limits.blowInharmonicityUncertainty, fit.inharmonicityUncertainty,
                                         doubt * expected.inharmonicityUncertainty)};
        }
    }

    MusicLimits m_limits;
    std::span<const Chord> m_chords;
    Stringing m_stringing;
    Compass m_compass;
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

HeardMusic searchMusic(std::span<const Chord> chords, const MusicHints& hints, const Progress& progress,
                       const MusicLimits& limits) {
    Search search(chords, hints, limits);
    for (int round = 0; round < rounds; ++round) {
        if (!progress(static_cast<double>(round) / rounds)) {
            return {};
        }
        search.runRound();
    }
    if (search.usualScatter() > limits.mostUsualScatter) {
        return {.refusal = MusicRefusal::UnsteadyPitch};
    }
    const double stiffness = search.stiffness().value_or(1);
    if (stiffness < HarmonicityLimits{}.mostStiffness) {
        return {.refusal = MusicRefusal::NoInharmonicity};
    }
    // A guitar's B is as low as a harpsichord's, so a low B is accepted only if the user has said that the
    // instrument is lightly strung.
    if (stiffness < limits.leastPianoStiffness && !isLightlyStrung(hints.stringing.kind)) {
        return {.refusal = MusicRefusal::LightlyStrung};
    }
    if (!search.hasEnoughKeys()) {
        const bool heardAPianoAlone = search.provenCount() > 0 && !search.heardOtherInstrument();
        return {.refusal = heardAPianoAlone ? MusicRefusal::TooFewClearKeys : MusicRefusal::NoPiano};
    }
    return {.keys = search.keys(), .hasOtherInstrument = search.heardOtherInstrument()};
}

} // namespace railsback
