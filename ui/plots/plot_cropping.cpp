#include "ui/plots/plot_cropping.h"

#include <array>
#include <cmath>

namespace railsback {

namespace {

/// A point, and the ends of its uncertainty.
struct Vertex {
    double x = 0;
    double y = 0;
    double low = 0;
    double high = 0;
};

bool holds(const Axis& axis, double value) {
    return value >= std::min(axis.from, axis.to) && value <= std::max(axis.from, axis.to);
}

double clampedTo(const Axis& axis, double value) {
    return std::clamp(value, std::min(axis.from, axis.to), std::max(axis.from, axis.to));
}

/// Lines are straight on the page, and so in this measure.
double onPage(const Axis& axis, double value) {
    return axis.kind == Axis::Kind::Logarithmic ? std::log(value) : value;
}

double between(const Axis& axis, double from, double to, double share) {
    const double value = std::lerp(onPage(axis, from), onPage(axis, to), share);
    return axis.kind == Axis::Kind::Logarithmic ? std::exp(value) : value;
}

/// Adds a vertex wherever the line crosses an end of that axis.
std::vector<Vertex> withCrossings(const std::vector<Vertex>& line, const PlotContent& plot,
                                  double Vertex::*along) {
    const Axis& axis = along == &Vertex::x ? plot.x : plot.y;
    std::vector<Vertex> result;
    for (std::size_t i = 0; i < line.size(); ++i) {
        const Vertex& from = line[i > 0 ? i - 1 : 0];
        const Vertex& to = line[i];
        const auto [lower, upper] = std::minmax(axis.from, axis.to);
        for (const double end : from.*along < to.*along ? std::array{lower, upper} : std::array{upper, lower}) {
            const double start = onPage(axis, from.*along);
            if (const double share = (onPage(axis, end) - start) / (onPage(axis, to.*along) - start);
                share > 0 && share < 1) {
                result.push_back({between(plot.x, from.x, to.x, share), between(plot.y, from.y, to.y, share),
                                  between(plot.y, from.low, to.low, share),
                                  between(plot.y, from.high, to.high, share)});
                result.back().*along = end;
            }
        }
        result.push_back(to);
    }
    return result;
}

void crop(Series& series, const PlotContent& plot) {
    const bool hasDoubt = !series.doubt.isEmpty();
    std::vector<Vertex> vertices;
    for (qsizetype i = 0; i < series.points.size(); ++i) {
        const QPointF doubt = series.doubt.value(i);
        vertices.push_back({series.points[i].x(), series.points[i].y(), doubt.x(), doubt.y()});
    }
    if (series.isLine()) {
        vertices = withCrossings(withCrossings(vertices, plot, &Vertex::x), plot, &Vertex::y);
    }
    series.points.clear();
    series.doubt.clear();
    for (const Vertex& vertex : vertices) {
        if (holds(plot.x, vertex.x) && (series.isLine() || holds(plot.y, vertex.y))) {
            series.points << QPointF(vertex.x, holds(plot.y, vertex.y) ? vertex.y : NAN);
            if (hasDoubt) {
                series.doubt << QPointF(clampedTo(plot.y, vertex.low), clampedTo(plot.y, vertex.high));
            }
        }
    }
}

} // namespace

PlotContent croppedToAxes(PlotContent content) {
    for (Series& series : content.series) {
        crop(series, content);
    }
    std::erase_if(content.annotations, [&](const Annotation& each) {
        return !holds(content.x, each.x) || (each.y && !holds(content.y, *each.y));
    });
    return content;
}

} // namespace railsback
