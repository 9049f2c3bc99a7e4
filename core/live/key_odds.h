#pragma once

#include "core/live/aims.h"

namespace railsback {

/// How likely a blow is to be of each key. KeyChooser strings these odds together from blow to blow.

/// What one blow has shown so far. Its pitches are those of its sharpest string.
struct BlowEvidence {
    Seconds time;

    Hertz firstPitch;
    Hertz lastPitch;
    /// Another string that sounds with it, far below.
    std::optional<Hertz> flatterString;
    std::optional<KnownString> string;
};

/// What is remembered of a key that has been read in this pass.
struct KeyMemory {
    /// Its pitch before it was pulled, where the other strings of its unison still are.
    Hertz beforePull;
    /// The pitch at the end of its last blow, and how far that was from the end of the blow before.
    Hertz pitch;
    Cents lastMove;
    bool pulled = false;
    /// The blows in a row at which it has rested far past its aim.
    int blowsTooHigh = 0;
    /// Where its first string was left, while another of its strings sounds alone and is still far from that.
    std::optional<Hertz> firstString;
    /// Where another of its strings last was, while the unison is not done.
    std::optional<Hertz> flatterString;
    std::optional<KnownString> string;
};

/// One way to name the blows so far.
struct KeyHistory {
    std::map<Key, KeyMemory> keys;
    /// The key of the last blow, and the last key that was pulled.
    std::optional<Key> key;
    std::optional<Key> lastPulled;
    Seconds lastBlow;
    /// The blows in a row on `key`: how many, when the first fell, and its pitch.
    int blows = 0;
    Seconds since;
    Hertz firstPitch;
};

/// How a technician works, as probabilities and as widths in cents. They are estimates of practice and not
/// measurements; job_score_test and key_state_test would show them wrong.
struct WorkingHabits {
    /// The chance that the next blow is of another key: after a key that was only played, one that was pulled
    /// to its aim, one that was pulled and is still flat, and one that was pulled too far.
    double leavesPlayedKey = 0.4;
    double leavesTunedKey = 0.6;
    double leavesFlatKey = 0.1;
    double leavesOverpulledKey = 0.01;
    /// A pulled key is left this much more seldom without the pause in which the lever goes to another pin:
    /// after a blow at which it rested, and after one at which it moved.
    double withoutPause = 0.04;
    double withoutPauseInAPull = 0.01;
    Seconds shortestPause{1};
    Seconds fullPause{2};
    /// The chance that this other key is the one above: in general, and after a pull in a rough pass. Of the
    /// rest, the key below has the share `stepDown`, and each further key `leap`.
    double stepUp = 0.45;
    double stepUpInARaise = 0.8;
    double stepDown = 0.3;
    double leap = 0.03;
    /// After other keys have been played as a check, the chance that the work goes on from the last pulled key.
    double returnsToLever = 0.2;
    /// The chance of each other key, when the user has just chosen one, and when the display follows only one.
    double besideChosenKey = 0.006;
    double besideOnlyKey = 0.003;

    /// The chance that the lever has moved a string since its last blow: if it did at that blow too, if the
    /// string is off its aim, and if it is at its aim, without and after a pause. Such a move is about
    /// `pullBetweenBlows`.
    double movesOn = 0.5;
    double beginsToMove = 0.3;
    double movesOffItsAim = 0.03;
    double movesOffItsAimInAPause = 0.005;
    Cents pullBetweenBlows{30};
    /// A move down and away from the target is less likely, by a factor of e for each such step. It is rarer
    /// still once the string has been pulled.
    Cents letDownBetweenBlows{20};
    Cents letDownAfterAPull{8};
    /// The chance that a pulled key's blow is of another of its strings alone.
    double otherStringAlone = 0.08;
    /// The chance that a key's strings stand far apart when the pass comes to it.
    double splitAtFirstBlow = 0.02;
    /// The chance that a key was tuned while nothing listened, once tuning has begun.
    double tunedUnheard = 0.01;
    /// How much less likely a pull is that ends far past the aim. It is small on purpose: a larger penalty
    /// would explain the very mistake that breaks a string as the tuning of the next key.
    double pullsTooFar = 0.15;
    /// The same for each blow at which the string is left to rest there. For the same reason only so many
    /// count.
    double restsTooHigh = 0.2;
    int blowsTooHighCounted = 3;

    /// How far an untouched key lies from where its neighbours say. A share of keys strays further.
    Cents scatter{5};
    Cents strayScatter{35};
    double strays = 0.15;
    /// A piano that has not been heard stands about this near to pitch, unless it is neglected.
    Cents pitchScatter{12};
    double neglected = 0.25;
    Cents neglectedPitch{-35};
    Cents neglectedScatter{30};
    /// With one key followed alone: the chance that its string is new or slack, and about how far it then is.
    double slack = 0.3;
    Cents slackScatter{220};

    /// The B of a key against its neighbour's differs by this share from what the scale's trend says.
    double neighboursInharmonicity = 0.05;
    /// The chance that a blow's B is not what earlier blows have shown, because one was measured wrongly: in
    /// general, and for the key that has just been played several times.
    double otherWire = 0.1;
    double otherWireOnKeyAtWork = 0.004;
    /// The chance that it is not the stored one. The string may also be new, or the piano another.
    double otherWireThanStored = 0.3;
};

/// A string this far past its aim has been pulled too far. Setting a pin takes less.
inline constexpr Cents tooFarFrom{20};
/// This far past its aim, it is nearer to that of the next key.
inline constexpr Cents farPastTheAim{60};

/// The probability density, per cent, that a piano which has not been heard stands so far from its concert
/// pitch.
[[nodiscard]] double oddsOfPianoAt(Cents offset, const WorkingHabits& habits = {});

class KeyOdds {
public:
    KeyOdds(const KeyHistory& history, const Aims& aims, const WorkingHabits& habits)
        : m_history(history), m_aims(aims), m_habits(habits) {}

    /// Empty for a key that this pass has not read.
    [[nodiscard]] std::optional<KeyMemory> memoryOf(Key key) const;
    /// From 0 to 1: how surely the lever has had the time to go to another pin.
    [[nodiscard]] double pauseBefore(Seconds time) const;
    /// The chance that a blow at that time is of this key, before it is heard.
    [[nodiscard]] double ofPlaying(Key key, Seconds time) const;
    /// The probability density, per cent, of a blow on this key beginning at that pitch.
    [[nodiscard]] double ofPitch(Key key, Hertz pitch, Seconds time) const;
    /// The same for a string that may be new or slack.
    [[nodiscard]] double ofSlackString(Key key, Hertz pitch, Seconds time) const;
    /// The likelihood of all else that the blow shows: its other string, its pull and its B.
    [[nodiscard]] double ofStrings(Key key, const BlowEvidence& blow) const;
    /// What would be remembered of the key if the blow were its own.
    [[nodiscard]] KeyMemory after(Key key, const BlowEvidence& blow) const;
    /// Whether that pitch is at the key's aim, as near as a rough pass needs.
    [[nodiscard]] bool isAtItsAim(Key key, Hertz pitch) const;

private:
    /// Where the nearest keys that were read say that this one stands. Empty if they say nothing.
    [[nodiscard]] std::optional<Hertz> pitchByNeighbours(Key key) const;

    [[nodiscard]] double ofUnreadKey(Key key, Hertz pitch) const;
    [[nodiscard]] double ofStepFrom(Key from, Key key, Seconds time) const;
    /// The key's B by its own last blow, or by a neighbour's if that says more than the stored one.
    [[nodiscard]] std::optional<KnownString> stringByBlows(Key key) const;

    const KeyHistory& m_history;
    const Aims& m_aims;
    const WorkingHabits& m_habits;
};

} // namespace railsback
