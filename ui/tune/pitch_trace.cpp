#include "ui/tune/pitch_trace.h"

#include "ui/style/display.h"
#include "ui/tune/strobe_canvas.h"

#include <array>

namespace railsback {

namespace {

constexpr Seconds traceTime{6};
constexpr Seconds pointInterval{0.025};
constexpr std::array ranges{Cents{2}, Cents{5}, Cents{20}, Cents{50}, Cents{200}};
/// The scale widens when the reading has been off it for `wideningTime`, and narrows when a smaller scale would
/// have held the reading for `narrowingTime`.
constexpr Seconds wideningTime{0.4};
constexpr Seconds narrowingTime{2};
constexpr int markPlaces = 6;
constexpr int captionHeight = 15;

Cents rangeFor(Cents offset) {
    return *std::lower_bound(ranges.begin(), ranges.end() - 1, offset);
}

} // namespace

void PitchTrace::add(const LiveReading& reading) {
    m_marks = reading.marks;
    if (!m_points.empty() && reading.time < m_points.back().time) {
        m_points.clear();
    }
    if (!m_points.empty() && reading.time - m_points.back().time < pointInterval) {
        return;
    }
    m_points.push_back({reading.time, reading.offset, reading.state == LiveReading::State::Live});
    while (reading.time - m_points.front().time > traceTime) {
        m_points.pop_front();
    }
    rescale();
}

void PitchTrace::rescale() {
    Cents least = ranges.back();
    Cents most;
    for (const Point& point : m_points) {
        const Seconds age = m_points.back().time - point.time;
        least = age <= wideningTime ? std::min(least, abs(point.offset)) : least;
        most = age <= narrowingTime ? std::max(most, abs(point.offset)) : most;
    }
    m_range = std::clamp(m_range, rangeFor(least), rangeFor(most));
}

int PitchTrace::heightOf(Cents offset, const QRect& plot) const {
    return plot.center().y() -
           static_cast<int>(std::lround(std::clamp(offset / m_range, -1.0, 1.0) * (plot.height() / 2.0 - 3)));
}

void PitchTrace::paintGround(const StrobeCanvas& canvas, const QRect& plot, const QString& title) const {
    canvas.painter.fillRect(plot, colourOf(Ink::Ground));
    canvas.painter.fillRect(
        QRect(QPoint(plot.left(), heightOf(inTune, plot)), QPoint(plot.right(), heightOf(-inTune, plot))),
        tintOf(Ink::Good, 0.18));
    canvas.note({plot.left(), plot.bottom() + 1, plot.width(), canvas.scaled(captionHeight)},
                Qt::AlignLeft | Qt::AlignVCenter, title);
}

void PitchTrace::paintMarks(const StrobeCanvas& canvas, const QRect& plot) const {
    // The figures take the caption's place as they fill the row.
    paintGround(canvas, plot, std::ssize(m_marks) <= markPlaces - 2 ? tr("last blows") : QString());
    const int width = plot.width() / markPlaces;
    const int size = canvas.scaled(4);
    canvas.painter.setRenderHint(QPainter::Antialiasing);
    int left = plot.right() - width * static_cast<int>(m_marks.size());
    for (const BlowMark& mark : m_marks) {
        const QPoint at(left + width / 2, heightOf(mark.offset, plot));
        const QColor colour = colourOf(&mark == &m_marks.back() ? Ink::Accent : Ink::Text);
        canvas.painter.setPen(Qt::NoPen);
        canvas.painter.setBrush(colour);
        if (mark.hard) {
            canvas.painter.drawPolygon(QPolygon{at + QPoint(-size - 2, -size), at + QPoint(size + 2, -size),
                                                at + QPoint(0, size + 2)});
        } else {
            canvas.painter.drawEllipse(at, size, size);
        }
        canvas.write({left - 4, plot.bottom() + 1, width + 8, canvas.scaled(captionHeight)}, Qt::AlignCenter,
                     display::offset(mark.offset, abs(mark.offset) < Cents{10} ? 1 : 0),
                     fontOfSize(canvas.scaled(11)), colour);
        left += width;
    }
    canvas.painter.setRenderHint(QPainter::Antialiasing, false);
}

void PitchTrace::paint(const StrobeCanvas& canvas, const QRect& whole) const {
    const QRect area = whole.adjusted(0, 0, 0, -canvas.scaled(captionHeight));
    const int marks = canvas.scaled(36) * markPlaces;
    const QRect plot = area.adjusted(canvas.scaled(34), 0, -marks - 6, 0);
    const QRect scale(area.left(), area.top(), canvas.scaled(29), area.height());
    for (const auto& [alignment, offset] :
         {std::pair{Qt::AlignTop, m_range}, {Qt::AlignVCenter, Cents{}}, {Qt::AlignBottom, -m_range}}) {
        canvas.note(scale, Qt::AlignRight | alignment, display::offset(offset, 0));
    }
    paintGround(canvas, plot, tr("last %1 seconds").arg(traceTime.value));
    // Small squares: a wide pen along so many points would cost most of a frame.
    const std::array colours{tintOf(Ink::Accent, 0.3), colourOf(Ink::Accent)};
    const int width = static_cast<int>(plot.width() * (pointInterval / traceTime)) + 2;
    for (const Point& point : m_points) {
        const double age = (m_points.back().time - point.time) / traceTime;
        canvas.painter.fillRect(plot.right() + 1 - width - static_cast<int>(age * (plot.width() - width)),
                                heightOf(point.offset, plot) - 1, width, canvas.scaled(3),
                                colours.at(point.live ? 1 : 0));
    }
    paintMarks(canvas, area.adjusted(area.width() - marks, 0, 0, 0));
}

} // namespace railsback
