#pragma once

#include "ui/style/theme.h"

#include <QPainter>

namespace railsback {

/// The painter of the live display, with the factor by which a large window enlarges its small text.
struct StrobeCanvas {
    QPainter& painter;
    double scale = 1;

    [[nodiscard]] int scaled(int pixels) const { return static_cast<int>(pixels * scale); }

    void write(const QRect& area, int flags, const QString& text, const QFont& font,
               const QColor& colour) const {
        painter.setFont(font);
        painter.setPen(colour);
        painter.drawText(area, flags, text);
    }
    /// Small and muted.
    void note(const QRect& area, int flags, const QString& text, int pixels = 11) const {
        write(area, flags, text, fontOfSize(scaled(pixels)), colourOf(Ink::Muted));
    }
};

} // namespace railsback
