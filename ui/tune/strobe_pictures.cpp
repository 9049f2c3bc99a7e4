#include "ui/tune/strobe_pictures.h"

#include "core/base/statistics.h"
#include "core/words/text.h"
#include "ui/style/display.h"

namespace railsback {

namespace {

/// One beat moves the stripes by this many pixels.
constexpr int stripePeriod = 96;
/// Beyond this the frames would show a wrong speed, or even the wrong way.
constexpr Hertz fastestStripes{22};
constexpr Decibels zoomDepth{-40};
constexpr Hertz plannedPureWithin{0.05};

} // namespace

void StrobePictures::paintBand(const StrobeCanvas& canvas, const QRect& lane, const StrobeBand& band,
                               const QColor& colour) {
    canvas.painter.fillRect(lane, colourOf(Ink::Ground));
    if (abs(band.speed) > fastestStripes) {
        canvas.write(
            lane, Qt::AlignCenter,
            QString(band.speed > Hertz{} ? QStringLiteral("▶     ") : QStringLiteral("◀     ")).repeated(9),
            fontOfSize(lane.height() * 4 / 5), colour);
        return;
    }
    const int period = canvas.scaled(stripePeriod);
    for (int x = static_cast<int>((band.turns - std::floor(band.turns) - 1) * period); x < lane.width();
         x += period) {
        canvas.painter.fillRect(QRect(lane.left() + x, lane.top(), period / 2, lane.height()) & lane, colour);
    }
}

void StrobePictures::paintZoom(const StrobeCanvas& canvas, const QRect& area, const LiveReading& reading) {
    const int labels = canvas.scaled(14);
    const QRect plot = area.adjusted(0, 0, 0, -labels);
    const auto xAt = [&](double position) {
        return plot.left() + static_cast<int>(std::lround((position + 1) / 2 * plot.width()));
    };
    canvas.painter.fillRect(plot, colourOf(Ink::Ground));
    for (const double cents : {-100, -50, -20, -10, -5, 0, 5, 10, 20, 50, 100}) {
        const int x = xAt(ZoomedSpectrum::positionOf(Cents{cents}));
        canvas.painter.fillRect(x, plot.top(), 1, plot.height(), colourOf(Ink::Rule));
        canvas.note({x - 50, plot.bottom() + 1, 100, labels}, Qt::AlignCenter, display::offset(Cents{cents}, 0),
                    10);
    }
    const QColor colour = tintOf(Ink::Blue, reading.faded ? 0.4 : 0.85);
    const double step = 2.0 / ZoomedSpectrum::points;
    for (int point = 0; reading.zoom && point < ZoomedSpectrum::points; ++point) {
        const auto height = static_cast<int>(ramp(reading.zoom->levels.at(point).value, zoomDepth.value, 0) *
                                             (plot.height() - labels - 2));
        const int left = xAt(point * step - 1);
        canvas.painter.fillRect(left, plot.bottom() + 1 - height, xAt((point + 1) * step - 1) - left, height,
                                colour);
    }
    canvas.painter.fillRect(xAt(0), plot.top(), canvas.scaled(1), plot.height(), colourOf(Ink::Good));
    canvas.note(plot.adjusted(6, 3, 0, 0), Qt::AlignLeft | Qt::AlignTop, tr("spectrum, cents from the target"));
}

QString StrobePictures::nameOf(const IntervalWidth& width) {
    const QString type = Text::of(width.type);
    switch (width.fit) {
    case IntervalWidth::Fit::Between:
        return tr("between %1 and %2").arg(type, Text::of(width.nextType()));
    case IntervalWidth::Fit::Narrower:
        return tr("narrower than %1").arg(type);
    case IntervalWidth::Fit::Wider:
        return tr("wider than %1").arg(type);
    case IntervalWidth::Fit::Pure:
        break;
    }
    return tr("close to %1").arg(type);
}

QString StrobePictures::keysOf(const HeardInterval& heard) {
    return tr("%1 and %2").arg(display::key(heard.low), display::key(heard.high()));
}

void StrobePictures::paintRate(const StrobeCanvas& canvas, const QRect& box, const Rate& rate) {
    const QString side = !rate.rate ? tr("too unclear to measure")
                         : abs(*rate.rate) <= rate.doubt
                             ? (rate.isAsExpected ? tr("as expected") : tr("about pure"))
                         : *rate.rate > Hertz{} ? tr("wide")
                                                : tr("narrow");
    const int margin = canvas.scaled(14);
    const int typeLine = rate.width ? canvas.scaled(26) : 0;
    canvas.painter.fillRect(box, colourOf(Ink::Ground));
    canvas.note(box.adjusted(0, margin, 0, 0), Qt::AlignHCenter | Qt::AlignTop, rate.title, 15);
    canvas.write(box.adjusted(0, 0, 0, -margin - typeLine), Qt::AlignCenter,
                 rate.rate ? display::number(abs(*rate.rate).value, 1) : QStringLiteral("–"),
                 fontOfSize(std::min(box.height() * 2 / 5, box.width() / 3), QFont::DemiBold),
                 colourOf(rate.ink));
    canvas.write(box.adjusted(0, 0, 0, -margin - typeLine), Qt::AlignHCenter | Qt::AlignBottom, side,
                 fontOfSize(canvas.scaled(22), QFont::DemiBold), colourOf(rate.ink));
    if (rate.width) {
        canvas.write(box.adjusted(0, 0, 0, -margin), Qt::AlignHCenter | Qt::AlignBottom, nameOf(*rate.width),
                     fontOfSize(canvas.scaled(17)), colourOf(rate.ink));
    }
}

void StrobePictures::paintInterval(const StrobeCanvas& canvas, const QRect& area, const HeardInterval& heard) {
    const QRect top(area.topLeft(), QSize(area.width(), area.height() / 4));
    canvas.write(top, Qt::AlignCenter, keysOf(heard),
                 fontOfSize(std::min(top.height() * 2 / 3, area.width() / 8), QFont::DemiBold),
                 colourOf(Ink::Accent));
    const QRect rest = area.adjusted(0, top.height(), 0, 0);
    canvas.note(rest, Qt::AlignHCenter | Qt::AlignTop,
                heard.planned ? tr("Beats a second where partials %1 meet").arg(Text::of(heard.type))
                              : tr("This interval has no beat to tune by."),
                15);
    if (!heard.planned) {
        return;
    }
    const QRect left(rest.left(), rest.top() + canvas.scaled(32), (rest.width() - 8) / 2,
                     rest.height() - canvas.scaled(32));
    Rate measured{tr("Measured")};
    if (heard.beat) {
        measured = {tr("Measured, ± %1").arg(display::number(std::max(0.1, heard.beat->uncertainty.value), 1)),
                    heard.beat->rate, heard.beat->uncertainty, heard.width};
        measured.isAsExpected = abs(heard.beat->rate - *heard.planned) <= heard.beat->uncertainty;
    }
    paintRate(canvas, left, measured);
    paintRate(
        canvas, left.translated(left.width() + 8, 0),
        {tr("Expected from the targets"), heard.planned, plannedPureWithin, heard.plannedWidth, Ink::Muted});
}

} // namespace railsback
