#pragma once

#include "core/theory/key.h"
#include "core/theory/stiff_string.h"

#include <QString>

#include <optional>
#include <span>
#include <vector>

namespace railsback {

/// From here on a note is plainly the next key's, if it is not a slack string's.
inline constexpr Cents plainlyTheNextKey{70};

struct NamedSound {
    /// Without folder and extension; empty for a note that has no file to itself.
    QString name;
    /// What was heard, if anything.
    std::optional<Hertz> pitch;
    std::optional<Inharmonicity> inharmonicity;
};

/// What is known of a piano before its files' names are read.
struct KnownOfPiano {
    Compass compass;
    /// Roughly how far it lies from A440.
    std::optional<Cents> pitch;
    /// Where that is not known, it is taken to be near this.
    Hertz concertPitch = standardPitch;
};

struct FileKey {
    /// The key that the name gives, if any.
    std::optional<Key> said;
    /// The sound is plainly that of a neighbour of that key, so the name does not count.
    bool isOverruled = false;

    [[nodiscard]] std::optional<Key> counting() const { return isOverruled ? std::nullopt : said; }
};

struct NameReading {
    /// One for each sound.
    std::vector<FileKey> keys;
    /// How far the piano lies from A440. Empty if no name counts.
    std::optional<Cents> pianoPitch;
    /// Whether a name bears out that pitch, which the sound alone may have a semitone wrong.
    bool settlesSemitone = false;
    /// Most names look like keys, but fit the sounds in no known way.
    bool contradicted = false;
};

/// Decides from all the names and sounds together whether they count MIDI numbers or keys, or name notes, in
/// which spelling, and which octave is middle C's. A name counts only where the sound bears it out.
[[nodiscard]] NameReading readFileNames(std::span<const NamedSound> sounds, const KnownOfPiano& piano);

} // namespace railsback
