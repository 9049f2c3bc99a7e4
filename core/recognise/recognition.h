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
    /// Its string was already sounding, and is no louder now: a damper, or a knock while a note rings.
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
    /// The measurement of the main string. BlowNamer leaves it empty if its last look has already reported that
    /// string.
    std::optional<Measurement> measured;
    /// With one string: a second key may have sounded too.
    bool maybeTwoKeys = false;
    /// The partials that the main string would share with that second key.
    PartialSet doubted;
    /// With one string: another string of the same key, far below it.
    std::optional<Hertz> flatterString;
};

/// The registers that the recogniser treats differently. Below `bassBelow` a note has dozens of crowded
/// partials, of which the lowest are weak. From `trebleFrom` up it is one or two lines and a thump, and is soon
/// gone.
inline constexpr Hertz bassBelow{130};
inline constexpr Hertz trebleFrom{900};
/// Nothing above this helps to name a key.
inline constexpr Hertz highestLine{9000};

} // namespace railsback
