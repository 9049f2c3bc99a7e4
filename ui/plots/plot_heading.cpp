#include "ui/plots/plot_heading.h"

#include <QPainter>

namespace railsback {

namespace {

constexpr int margin = 10;

constexpr int gap = 12;

int sampleWidth(const Series& series) {
    return series.isLine() ? 22 : 12;
}

void paintSample(QPainter& painter, const Series& series, QPointF left, Theme theme) {
    const QPointF centre = left + QPointF(4, 0);
    painter.setPen(penOf(series, theme));
    painter.setBrush(series.mark == Series::Mark::Rings ? QBrush() : colourOf(series.ink, theme));
    if (series.isLine()) {
        painter.drawLine(left, left + QPointF(17, 0));
    } else if (series.mark == Series::Mark::Crosses) {
        painter.drawLine(centre + QPointF(-3, -3), centre + QPointF(3, 3));
        painter.drawLine(centre + QPointF(-3, 3), centre + QPointF(3, -3));
    } else if (series.mark == Series::Mark::Triangles) {
        painter.drawPolygon(
            QPolygonF({centre + QPointF(-3.5, 3), centre + QPointF(3.5, 3), centre + QPointF(0, -3.5)}));
    } else {
        painter.drawEllipse(centre, 2.5, 2.5);
    }
}

} // namespace

QPen penOf(const Series& series, Theme theme) {
    // Wide pens are very slow on long, noisy traces.
    const double width = series.points.size() > 700 ? 1 : series.mark == Series::Mark::Bold ? 2.5 : 1.3;
    QPen pen(colourOf(series.ink, theme), width, Qt::SolidLine, Qt::FlatCap, Qt::RoundJoin);
    if (series.mark == Series::Mark::Dashed) {
        pen.setDashPattern({5, 3});
    } else if (series.mark == Series::Mark::Dotted) {
        pen.setDashPattern({1.5, 2});
    }
    return pen;
}

void paintPanel(QPainter& painter, const QRectF& rect) {
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(colourOf(Ink::Rule));
    painter.setBrush(colourOf(Ink::Panel));
    painter.drawRoundedRect(rect.adjusted(0.5, 0.5, -0.5, -0.5), 6, 6);
}

int paintHeading(QPainter* painter, const PlotContent& content, int width, Theme theme) {
    const QFont titleFont = fontOfSize(13, QFont::DemiBold);
    const QFont legendFont = fontOfSize(11);
    const int rowHeight = titleFont.pixelSize() * 18 / 13;
    const QString title = QFontMetrics(titleFont).elidedText(content.title, Qt::ElideRight, width - 2 * margin);
    QPoint at(margin, 7);
    const auto write = [&](const QString& text, const QFont& font, Ink ink, int indent) {
        if (painter != nullptr) {
            painter->setFont(font);
            painter->setPen(colourOf(ink, theme));
            painter->drawText(QRect(at + QPoint(indent, 0), QSize(width, rowHeight)), Qt::AlignVCenter, text);
        }
        at.rx() += indent + QFontMetrics(font).horizontalAdvance(text) + gap;
    };
    write(title, titleFont, Ink::Text, 0);
    QStringList named{QString()};
    for (auto series = content.series.rbegin(); series != content.series.rend(); ++series) {
        if (named.contains(series->name) || series->points.isEmpty()) {
            continue;
        }
        named << series->name;
        const QString name =
            QFontMetrics(legendFont).elidedText(series->name, Qt::ElideMiddle, std::min(220, width - 50));
        if (at.x() + sampleWidth(*series) + QFontMetrics(legendFont).horizontalAdvance(name) > width - margin) {
            at = {margin, at.y() + rowHeight};
        }
        if (painter != nullptr) {
            paintSample(*painter, *series, at + QPointF(0, rowHeight / 2.0), theme);
        }
        write(name, legendFont, Ink::Muted, sampleWidth(*series));
    }
    return at.y() + rowHeight;
}

} // namespace railsback
