#pragma once

#include "core/theory/key.h"

#include <QStringList>

/// Values as the window shows them: in the user's locale, with a typographic minus sign.
namespace railsback::display {

[[nodiscard]] QString number(double value, int decimals);
/// Always with its sign, except for zero.
[[nodiscard]] QString offset(Cents cents, int decimals = 1);
/// With the unit.
[[nodiscard]] QString frequency(Hertz hertz);
/// Such as "3.12·10⁻⁴".
[[nodiscard]] QString inharmonicity(Inharmonicity b);
[[nodiscard]] QString key(Key key);
/// Such as "A0–G♯1".
[[nodiscard]] QString range(Compass keys);
/// Beats a second, with the sign and without the unit.
[[nodiscard]] QString beat(Hertz rate);
/// The twelve notes from C up, without an octave.
[[nodiscard]] QStringList pitchClasses();
/// `one` for a count of 1, and otherwise `many` with the count in place of its %1.
[[nodiscard]] QString counted(qsizetype count, const QString& one, const QString& many);
/// Such as "Demo grand".
[[nodiscard]] QString demo(std::string_view name);
/// For a tooltip, which would otherwise take a user's "<b>" for markup.
[[nodiscard]] QString literal(const QString& text);

} // namespace railsback::display
