#include "ui/tune/strobe.h"

#include "ui/plots/plot_heading.h"
#include "ui/style/display.h"

#include <QPainter>

namespace railsback {

namespace {

using State = LiveReading::State;

constexpr Cents inTune{0.5};
constexpr Seconds traceTime{6};
constexpr int frameMs = 16;
/// One beat moves the pattern by this many pixels.
constexpr int period = 96;
/// Beyond this many beats a second the frames would show a wrong speed, or even the wrong way.
constexpr double fastestShown = 22;

void write(QPainter& painter, const QRect& area, int flags, const QString& text, const QFont& font,
           const QColor& colour) {
    painter.setFont(font);
    painter.setPen(colour);
    painter.drawText(area, flags, text);
}

} // namespace

Strobe::Strobe() {
    setAccessibleName(tr("Strobe"));
    setMinimumSize(480, 330);
    setAttribute(Qt::WA_OpaquePaintEvent);
}

void Strobe::setKey(Key key, const QString& caption) {
    if (key == m_key && caption == m_caption) {
        return;
    }
    if (std::exchange(m_key, key) != key) {
        m_trace.clear();
        m_reading = m_reading.key == key ? m_reading : LiveReading{};
    }
    m_caption = caption;
    update();
}

void Strobe::setHint(const QString& hint) {
    m_hint = hint;
    update();
}

void Strobe::addReadings(const std::vector<LiveReading>& readings) {
    for (const LiveReading& reading : readings) {
        m_changed |= reading.state != State::Blank || m_reading.state != State::Blank;
        // A figure is only ever shown under its own key's name.
        m_reading = reading.hasFigure() && reading.key != m_key ? LiveReading{} : reading;
        if (m_reading.hasFigure() &&
            (m_trace.empty() || std::abs(reading.time.value - m_trace.back().x()) > 0.025)) {
            m_trace.emplace_back(reading.time.value, reading.state == State::Live || reading.bands.empty()
                                                         ? reading.offset.value
                                                         : NAN);
        }
    }
    while (!m_trace.empty() && (m_trace.back().x() - m_trace.front().x() > traceTime.value ||
                                m_trace.back().x() < m_trace.front().x())) {
        m_trace.pop_front();
    }
    if (m_changed && !m_frameTimer.isActive()) {
        m_frameTimer.start(frameMs, Qt::PreciseTimer, this);
    }
}

void Strobe::clear() {
    m_reading = {};
    m_trace.clear();
    update();
}

void Strobe::timerEvent(QTimerEvent* /*event*/) {
    if (std::exchange(m_changed, false) || m_reading.state == State::Live) {
        update();
    } else {
        m_frameTimer.stop();
    }
}

QString Strobe::verdict() const {
    if (m_reading.state == State::WrongKey) {
        return tr("That was %1").arg(display::key(m_reading.key));
    }
    if (m_reading.interval) {
        return tr("%1 and %2")
            .arg(display::key(m_reading.interval->low), display::key(m_reading.interval->high()));
    }
    if (!m_reading.hasFigure()) {
        return {};
    }
    const QString side = abs(m_reading.offset) < inTune ? tr("in tune")
                         : m_reading.offset > Cents{0}  ? tr("sharp  ▲")
                                                        : tr("flat  ▼");
    return m_reading.state == State::Held ? tr("held · %1").arg(side) : side;
}

QColor Strobe::colourOfReading() const {
    const Ink ink = m_reading.state == State::WrongKey ? Ink::Bad
                    : abs(m_reading.offset) < inTune   ? Ink::Good
                                                       : Ink::Text;
    return tintOf(ink, m_reading.state == State::Held && !m_reading.bands.empty() ? 0.55 : 1);
}

void Strobe::paintFigure(QPainter& painter, const QRect& area) const {
    const QRect top = area.adjusted(0, 0, 0, -40);
    const QRect bottom(area.left(), top.bottom(), area.width(), 36);
    write(painter, top, Qt::AlignLeft | Qt::AlignVCenter, display::key(m_key),
          fontOfSize(top.height() * 3 / 4, QFont::DemiBold), colourOf(Ink::Accent));
    write(painter, bottom, Qt::AlignLeft | Qt::AlignTop, m_caption, fontOfSize(13), colourOf(Ink::Muted));
    write(painter, top.adjusted(0, 0, 0, -top.height() / 8), Qt::AlignRight | Qt::AlignBottom, tr("cents"),
          fontOfSize(15), colourOf(Ink::Muted));
    write(painter, top.adjusted(0, 0, -48, 0), Qt::AlignRight | Qt::AlignVCenter,
          m_reading.hasFigure() ? display::offset(m_reading.offset) : QStringLiteral("–"),
          fontOfSize(std::min(top.height() * 9 / 10, area.width() / 6), QFont::DemiBold),
          m_reading.hasFigure() ? colourOfReading() : colourOf(Ink::Rule));
    write(painter, bottom, Qt::AlignRight | Qt::AlignTop, verdict(), fontOfSize(22, QFont::DemiBold),
          colourOfReading());
}

void Strobe::paintInterval(QPainter& painter, const QRect& area) const {
    const HeardInterval& heard = *m_reading.interval;
    const QRect top(area.topLeft(), QSize(area.width(), area.height() * 3 / 10));
    write(painter, top, Qt::AlignCenter, verdict(),
          fontOfSize(std::min(top.height() * 2 / 3, area.width() / 8), QFont::DemiBold), colourOf(Ink::Accent));
    const QRect rest = area.adjusted(0, top.height(), 0, 0);
    write(painter, rest, Qt::AlignHCenter | Qt::AlignTop,
          heard.planned ? tr("Beats a second where partials %1 and %2 meet")
                              .arg(heard.type.lowPartial)
                              .arg(heard.type.highPartial)
                        : tr("This interval has no beat to tune by."),
          fontOfSize(15), colourOf(Ink::Muted));
    if (!heard.planned) {
        return;
    }
    const auto paintRate = [&](int column, const QString& name, std::optional<Hertz> rate, Hertz doubt) {
        const QRect box(rest.left() + column * (rest.width() + 8) / 2, rest.top() + 36, (rest.width() - 8) / 2,
                        rest.height() - 36);
        const QString side = !rate                 ? tr("not clear enough")
                             : abs(*rate) <= doubt ? tr("about pure")
                             : rate->value > 0     ? tr("wide")
                                                   : tr("narrow");
        painter.fillRect(box, colourOf(Ink::Ground));
        write(painter, box.adjusted(0, 14, 0, 0), Qt::AlignHCenter | Qt::AlignTop, name, fontOfSize(15),
              colourOf(Ink::Muted));
        write(painter, box, Qt::AlignCenter, rate ? display::number(abs(*rate).value, 1) : QStringLiteral("–"),
              fontOfSize(std::min(box.height() / 2, box.width() / 3), QFont::DemiBold),
              colourOf(column == 0 ? Ink::Text : Ink::Muted));
        write(painter, box.adjusted(0, 0, 0, -14), Qt::AlignHCenter | Qt::AlignBottom, side,
              fontOfSize(22, QFont::DemiBold), colourOf(column == 0 ? Ink::Text : Ink::Muted));
    };
    if (heard.beat) {
        paintRate(0, tr("Measured, ± %1").arg(display::number(std::max(0.1, heard.beat->uncertainty.value), 1)),
                  heard.beat->rate, heard.beat->uncertainty);
    } else {
        paintRate(0, tr("Measured"), std::nullopt, {});
    }
    paintRate(1, tr("Planned"), heard.planned, Hertz{0.05});
}

void Strobe::paintBands(QPainter& painter, const QRect& area) const {
    if (m_reading.bands.empty()) {
        painter.fillRect(area, colourOf(Ink::Ground));
        const QString text = m_reading.hasFigure()
                                 ? tr("The top octave is too short for a strobe: one value for each strike.")
                                 : m_hint;
        write(painter, area.adjusted(30, 0, -30, 0), Qt::AlignCenter | Qt::TextWordWrap, text, fontOfSize(15),
              colourOf(Ink::Muted));
        return;
    }
    const int others = static_cast<int>(m_reading.bands.size()) - 1;
    const int narrow = area.height() / 6;
    int top = area.top();
    for (const StrobeBand& band : m_reading.bands) {
        const bool main = top == area.top();
        const QRect lane(area.left() + 34, top, area.width() - 34,
                         (main ? area.height() - others * narrow : narrow) - 4);
        top = lane.bottom() + 5;
        write(painter, QRect(area.left(), lane.top(), 26, lane.height()), Qt::AlignCenter,
              QString::number(band.partial), fontOfSize(main ? 20 : 13, QFont::DemiBold),
              colourOf(main ? Ink::Text : Ink::Muted));
        painter.fillRect(lane, colourOf(Ink::Ground));
        const double strength = band.strength * (m_reading.state == State::Live ? 1 : 0.3);
        const QColor colour = tintOf(!main                            ? Ink::Muted
                                     : abs(m_reading.offset) < inTune ? Ink::Good
                                                                      : Ink::Accent,
                                     0.1 + 0.9 * strength);
        const double beats =
            m_reading.firstPartial.value * band.partial * (frequencyRatio(m_reading.offset) - 1);
        if (std::abs(beats) > fastestShown) {
            write(painter, lane, Qt::AlignCenter, QString(9, beats > 0 ? u'›' : u'‹'),
                  fontOfSize(lane.height(), QFont::Bold), colour);
            continue;
        }
        for (int x = static_cast<int>((band.turns - std::floor(band.turns) - 1) * period); x < lane.width();
             x += period) {
            painter.fillRect(QRect(lane.left() + x, lane.top(), period / 2, lane.height()) & lane, colour);
        }
    }
}

void Strobe::paintTrace(QPainter& painter, const QRect& area) const {
    double largest = 0;
    for (const QPointF& point : m_trace) {
        largest = std::fmax(largest, std::abs(point.y()));
    }
    const double range = largest <= 2 ? 2 : largest <= 5 ? 5 : largest <= 20 ? 20 : largest <= 50 ? 50 : 200;
    const QRect plot = area.adjusted(34, 0, 0, 0);
    const auto heightOf = [&](double cents) {
        return plot.center().y() - std::clamp(cents / range, -1.0, 1.0) * plot.height() / 2;
    };
    painter.fillRect(plot, colourOf(Ink::Ground));
    painter.fillRect(QRectF(QPointF(plot.left(), heightOf(inTune.value)),
                            QPointF(plot.right(), heightOf(-inTune.value) + 1)),
                     tintOf(Ink::Good, 0.18));
    const QRect scale(area.left(), area.top(), 29, area.height());
    for (const auto& [alignment, cents] :
         {std::pair{Qt::AlignTop, range}, {Qt::AlignVCenter, 0.0}, {Qt::AlignBottom, -range}}) {
        write(painter, scale, Qt::AlignRight | alignment, display::offset(Cents{cents}, 0), fontOfSize(11),
              colourOf(Ink::Muted));
    }
    write(painter, plot.adjusted(6, 3, 0, 0), Qt::AlignLeft | Qt::AlignTop,
          tr("last %1 s").arg(traceTime.value), fontOfSize(11), colourOf(Ink::Muted));
    // Small squares: a wide pen along so many points would cost most of a frame.
    const QColor colour = colourOf(Ink::Accent);
    for (const QPointF& point : m_trace) {
        if (!std::isnan(point.y())) {
            const double x =
                plot.right() - 3 - (m_trace.back().x() - point.x()) / traceTime.value * (plot.width() - 4);
            painter.fillRect(static_cast<int>(x), static_cast<int>(heightOf(point.y())) - 1, 4, 3, colour);
        }
    }
}

void Strobe::paintEvent(QPaintEvent* /*event*/) {
    ++m_frames;
    QPainter painter(this);
    painter.fillRect(rect(), colourOf(Ink::Ground));
    paintPanel(painter, rect());
    painter.setRenderHint(QPainter::Antialiasing, false);
    const QRect inner = rect().adjusted(16, 8, -16, -14);
    if (m_reading.interval) {
        paintInterval(painter, inner);
        return;
    }
    const int figure = inner.height() * 36 / 100;
    const int trace = inner.height() * 20 / 100;
    paintFigure(painter, {inner.topLeft(), QSize(inner.width(), figure)});
    paintBands(painter, inner.adjusted(0, figure, 0, -trace - 8));
    paintTrace(painter, inner.adjusted(0, inner.height() - trace, 0, 0));
}

} // namespace railsback
