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
    /// Turns a second.
    Hertz speed;
    /// From 0 in the noise to 1.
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

    Seconds time;
    State state = State::Blank;
    /// A blow fell within the last seconds.
    bool playing = false;
    /// With WrongKey the one that was heard, and with TwoKeys the lower.
    Key key;
    /// Counts the blows that were read, on all keys.
    int blow = 0;
    /// When the last of them fell.
    Seconds blowTime;

    Hertz firstPartial;
    /// From the key's aim.
    Cents offset;
    /// Fit to be kept as the key's reading.
    bool steady = false;
    /// The strings have no one pitch, and the figure is their middle.
    bool beating = false;
    /// Another key may be sounding too. The figure is then from the partials that the two do not share.
    bool maybeTwoKeys = false;
    /// It is a beep, a drone or a tuning fork, and no key's result.
    bool steadyTone = false;
    /// Held for longer than the gap between two blows.
    bool faded = false;

    /// It moves with the figure, as fast as its partial would beat, but never too fast to be seen.
    StrobeBand mainBand;
    /// The figure is from the main band's partial alone.
    bool onePartial = false;
    /// Single partials, ascending.
    std::vector<StrobeBand> bands;
    /// The last blows on this key, oldest first.
    std::vector<BlowMark> marks;
    /// How much lower the key stands after test blows than before them.
    std::optional<Cents> fall;
    /// From C6 up.
    std::shared_ptr<const ZoomedSpectrum> zoom;

    /// With TwoKeys.
    std::optional<HeardInterval> interval;

    /// Its figure may not be the key's own.
    [[nodiscard]] bool isDoubted() const { return maybeTwoKeys || steadyTone; }
    [[nodiscard]] bool hasFigure() const { return state == State::Live || state == State::Held; }
};

} // namespace railsback
