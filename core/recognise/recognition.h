#pragma once

#include "core/dsp/sound.h"
#include "core/measure/measurement.h"

/// What the recogniser is asked, and what it answers.
namespace railsback {

/// The sound since a blow, and that of the moments before it.
struct BlowSound {
    SoundView note;
    SoundView before;
    /// The jump at its start was too large for a damper or a click.
    bool certain = false;
};

/// Why a sound is no key's note.
enum class Refusal {
    /// It is over before a string can be told from anything else.
    TooBrief,
    /// Its peaks, if it has any, are not the partials of a string.
    Noise,
    /// Its string sounded already, and no louder now: a damper, or a knock beside a note that rings.
    NothingNew,
    TooFaint,
    /// Mains hum, or any line that was there all along.
    Hum,
    /// A few resonances that are gone at once, or a rumble.
    Knock,
    /// A beep or a drone: it has no inharmonicity, and does not die away.
    SteadyTone,
    /// Its pitch wanders, or it is brief and has no inharmonicity.
    Voice
};

/// One string, two strings, or a refusal.
struct Recognition {
    /// The main string, and then the other of two. A refused sound has none, except that the live display is
    /// given a steady tone to read.
    std::vector<StiffString> strings;
    std::optional<Refusal> refusal;
    /// Of the main string. A look at a blow leaves it empty if the last look has already reported that string.
    std::optional<Measurement> measured;
    /// With one string: a second key may have sounded too.
    bool maybeTwoKeys = false;
    /// The partials in which such a key may be hiding.
    PartialSet doubted;
};

/// The registers that the recogniser treats differently. Under the first pitch a note has dozens of crowded
/// partials, and weak low ones. From the second up it is a line or two beside its thump, and soon gone.
inline constexpr Hertz bassBelow{130};
inline constexpr Hertz trebleFrom{900};
/// Nothing above this helps to name a key.
inline constexpr Hertz highestLine{9000};

} // namespace railsback
