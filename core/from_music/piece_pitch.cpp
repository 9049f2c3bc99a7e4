#include "core/from_music/piece_pitch.h"

#include "core/base/statistics.h"
#include "core/from_music/chord_reader.h"

#include <complex>

namespace railsback {

namespace {
/// From G3 to G5 the strong peaks are first and second partials, which lie near equal temperament.
constexpr float lowestPositionUsed = 5450;
constexpr float highestPositionUsed = 7950;
constexpr double semitone = 100;
} // namespace

Cents pitchOfPiece(std::span<const Chord> chords, Cents near) {
    // A circular mean with a period of one semitone, since it is not known which key a peak belongs to.
    std::complex<double> sum;
    for (const Chord& chord : chords) {
        const std::vector<float> weights = peakWeights(chord);
        for (std::size_t i = 0; i < weights.size(); ++i) {
            if (const float position = chord.peaks[i].position;
                position > lowestPositionUsed && position < highestPositionUsed) {
                sum += std::polar(square(weights[i]), turn * (position - near.value) / semitone);
            }
        }
    }
    return near + Cents{semitone * std::arg(sum) / turn};
}

} // namespace railsback
