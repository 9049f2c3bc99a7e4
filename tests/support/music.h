#pragma once

#include "core/dsp/sound.h"
#include "core/synthesis/synthetic_note.h"
#include "core/theory/key.h"

#include <QString>

#include <functional>
#include <map>

/// Music whose truth is known.
namespace railsback::test {

struct ScoreNote {
    Key key;
    Seconds start;
    Seconds end;
    /// From 0 to 1.
    double force = 1;
};

using Score = std::vector<ScoreNote>;

enum class Pedal { Up, Down };

/// A bass, chords and a tune that wander through the keys, played a little unevenly.
[[nodiscard]] Score improvisation(Seconds length, Pedal pedal = Pedal::Up, std::uint64_t seed = 1);
/// Slow broken chords over a bass that is doubled at the octave, with the pedal down. `tonic` is the lowest
/// bass note.
[[nodiscard]] Score slowArpeggios(Seconds length, Key tonic);
/// A file with a row for each note: start and end in seconds, MIDI number, velocity.
[[nodiscard]] Score scoreIn(const QString& path);
[[nodiscard]] std::map<Key, int> blowsOf(const Score& score);

/// Gives a key's note from its blow on, at `musicRate`; none for a key that it lacks.
using Strings = std::function<Sound(Key)>;
inline constexpr Hertz musicRate{16000};

/// A recorded or a demo piano, named as in pianos.h. `detuning` gives the cents by which each key is moved.
[[nodiscard]] Strings keysOf(const QString& piano, const std::function<Cents(Key)>& detuning = {});
/// The same for any folder of such files.
[[nodiscard]] Strings keysIn(const QString& folder, const std::function<Cents(Key)>& detuning = {});
/// Synthesises each key from that recipe.
[[nodiscard]] Strings keysFrom(const std::function<NoteRecipe(Key)>& recipe);

/// The same keys struck softly: their upper partials fall away.
[[nodiscard]] Strings struckSoftly(const Strings& strings);

/// Of quiet before a score begins.
inline constexpr Seconds musicOpening{0.5};
/// With dampers, and a room's hiss.
[[nodiscard]] Sound performed(const Score& score, const Strings& strings);

} // namespace railsback::test
