#pragma once

#include "core/theory/key.h"

#include <QStringList>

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

} // namespace railsback
