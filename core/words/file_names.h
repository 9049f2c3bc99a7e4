#pragma once

#include "core/theory/key.h"

#include <QString>

#include <optional>
#include <span>

namespace railsback {

/// The last note name in a text: C4, c#4, Db4, Cs4, C♯4 or Cis4, with C4 as middle C.
[[nodiscard]] std::optional<Key> noteNameIn(const QString& text);

/// What to call a piano that came from this path: its folder's name, or that of a file that holds all of it.
[[nodiscard]] QString pianoNameFrom(const QString& path);

/// `text` with whatever some file system forbids replaced.
[[nodiscard]] QString asFileName(QString text);

struct NamedSound {
    /// Without folder and extension.
    QString name;
    /// What was heard in the file, if anything.
    std::optional<Hertz> pitch;
};

struct NameReading {
    /// One for each file; empty where its name says nothing.
    std::vector<std::optional<Key>> keys;
    /// How far the piano lies from A440 if the names are right. Empty if they are no guide.
    std::optional<Cents> pianoPitch;
    /// The names look like keys, but fit the sounds in no known way.
    bool contradicted = false;
};

/// Decides from all the names and sounds together whether they count MIDI numbers or keys, or name notes,
/// and which octave is middle C's.
[[nodiscard]] NameReading readFileNames(std::span<const NamedSound> files, Compass compass);

} // namespace railsback
