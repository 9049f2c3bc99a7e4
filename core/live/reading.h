#pragma once

#include "core/live/heard_interval.h"
#include "core/live/zoomed_spectrum.h"

#include <memory>

namespace railsback {

/// Within this a key is called in tune: half the tolerance of the Piano Technicians Guild's exam.
inline constexpr Cents inTune{0.5};

struct StrobeBand {
    int partial = 1;
    /// Its phase against its target's, in turns. It rises while the string is sharp.
    double turns = 0;
    /// In turns a second.
    Hertz speed;
    /// From 0 for a partial that is lost in the noise to 1 for a clear one.
    double strength = 0;
};

/// What one blow read. All the marks of a reading were taken equally long after their blows.
struct BlowMark {
    Cents offset;
    /// A test blow, much louder than those before it.
    bool hard = false;
};

/// What the live display shows at one moment.
struct LiveReading {
    enum class State {
        Blank,
        /// The figure follows a string that sounds.
        Live,
        /// The figure is the last one, between two blows or after the note has ended.
        Held,
        WrongKey,
        TwoKeys,
        TooQuiet
    };

    enum class Warning {
        None,
        /// The string has been pulled well past its aim.
        Stop,
        /// Blows have gone on for long, and the string has not moved.
        WrongPin
    };

    Seconds time;
    State state = State::Blank;
    /// A blow fell within the last seconds.
    bool playing = false;
    /// The key that is read. With WrongKey it is the key that was heard, and with TwoKeys the lower one.
    Key key;
    /// Counts the blows that were read, on all keys.
    int blow = 0;
    /// When the last of them fell.
    Seconds blowTime;

    Hertz firstPartial;
    /// What is kept if the key is left now: see RestingPitch.
    Hertz restingPitch;
    /// The figure: how far the first partial lies from the key's aim.
    Cents offset;
    /// Only in a rough pass: how far the aim lies above the key's target.
    std::optional<Cents> overpull;
    Warning warning = Warning::None;
    /// The first of the blows in a row on this key: when it fell, and its pitch. The display may have shown
    /// another key for some of those blows.
    std::optional<Seconds> keySince;
    Hertz keysFirstPitch;
    /// Another key that this may well be.
    std::optional<Key> rival;
    /// Another string of this key sounds too, this far from the aim. The figure is the sharpest string's.
    std::optional<Cents> flatterString;
    /// The figure is of a string that has still to be brought up to the key's first string.
    bool untunedString = false;
    /// Fit to be kept as the key's reading.
    bool steady = false;
    /// The unison beats, and the figure is the middle of its strings' pitches.
    bool beating = false;
    /// Another key may be sounding too. The figure is then from the partials that the two do not share.
    bool maybeTwoKeys = false;
    /// The sound is a beep, a drone or a tuning fork, and is not kept as a key's result.
    bool steadyTone = false;
    /// The figure has been held for longer than the usual gap between two blows.
    bool faded = false;

    /// The band that shows the figure. It moves as fast as its partial would beat, but never too fast to be
    /// seen.
    StrobeBand mainBand;
    /// The figure is from the main band's partial alone.
    bool onePartial = false;
    /// Single partials, ascending.
    std::vector<StrobeBand> bands;
    /// The last blows on this key, oldest first.
    std::vector<BlowMark> marks;
    /// How much lower the key stands after test blows than before them.
    std::optional<Cents> fall;
    /// Null below C6.
    std::shared_ptr<const ZoomedSpectrum> zoom;

    /// Only with TwoKeys.
    std::optional<HeardInterval> interval;

    /// Whether the figure may come from something other than this key alone, as it is to be left.
    [[nodiscard]] bool isDoubted() const { return maybeTwoKeys || steadyTone || rival || untunedString; }
    /// Whether a blow at that time, which was shown as that key, has turned out to be of this one.
    [[nodiscard]] bool disowns(Key shown, Seconds blowFell) const {
        return keySince && key != shown && blowFell >= *keySince;
    }
    [[nodiscard]] bool hasFigure() const { return state == State::Live || state == State::Held; }
};

} // namespace railsback
