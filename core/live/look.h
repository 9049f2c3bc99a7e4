#pragma once

#include "core/live/blow_odds.h"
#include "core/live/key_chooser.h"
#include "core/live/string_course.h"
#include "core/recognise/blow_detector.h"
#include "core/recognise/string_pair.h"

namespace railsback {

/// The times after a blow at which it is analysed. Each analysis is called a look.
inline constexpr Seconds firstLook{0.16};
/// Just before the next blow of someone who strikes four times a second.
inline constexpr Seconds secondLook{0.21};
/// From here on, the partials of the lowest notes are resolved.
inline constexpr Seconds fullLook{0.33};
/// Later looks only search for a hidden upper key, and let a beat be measured better.
inline constexpr Seconds lastNamingLook{0.6};

/// What the blows so far have left for the next one to be judged by.
struct EarlierBlows {
    /// The string or the two strings of the last blow, which may still ring.
    std::vector<StiffString> ringing;
    /// The display has lost them, so they are not held.
    bool haveEnded = false;
    /// Its BlowTraits::level.
    Decibels level;
    /// Set instead of `ringing` if that was a beep, a drone or a tuning fork.
    std::optional<StiffString> steadyTone;
    /// See BlowContext::touch.
    std::optional<Decibels> touch;
    /// The hums and whines that were heard when no note last sounded.
    std::vector<Peak> roomLines;
    Room room = Room::Quiet;

    /// A fainter onset interrupts nothing while it is judged.
    [[nodiscard]] bool isAsLoudAsABlow(const DetectedBlow& onset, const BlowSigns& signs) const {
        return !touch || onset.level.value > touch->value + signs.faintness.from;
    }
    [[nodiscard]] bool rings(const StiffString& string) const {
        return std::ranges::any_of(ringing, [&](const StiffString& old) { return isSameString(old, string); });
    }
};

/// Thresholds for HiddenKey::evidence. They are empirical, from check intervals mixed from seven recordings of
/// four pianos; house_test varies them.
struct SecondKeySigns {
    /// Above this a second key is suspected, and the lower key's reading is not kept. A key that sounded just
    /// before the blow needs no more to be taken as still there.
    double doubtful = 0.75;
    /// The evidence that is needed is multiplied by this for an early look, for a key that is struck again
    /// while it rings, and twice in a busy room or for the one key that the display is set to follow.
    double unlikely = 1.25;
    /// A key above, if it was played, is at most this much fainter than the struck key.
    Decibels faintest{-20};
    /// A string with less than this share of its key's B is a guitar's.
    double leastShareOfB = 0.25;
};

/// What a blow is named by, besides its sound.
struct NamingAids {
    const Aims& aims;
    const KeyChooser& chooser;
    const BlowSigns& signs;
    const SecondKeySigns& secondKey;
};

struct Look : NamingAids {
    const EarlierBlows& earlier;
    BlowSound sound;
    /// The time after the blow at which this look was due.
    Seconds age;

    [[nodiscard]] Key keyOf(const StiffString& string) const {
        return chooser.nearestTo(string.firstPartial, aims);
    }
};

} // namespace railsback
