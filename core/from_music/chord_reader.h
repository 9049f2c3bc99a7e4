#pragma once

#include "core/from_music/chord.h"
#include "core/from_music/key_guess.h"

#include <span>

namespace railsback {

struct KeyInChord {
    Key key;
    /// The log-likelihood that is lost if the chord's other keys must explain the peaks without it.
    double evidence = 0;
    /// Its temporal centroid, from the window's start.
    Seconds centre;
    /// The level of its strongest peak, relative to the strongest line that sounds.
    Decibels prominence;
};

/// The key that explains a peak best, and its share of the explanation.
struct PeakOwner {
    std::int8_t midi = 0;
    /// In hundredths, as is the share that no key explains.
    std::uint8_t share = 0;
    std::uint8_t unexplained = 100;
};

struct ChordReading {
    /// Ascending.
    std::vector<KeyInChord> keys;
    /// One for each peak.
    std::vector<PeakOwner> owners;
};

/// How much each of a chord's peaks counts, from 0 to 1: little if it is faint, or may ring on from before.
[[nodiscard]] std::vector<float> peakWeights(const Chord& chord);

/// Finds the few keys whose partials explain a chord's peaks.
///
/// The peaks are modelled as a Poisson process. Its density is a background of stray peaks, plus a Gaussian at
/// each partial of each key. Expectation-maximisation finds each key's strength, as in the line-spectrum model
/// of Rigaud, Drémeau, David and Daudet (2013). Every partial that a key lacks lowers the likelihood, which
/// rules out the keys below a chord that share only some of its partials.
class ChordReader {
public:
    explicit ChordReader(const KeyGuesses& guesses);

    /// May be called on several threads at once.
    [[nodiscard]] ChordReading read(const Chord& chord) const;

    /// A peak that may be a partial of a key.
    struct Link {
        int peak = 0;
        /// The key's index in the compass.
        int key = 0;
        /// The density of the peaks that this key is expected to give here, in peaks for each cent.
        float density = 0;
    };

private:
    struct Line {
        int key = 0;
        float position = 0;
        float uncertainty = 0;
        float probability = 0;
    };

    [[nodiscard]] std::vector<Link> linksOf(const Chord& chord) const;
    [[nodiscard]] std::vector<float> expectedCounts(Hertz highest) const;

    Compass m_compass;
    std::vector<Line> m_lines;
    /// For each narrow band of positions, the lines that reach it.
    std::vector<std::vector<Line>> m_bands;
};

} // namespace railsback
