#pragma once

#include "core/scale/scale.h"

namespace railsback {

/// A key that sounds, with its stored recording if it has one.
struct SoundingKey {
    StiffString string;
    std::optional<ScaleKey> recorded;

    /// How far the soundboard moves that partial off the stiff-string law, according to the recording. Zero
    /// without a recording.
    [[nodiscard]] Cents displacementOf(int number) const {
        return recorded ? recorded->aboveFirst(number) - recorded->byLaw(number) : Cents{};
    }
    [[nodiscard]] Hertz partial(int number) const {
        return transposed(string.partial(number), displacementOf(number));
    }

    /// Fits the string to `partials`, which must not be empty, after taking out their displacements.
    [[nodiscard]] StringFit fittedTo(std::vector<Partial> partials) const {
        for (Partial& each : partials) {
            each.frequency = transposed(each.frequency, -displacementOf(each.number));
        }
        return fitString(partials, string, knownInharmonicityOf(recorded));
    }
};

} // namespace railsback
