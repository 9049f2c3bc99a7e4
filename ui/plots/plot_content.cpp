#include "ui/plots/plot_content.h"

#include "ui/style/display.h"

#include <QCoreApplication>

namespace railsback {

void PlotContent::fitY(double leastFrom, double leastTo) {
    double low = leastFrom;
    double high = leastTo;
    for (const Series& each : series) {
        for (const QPointF& point : each.points) {
            low = std::fmin(low, point.y());
            high = std::fmax(high, point.y());
        }
    }
    if (low > high) {
        return;
    }
    const double margin = std::max(0.07 * (high - low), 1e-6);
    y.from = y.kind == Axis::Kind::Logarithmic ? low / 1.5 : low - margin;
    y.to = y.kind == Axis::Kind::Logarithmic ? high * 1.5 : high + margin;
}

QList<QPointF> pointsOver(Compass compass, const std::function<std::optional<double>(Key)>& value) {
    QList<QPointF> points;
    for (const Key key : compass.keys()) {
        if (const std::optional<double> y = value(key)) {
            points << QPointF(key.midi, *y);
        }
    }
    return points;
}

Key keyAt(double x) {
    return {static_cast<int>(std::lround(std::clamp(x, 0.0, 127.0)))};
}

QString describeKeyCents(QPointF point) {
    return QCoreApplication::translate("Plot", "%1   %2 cents")
        .arg(display::key(keyAt(point.x())), display::offset(Cents{point.y()}));
}

QString describeDecay(QPointF point) {
    return QCoreApplication::translate("Plot", "%1 s   %2 dB")
        .arg(display::number(point.x(), 2), display::number(point.y(), 1));
}

} // namespace railsback
