#pragma once

#include <QColor>
#include <QFont>

namespace railsback {

/// What a colour is for. No meaning rests on colour alone: each use also has a shape, a dash or a word.
enum class Ink { Text, Muted, Rule, Panel, Ground, Accent, Blue, Violet, Teal, Rose, Good, Doubt, Bad };

enum class Theme { Dark, Light };

void applyTheme(Theme theme);
/// Enlarges all text, for a projector.
void scaleText(double factor);
[[nodiscard]] Theme currentTheme();

[[nodiscard]] QColor colourOf(Ink ink, Theme theme = currentTheme());
[[nodiscard]] QColor tintOf(Ink ink, double opacity, Theme theme = currentTheme());
/// A different ink for each line of a plot. After six they repeat.
[[nodiscard]] Ink seriesInk(int index);
/// A different ink for each tuning, avoiding those of the reference curves and the pitches as found.
[[nodiscard]] Ink tuningInk(int index);

/// 256 colours from silence to the loudest, for a picture of a sound.
[[nodiscard]] QList<QRgb> levelShades();

[[nodiscard]] QFont fontOfSize(int pixels, QFont::Weight weight = QFont::Normal);

} // namespace railsback
