#pragma once

#include "core/live/reading.h"
#include "ui/tune/strobe_canvas.h"

#include <QCoreApplication>

namespace railsback {

/// The parts of the live display that keep no state of their own.
class StrobePictures {
    Q_DECLARE_TR_FUNCTIONS(StrobePictures)

public:
    /// Stripes that move one period for each turn, or arrows where they would be too fast for the screen.
    static void paintBand(const StrobeCanvas& canvas, const QRect& lane, const StrobeBand& band,
                          const QColor& colour);
    static void paintZoom(const StrobeCanvas& canvas, const QRect& area, const LiveReading& reading);
    /// The measured beat beside the planned one.
    static void paintInterval(const StrobeCanvas& canvas, const QRect& area, const HeardInterval& heard);

    /// Such as "4:2" or "between 4:2 and 6:3".
    [[nodiscard]] static QString nameOf(const IntervalWidth& width);
    /// Such as "F3 and F4".
    [[nodiscard]] static QString keysOf(const HeardInterval& heard);

private:
    struct Rate {
        QString title;
        std::optional<Hertz> rate;
        /// Within this it is called pure.
        Hertz doubt;
        std::optional<IntervalWidth> width;
        Ink ink = Ink::Text;
        /// It lies within its doubt of the rate that the targets would give.
        bool isAsExpected = false;
    };

    static void paintRate(const StrobeCanvas& canvas, const QRect& box, const Rate& rate);
};

} // namespace railsback
