#pragma once

#include "core/live/reading.h"
#include "ui/tune/strobe_canvas.h"

#include <QCoreApplication>

namespace railsback {

/// The warnings that take the place of the strobe. They are to be seen at arm's length, and by shape and words
/// as well as by colour.
class StrobeWarning {
    Q_DECLARE_TR_FUNCTIONS(StrobeWarning)

public:
    /// The headline, and what to do.
    [[nodiscard]] static QStringList wordsOf(const LiveReading& reading);
    /// How to go to the reading's rival.
    [[nodiscard]] static QString otherKeyOf(const LiveReading& reading);
    static void paint(const StrobeCanvas& canvas, const QRect& area, const LiveReading& reading);
};

} // namespace railsback
