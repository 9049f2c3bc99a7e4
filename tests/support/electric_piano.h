#pragma once

#include "core/theory/key.h"

#include <QString>

namespace railsback::test {

/// A reed has many partials. A tine has few, in the treble only one, and an overtone that is no harmonic.
enum class Vibrator { Reed, Tine };

/// Writes a file for each of these keys of an electric piano, named by MIDI number.
void writeElectricPiano(const QString& folder, Vibrator vibrator, const std::vector<Key>& played);

} // namespace railsback::test
