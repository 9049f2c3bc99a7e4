#include "ui/tune/strobe_warning.h"

#include "ui/style/display.h"

#include <numbers>

namespace railsback {

namespace {

/// Those of road signs, in both themes.
constexpr QColor stopRed{0xC4, 0x16, 0x1C};
constexpr QColor cautionYellow{0xFF, 0xC8, 0x2E};
constexpr QColor signBlack{0x16, 0x16, 0x16};

/// A regular polygon that stands on one side.
QPolygonF signIn(const QRectF& square, int sides) {
    QPolygonF sign;
    for (int corner = 0; corner < sides; ++corner) {
        const double angle = (2 * corner + 1) * std::numbers::pi / sides;
        sign << QPointF(std::sin(angle), std::cos(angle));
    }
    const QRectF bounds = sign.boundingRect();
    const double scale = square.width() / bounds.width();
    for (QPointF& point : sign) {
        point = square.center() + (point - bounds.center()) * scale;
    }
    return sign;
}

} // namespace

QString StrobeWarning::otherKeyOf(const LiveReading& reading) {
    const QString rival = display::key(*reading.rival);
    const int step = *reading.rival - reading.key;
    return step == 1    ? tr("If this is %1, press →").arg(rival)
           : step == -1 ? tr("If this is %1, press ←").arg(rival)
                        : tr("If this is %1, select it").arg(rival);
}

QStringList StrobeWarning::wordsOf(const LiveReading& reading) {
    if (reading.warning == LiveReading::Warning::WrongPin) {
        return {tr("Is the lever on the right pin?"),
                tr("This string has not moved. Another may be tightening.")};
    }
    return {tr("Too sharp"), tr("Let the string down.")};
}

void StrobeWarning::paint(const StrobeCanvas& canvas, const QRect& area, const LiveReading& reading) {
    const bool stop = reading.warning == LiveReading::Warning::Stop;
    const QColor ink = stop ? QColor(Qt::white) : signBlack;
    QPainter& painter = canvas.painter;
    painter.fillRect(area, stop ? stopRed : cautionYellow);

    const int size = std::min(area.height() * 4 / 5, area.width() / 3);
    const int margin = size / 8;
    const QRect sign(area.left() + margin, area.center().y() - size / 2, size, size);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(QPen(ink, size / 22.0, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
    painter.setBrush(stop ? QBrush(ink) : Qt::NoBrush);
    painter.drawPolygon(signIn(sign, stop ? 8 : 3));
    canvas.write(stop ? sign : sign.translated(0, size / 8), Qt::AlignCenter,
                 stop ? tr("STOP") : QStringLiteral("?"),
                 fontOfSize(stop ? size * 3 / 10 : size / 2, QFont::Bold), stop ? stopRed : ink);

    const QStringList words = wordsOf(reading);
    const QRect text = area.adjusted(size + 2 * margin, 0, -margin, 0);
    const int divide = text.center().y() + (stop ? 0 : size / 8);
    canvas.write({text.topLeft(), QPoint(text.right(), divide)}, Qt::AlignBottom | Qt::TextWordWrap, words[0],
                 fontOfSize(stop ? size * 3 / 10 : size / 5, QFont::Bold), ink);
    canvas.write({QPoint(text.left(), divide + margin / 4), text.bottomRight()},
                 Qt::AlignTop | Qt::TextWordWrap, words[1],
                 fontOfSize(stop ? size / 7 : size / 9, QFont::DemiBold), ink);
}

} // namespace railsback
