#pragma once

#include "core/theory/key.h"

#include <QStringList>

#include <optional>

namespace railsback {

/// How notes are named for people. Tables and other files for programs always use English, by Text::of().
enum class NoteNames { English, German, Solfege };

/// As on the command line and in the settings, in the order of the values.
[[nodiscard]] QStringList noteNamesCodes();
/// For the whole program, on all threads.
void useNoteNames(NoteNames names);
[[nodiscard]] NoteNames noteNamesInUse();

/// Without its octave, such as "C#", "Cis" or "Do#".
[[nodiscard]] QString pitchClassNameOf(Key key);
/// Middle C is in octave 4 in each of them.
[[nodiscard]] QString nameOf(Key key);
/// The same with a true sharp sign, for the window and for print.
[[nodiscard]] QString typesetNameOf(Key key);

/// How to read the names that mean different keys to different people.
struct Spelling {
    /// B is B flat, and As is A flat. Otherwise As is A sharp, as Cs is C sharp.
    bool german = false;
    /// A_1 is A#1, from a program that allows no # in a file's name.
    bool underscoreIsSharp = false;
};

/// The last note name in a text: C4, c#4, C4#, Db4, Cs4, C♯4, Cis4, H3 or Do#4, with middle C in octave 4.
[[nodiscard]] std::optional<Key> noteNameIn(const QString& text, Spelling spelling = {});

} // namespace railsback
