#pragma once

#include "core/theory/key.h"
#include "ui/style/theme.h"

#include <QList>
#include <QPointF>
#include <QString>

#include <functional>

namespace railsback {

struct Series {
    enum class Mark { Bold, Line, Dashed, Dotted, Dots, Rings, Crosses, Triangles };

    /// An empty name keeps it out of the legend and away from the pointer. Of several with one name, the legend
    /// shows the last.
    QString name;
    Mark mark = Mark::Line;
    Ink ink = Ink::Text;
    /// Ascending in x. A y that is not a number breaks the line.
    QList<QPointF> points;
    /// Empty, or the low and high end of each point's uncertainty, as x and y.
    QList<QPointF> doubt;

    [[nodiscard]] bool isLine() const { return mark <= Mark::Dotted; }
};

struct Axis {
    /// A bare axis has no figures.
    enum class Kind { Linear, Whole, Logarithmic, Keys, Bare };

    QString label;
    /// What is in view until the user zooms.
    double from = 0;
    double to = 1;
    Kind kind = Kind::Linear;

    [[nodiscard]] static Axis ofKeys(Compass compass) {
        return {{}, compass.lowest.midi - 1.0, compass.highest.midi + 1.0, Kind::Keys};
    }
};

/// A label above a point, or along a vertical line if it has no y.
struct Annotation {
    QString text;
    double x = 0;
    std::optional<double> y;
};

/// All that a plot shows, so that the window, a picture and a page can show the same.
struct PlotContent {
    QString title;
    Axis x;
    Axis y;
    /// Later ones are drawn over earlier ones.
    std::vector<Series> series;
    std::vector<Annotation> annotations;
    /// A point's position in words, for the pointer.
    std::function<QString(QPointF)> describe;
    /// Shown while there are no series.
    QString placeholder;

    /// Sets the y axis to hold all series so far, and at least `least`.
    void fitY(double leastFrom = INFINITY, double leastTo = -INFINITY);
};

/// A point for each key that `value` has a number for.
[[nodiscard]] QList<QPointF> pointsOver(Compass compass,
                                        const std::function<std::optional<double>(Key)>& value);
[[nodiscard]] Key keyAt(double x);
/// Such as "C4  +1.3 cents".
[[nodiscard]] QString describeKeyCents(QPointF point);
/// Such as "1.50 s  −12.0 dB".
[[nodiscard]] QString describeDecay(QPointF point);

} // namespace railsback
