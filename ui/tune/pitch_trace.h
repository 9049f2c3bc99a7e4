#pragma once

#include "core/live/reading.h"

#include <QCoreApplication>
#include <QRect>

#include <deque>

namespace railsback {

struct StrobeCanvas;

/// The figure's last seconds, and beside them the marks of the last blows.
class PitchTrace {
    Q_DECLARE_TR_FUNCTIONS(PitchTrace)

public:
    /// `reading` has a figure.
    void add(const LiveReading& reading);
    void clear() { *this = {}; }

    /// From the middle to either edge. A brief spike runs off the edge, and does not change it.
    [[nodiscard]] Cents range() const { return m_range; }
    void paint(const StrobeCanvas& canvas, const QRect& whole) const;

private:
    struct Point {
        Seconds time;
        Cents offset;
        bool live = false;
    };

    void rescale();
    [[nodiscard]] int heightOf(Cents offset, const QRect& plot) const;
    void paintGround(const StrobeCanvas& canvas, const QRect& plot, const QString& title) const;
    void paintMarks(const StrobeCanvas& canvas, const QRect& plot) const;

    std::deque<Point> m_points;
    std::vector<BlowMark> m_marks;
    Cents m_range{2};
};

} // namespace railsback
