#pragma once

#include "core/recognise/recognition.h"
#include "core/recognise/string_search.h"

/// Tests for sounds that the fit would accept as a string, but that behave as no string does.
namespace railsback {

/// What tells a string's decay from a steady tone. Empirical, from five instruments and from simulated beeps;
/// recogniser_test would show them wrong.
struct EnvelopeLimits {
    /// The decay is that of this many of the loudest partials.
    std::size_t partialsForDecay = 3;
    /// They are followed only until they have fallen this far, since the silence after a beep is no decay.
    Decibels endOfSound{30};
    /// A string falls by at least this much from the first third of that time to the last.
    Decibels leastDecay{1};
    /// A sound has a plateau if, for half of the time in which it is within `loudWithin` of its maximum, and
    /// for at least `shortestPlateau`, its level stays inside `plateauRange`. A string has none.
    Decibels loudWithin{10};
    Decibels plateauRange{0.3};
    Seconds shortestPlateau{0.2};
};

/// How a whole blow is told from talk, a knock or a click. No one sign settles it, so each adds to a doubt, and
/// a doubt of 1 refuses the sound. The weights are rounded from a logistic regression on 2600 notes of five
/// instruments, clean and spoilt, and 450 other sounds; spoilt_notes_test would show them wrong.
struct StringSigns {
    /// Partials that are no louder than before the blow are enough alone, and that doubt is gone once they rise
    /// by `fullRise`. A line that beats swells by itself, and many lines together by less, so that is taken
    /// off.
    Decibels fullRise{6};
    Decibels swellOfOneLine{5};
    /// The doubt if none of the blow's new sound lies on the partials.
    double allAstray = 1.2;
    /// A drift of the pitch that is enough alone. The strings of a wide unison take turns to be the loudest, so
    /// a stiff string is allowed more than a sound with exact harmonics.
    Cents driftOfAString{60};
    Cents driftOfHarmonics{8};
    /// The doubt if the partials hardly clear the noise floor, which a voice raises with its own moving lines.
    /// It is gone at `fullClearance`, and halved for a sound that lasts `provingTime`, as no syllable does.
    double faint = 0.9;
    Decibels fullClearance{45};
    /// The doubt if the sound is over at once. It is gone at `provingTime`, or at a top key's measuring time.
    double brief = 0.7;
    Seconds provingTime{1.2};
    /// One or two lines that fall further than this from one segment of the sound to the next are a knock,
    /// unless they then slow down to an aftersound. No wood resonates as high as the top keys, which may fall
    /// up to twice as far.
    Decibels steepestFall{21};

    EnvelopeLimits envelope;
};

/// Exact harmonics of 50 or 60 Hz, or of twice that.
[[nodiscard]] bool isMainsHum(const Measurement& measurement);

/// A bass string always sounds several partials. A line or two down there are a knock, traffic or ventilation.
[[nodiscard]] bool isRumble(const Measurement& measurement);

/// How the level of a sound's loudest partials changes while they sound.
enum class Envelope {
    DiesAway,
    /// They rise and fall, or swell, as the aftersound of a unison can too.
    Lingers,
    Level
};

[[nodiscard]] Envelope envelopeOf(SoundView note, const Measurement& measurement,
                                  const EnvelopeLimits& limits = {});

/// A beep or a drone: it has no inharmonicity, and does not die away while it sounds.
[[nodiscard]] bool isSteadyTone(SoundView note, const Measurement& measurement,
                                const EnvelopeLimits& limits = {});

/// Judges a whole blow by how it began, and by how its pitch and level change over time. Empty if it behaves
/// like a struck string. `other` is a second string that sounds with the measured one. A top key can fall as
/// fast as a knock, so it is not refused for that if its pitch is the `expected` one.
[[nodiscard]] std::optional<Refusal> refusalByCourse(const BlowSound& sound, const Measurement& measurement,
                                                     const std::optional<StiffString>& other,
                                                     const std::optional<PitchRange>& expected,
                                                     const StringSigns& signs = {});

} // namespace railsback
