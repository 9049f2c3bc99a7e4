#pragma once

#include "ui/plots/plot_content.h"

#include <QWidget>

namespace railsback {

class KeySelection;
class PlotCanvas;

/// A plot that zooms with the wheel, pans with a drag, returns with a double click, and names the point
/// under the pointer. QCustomPlot stays behind it, because its header is slow to compile.
class Plot : public QWidget {
    Q_OBJECT

public:
    explicit Plot(const QString& name, QWidget* parent = nullptr);

    void setContent(PlotContent content);
    [[nodiscard]] const PlotContent& content() const { return m_content; }
    /// For a plot across the keyboard: shades the selected keys, and selects the one that is clicked.
    void follow(KeySelection& selection);

    /// Lets the user drag the last series up and down at a key, and reports each move.
    void allowDragging(std::function<void(Key, Cents)> dragged);

    /// What is in view, in the axes' units.
    [[nodiscard]] QRectF view() const;
    void resetView();
    /// The widget that takes the pointer, and a point's place in it.
    [[nodiscard]] QWidget* canvas() const;
    [[nodiscard]] QPointF positionOf(QPointF point) const;
    /// What the pointer's label says; empty if there is none.
    [[nodiscard]] QString pointerLabel() const;

protected:
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void changeEvent(QEvent* event) override;

private:
    void placeCanvas();

    PlotContent m_content;
    PlotCanvas* m_canvas;
};

/// Draws a plot with its heading on a page or a picture. Any thread may call it, as long as the window's thread
/// handles its events.
void paintPlot(QPainter& painter, const PlotContent& content, const QRect& area, Theme theme);

} // namespace railsback
