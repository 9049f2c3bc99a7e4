#include "ui/plots/plot.h"

#include "ui/models/key_selection.h"
#include "ui/plots/plot_axes.h"
#include "ui/plots/plot_cropping.h"
#include "ui/plots/plot_heading.h"

#include <QPicture>
#include <QThread>

#include <qcustomplot.h>

namespace railsback {

namespace {

QCPScatterStyle scatterOf(const Series& series, Theme theme) {
    const QColor colour = colourOf(series.ink, theme);
    switch (series.mark) {
    case Series::Mark::Rings:
        return {QCPScatterStyle::ssCircle, QPen(colour), Qt::NoBrush, 5};
    case Series::Mark::Crosses:
        return {QCPScatterStyle::ssCross, QPen(colour, 1.3), Qt::NoBrush, 6};
    case Series::Mark::Triangles:
        return {QCPScatterStyle::ssTriangle, colour, colour, 6};
    default:
        return {QCPScatterStyle::ssDisc, colour, 3.5};
    }
}

} // namespace

class PlotCanvas : public QCustomPlot {
public:
    PlotCanvas(const PlotContent& content, QWidget* parent) : QCustomPlot(parent), m_content(content) {
        setInteractions(QCP::iRangeDrag | QCP::iRangeZoom);
        setFocusPolicy(Qt::TabFocus);
        // QCustomPlot would keep a right click from the Plot around it, which has the context menu.
        setAttribute(Qt::WA_NoMousePropagation, false);
        // Or each plot would have the whole window painted on its own.
        setPlottingHint(QCP::phImmediateRefresh, false);
        axisRect()->setMinimumMargins({8, 6, 12, 4});
    }

    /// Called with the x of a click, and whether Shift was down.
    std::function<void(double, bool)> onClick;
    std::function<void(Key, Cents)> onDrag;

    void rebuild(Theme theme) {
        m_theme = theme;
        clearPlottables();
        clearItems();
        m_lineCount = 0;
        setBackground(colourOf(Ink::Panel, theme));
        styleAxis(*xAxis, m_content.x, theme);
        styleAxis(*yAxis, m_content.y, theme);
        for (QCPAxis* axis : {xAxis, yAxis}) {
            axis->setVisible(!m_content.series.empty());
        }
        for (const Series& series : m_content.series) {
            addSeries(series);
        }
        for (const Annotation& annotation : m_content.annotations) {
            addAnnotation(annotation);
        }
        if (m_content.series.empty()) {
            addText(m_content.placeholder, Qt::AlignCenter, QCPItemPosition::ptViewportRatio, {0.5, 0.45})
                ->setClipToAxisRect(false);
        }
        m_shade = new QCPItemRect(this);
        m_shade->setLayer("background");
        m_shade->setPen(Qt::NoPen);
        m_shade->setBrush(tintOf(Ink::Accent, 0.2, theme));
        m_label = addText({}, Qt::AlignLeft, QCPItemPosition::ptAbsolute, {});
        m_label->setLayer("overlay");
        m_label->setColor(colourOf(Ink::Text, theme));
        m_label->setBrush(colourOf(Ink::Ground, theme));
        m_label->setPen(colourOf(Ink::Muted, theme));
        m_label->setPadding({6, 3, 6, 3});
        m_label->setClipToAxisRect(false);
        m_label->setVisible(false);
        shade(m_shaded);
        if (!m_zoomed && !m_dragged) {
            goHome();
        }
    }

    void goHome() {
        m_zoomed = false;
        xAxis->setRange(m_content.x.from, m_content.x.to);
        yAxis->setRange(m_content.y.from, m_content.y.to);
        redraw();
    }

    void shade(std::optional<Compass> range) {
        m_shaded = range;
        m_shade->setVisible(range && !m_content.series.empty());
        if (range) {
            m_shade->topLeft->setTypeY(QCPItemPosition::ptAxisRectRatio);
            m_shade->bottomRight->setTypeY(QCPItemPosition::ptAxisRectRatio);
            m_shade->topLeft->setCoords(range->lowest.midi - 0.5, 0);
            m_shade->bottomRight->setCoords(range->highest.midi + 0.5, 1);
        }
        redraw();
    }

    [[nodiscard]] QPointF pixelOf(QPointF point) const {
        return {xAxis->coordToPixel(point.x()), yAxis->coordToPixel(point.y())};
    }
    [[nodiscard]] QString label() const { return m_label->visible() ? m_label->text() : QString(); }

protected:
    void wheelEvent(QWheelEvent* event) override {
        const Qt::KeyboardModifiers held = event->modifiers();
        axisRect()->setRangeZoom(held.testFlag(Qt::ShiftModifier)     ? Qt::Horizontal
                                 : held.testFlag(Qt::ControlModifier) ? Qt::Vertical
                                                                      : Qt::Horizontal | Qt::Vertical);
        m_zoomed = true;
        QCustomPlot::wheelEvent(event);
    }

    void keyPressEvent(QKeyEvent* event) override {
        if (event->key() == Qt::Key_Plus || event->key() == Qt::Key_Minus) {
            const double factor = event->key() == Qt::Key_Plus ? 0.7 : 1 / 0.7;
            xAxis->scaleRange(factor, m_shaded ? m_shaded->lowest.midi : xAxis->range().center());
            yAxis->scaleRange(factor);
            m_zoomed = true;
            redraw();
        } else if (event->key() == Qt::Key_0) {
            goHome();
        } else {
            event->ignore();
        }
    }

    void mousePressEvent(QMouseEvent* event) override {
        m_pressedAt = event->pos();
        m_dragged = event->button() == Qt::LeftButton ? handleAt(event->position()) : std::nullopt;
        setInteraction(QCP::iRangeDrag, !m_dragged);
        QCustomPlot::mousePressEvent(event);
    }

    void mouseMoveEvent(QMouseEvent* event) override {
        const bool moving = event->buttons() != Qt::NoButton && (m_moved || isDrag(event->pos()));
        if (moving && m_dragged) {
            onDrag(*m_dragged, Cents{yAxis->pixelToCoord(event->pos().y()) -
                                     yAxis->pixelToCoord(m_moved.value_or(m_pressedAt).y())});
        }
        m_moved = moving ? std::optional(event->pos()) : std::nullopt;
        m_zoomed = m_zoomed || (moving && !m_dragged);
        setCursor(m_dragged || handleAt(event->position()) ? Qt::SizeVerCursor : Qt::ArrowCursor);
        QCustomPlot::mouseMoveEvent(event);
        nameNearestPoint(event->position());
    }

    void mouseReleaseEvent(QMouseEvent* event) override {
        QCustomPlot::mouseReleaseEvent(event);
        m_dragged.reset();
        if (!std::exchange(m_moved, std::nullopt) && onClick && event->button() == Qt::LeftButton) {
            onClick(xAxis->pixelToCoord(event->position().x()), event->modifiers().testFlag(Qt::ShiftModifier));
        }
    }

    void mouseDoubleClickEvent(QMouseEvent* /*event*/) override { goHome(); }
    void leaveEvent(QEvent* /*event*/) override { nameNearestPoint({-1000, -1000}); }
    void showEvent(QShowEvent* /*event*/) override { redraw(); }

private:
    [[nodiscard]] bool isDrag(QPoint position) const { return (position - m_pressedAt).manhattanLength() > 3; }

    [[nodiscard]] std::optional<Key> handleAt(QPointF pointer) const {
        if (!onDrag || m_content.series.empty() || m_content.series.back().mark != Series::Mark::Bold) {
            return std::nullopt;
        }
        const Key key = keyAt(xAxis->pixelToCoord(pointer.x()));
        const auto isHandle = [&](QPointF point) {
            return keyAt(point.x()) == key && std::abs(pixelOf(point).y() - pointer.y()) < 8;
        };
        return std::ranges::any_of(m_content.series.back().points, isHandle) ? std::optional(key)
                                                                             : std::nullopt;
    }

    void redraw() {
        if (isVisible()) {
            replot(rpQueuedReplot);
        }
    }

    QCPGraph* addPoints(const QList<QPointF>& points, const std::function<double(qsizetype)>& height) {
        QVector<QCPGraphData> values(points.size());
        for (qsizetype i = 0; i < points.size(); ++i) {
            values[i] = {points[i].x(), height(i)};
        }
        QCPGraph* added = addGraph();
        added->data()->set(values, true);
        added->setPen(Qt::NoPen);
        return added;
    }

    void addSeries(const Series& series) {
        if (!series.doubt.isEmpty() && series.isLine()) {
            QCPGraph* low = addPoints(series.points, [&](qsizetype i) { return series.doubt[i].x(); });
            QCPGraph* high = addPoints(series.points, [&](qsizetype i) { return series.doubt[i].y(); });
            high->setBrush(tintOf(series.ink, 0.18, m_theme));
            high->setChannelFillGraph(low);
        }
        QCPGraph* added = addPoints(series.points, [&](qsizetype i) { return series.points[i].y(); });
        added->setPen(penOf(series, m_theme));
        added->setAdaptiveSampling(series.points.size() > 700);
        if (series.isLine()) {
            return;
        }
        added->setLineStyle(QCPGraph::lsNone);
        added->setScatterStyle(scatterOf(series, m_theme));
        auto* bars = new QCPErrorBars(xAxis, yAxis);
        bars->setDataPlottable(added);
        bars->setWhiskerWidth(1); // none at all makes empty paths, which PDF readers complain of
        bars->setSymbolGap(0);
        bars->setPen(tintOf(series.ink, 0.6, m_theme));
        for (qsizetype i = 0; i < series.doubt.size(); ++i) {
            bars->addData(series.points[i].y() - series.doubt[i].x(),
                          series.doubt[i].y() - series.points[i].y());
        }
    }

    QCPItemText* addText(const QString& text, Qt::Alignment alignment, QCPItemPosition::PositionType type,
                         QPointF at) {
        auto* added = new QCPItemText(this);
        added->setText(text);
        added->setFont(fontOfSize(11));
        added->setColor(colourOf(Ink::Muted, m_theme));
        added->setPositionAlignment(alignment);
        added->position->setType(type);
        added->position->setCoords(at);
        return added;
    }

    void addAnnotation(const Annotation& annotation) {
        QCPItemText* text = addText(
            annotation.text, annotation.y ? Qt::AlignHCenter | Qt::AlignBottom : Qt::AlignLeft | Qt::AlignTop,
            QCPItemPosition::ptPlotCoords, {annotation.x, annotation.y.value_or(0)});
        text->setPadding({4, 0, 4, 3});
        if (!annotation.y) {
            text->position->setTypeY(QCPItemPosition::ptAxisRectRatio);
            // It hides the selection's shade, the grid and other labels' lines, but not the data.
            text->setLayer("grid");
            text->setBrush(colourOf(Ink::Panel, m_theme));
            // One under the other, so that near ones do not collide.
            text->position->setCoords(annotation.x, 0.06 * m_lineCount++);
            auto* line = new QCPItemStraightLine(this);
            line->setLayer("background");
            line->point1->setCoords(annotation.x, 1);
            line->point2->setCoords(annotation.x, 2);
            line->setPen(QPen(colourOf(Ink::Muted, m_theme), 1, Qt::DotLine));
        }
    }

    void nameNearestPoint(QPointF pointer) {
        double nearest = 24;
        QString text;
        for (const Series& series : m_content.series) {
            for (qsizetype i = 0; m_content.describe && !series.name.isEmpty() && i < series.points.size();
                 ++i) {
                // Marks win over the trace that they sit on.
                const double distance =
                    QLineF(pixelOf(series.points[i]), pointer).length() + (series.points.size() > 700 ? 12 : 0);
                if (distance <= nearest) {
                    nearest = distance;
                    text = series.name + '\n' + m_content.describe(series.points[i]);
                }
            }
        }
        const bool left = pointer.x() > width() / 2.0;
        const bool above = pointer.y() > height() / 2.0;
        m_label->setVisible(!text.isEmpty());
        m_label->setText(text);
        m_label->setTextAlignment(Qt::AlignLeft);
        m_label->setPositionAlignment((left ? Qt::AlignRight : Qt::AlignLeft) |
                                      (above ? Qt::AlignBottom : Qt::AlignTop));
        m_label->position->setCoords(pointer + QPointF(left ? -12 : 14, above ? -8 : 12));
        layer("overlay")->replot();
    }

    const PlotContent& m_content;
    Theme m_theme = Theme::Dark;
    QCPItemRect* m_shade = nullptr;
    QCPItemText* m_label = nullptr;
    std::optional<Compass> m_shaded;
    QPoint m_pressedAt;
    std::optional<QPoint> m_moved;
    std::optional<Key> m_dragged;
    bool m_zoomed = false;
    int m_lineCount = 0;
};

Plot::Plot(const QString& name, QWidget* parent) : QWidget(parent), m_canvas(new PlotCanvas(m_content, this)) {
    setObjectName(name);
    setMinimumSize(170, 130);
    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Expanding);
    m_canvas->setStatusTip(tr("Zoom with the wheel or + and − (Shift: sideways, Ctrl: up and down). Drag to "
                              "pan. Double-click or 0 resets."));
    m_canvas->setAccessibleName(tr("Plot"));
    m_canvas->rebuild(currentTheme());
}

void Plot::setContent(PlotContent content) {
    const bool otherSubject = content.title != m_content.title;
    m_content = std::move(content);
    m_canvas->setAccessibleName(m_content.title.isEmpty() ? tr("Plot") : m_content.title);
    m_canvas->rebuild(currentTheme());
    if (otherSubject) {
        resetView();
    }
    placeCanvas();
    update();
}

void Plot::follow(KeySelection& selection) {
    m_canvas->onClick = [&selection](double x, bool extend) {
        extend ? selection.extendTo(keyAt(x)) : selection.choose(keyAt(x));
    };
    const auto shade = [this, &selection] { m_canvas->shade(selection.range()); };
    connect(&selection, &KeySelection::selectionChanged, this, shade);
    connect(&selection, &KeySelection::keyChanged, this, shade);
    shade();
}

void Plot::allowDragging(std::function<void(Key, Cents)> dragged) {
    m_canvas->onDrag = std::move(dragged);
    m_canvas->setStatusTip(
        tr("Drag the curve to change the selected keys' targets. %1").arg(m_canvas->statusTip()));
}

QRectF Plot::view() const {
    return {m_canvas->xAxis->range().lower, m_canvas->yAxis->range().lower, m_canvas->xAxis->range().size(),
            m_canvas->yAxis->range().size()};
}

void Plot::resetView() {
    m_canvas->goHome();
}

QWidget* Plot::canvas() const {
    return m_canvas;
}

QPointF Plot::positionOf(QPointF point) const {
    return m_canvas->pixelOf(point);
}

QString Plot::pointerLabel() const {
    return m_canvas->label();
}

void Plot::placeCanvas() {
    m_canvas->setGeometry(
        rect().adjusted(3, paintHeading(nullptr, m_content, width(), currentTheme()), -3, -3));
}

void Plot::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    paintPanel(painter, rect());
    paintHeading(&painter, m_content, width(), currentTheme());
}

void Plot::resizeEvent(QResizeEvent* /*event*/) {
    placeCanvas();
}

void Plot::changeEvent(QEvent* event) {
    if (event->type() == QEvent::PaletteChange || event->type() == QEvent::StyleChange) {
        m_canvas->rebuild(currentTheme());
    }
}

namespace {

QPicture pictureOf(const PlotContent& content, QSize size, Theme theme) {
    const PlotContent cropped = croppedToAxes(content);
    QPicture picture;
    const auto draw = [&] {
        QCPPainter painter(&picture);
        painter.setModes(QCPPainter::pmVectorized | QCPPainter::pmNoCaching | QCPPainter::pmNonCosmetic);
        painter.setRenderHint(QPainter::Antialiasing);
        PlotCanvas canvas(cropped, nullptr);
        canvas.rebuild(theme);
        canvas.toPainter(&painter, size.width(), size.height());
    };
    // QCustomPlot is a widget, so only the window's thread may make one.
    const bool isWindowsThread = QThread::currentThread() == qApp->thread();
    QMetaObject::invokeMethod(qApp, draw,
                              isWindowsThread ? Qt::DirectConnection : Qt::BlockingQueuedConnection);
    return picture;
}

} // namespace

void paintPlot(QPainter& painter, const PlotContent& content, const QRect& area, Theme theme) {
    painter.save();
    painter.translate(area.topLeft());
    const int top = paintHeading(&painter, content, area.width(), theme);
    painter.translate(0, top);
    const QPicture picture = pictureOf(content, {area.width(), area.height() - top}, theme);
    // Qt scales a picture by the ratio of the two resolutions, which would make it depend on the screen's.
    painter.scale(static_cast<double>(picture.logicalDpiX()) / painter.device()->logicalDpiX(),
                  static_cast<double>(picture.logicalDpiY()) / painter.device()->logicalDpiY());
    painter.drawPicture(0, 0, picture);
    painter.restore();
}

} // namespace railsback
