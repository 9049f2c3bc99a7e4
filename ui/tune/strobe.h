#pragma once

#include "core/live/tracker.h"

#include <QBasicTimer>
#include <QWidget>

#include <deque>

namespace railsback {

/// The live display: the key, the figure in cents, a strobe band for each partial, and the last seconds.
class Strobe : public QWidget {
    Q_OBJECT

public:
    Strobe();

    /// The key being tuned, and a line or two about its target.
    void setKey(Key key, const QString& caption);
    /// Shown while there is no reading.
    void setHint(const QString& hint);
    void addReadings(const std::vector<LiveReading>& readings);
    void clear();

    [[nodiscard]] const LiveReading& reading() const { return m_reading; }
    /// What it says in words, under the figure.
    [[nodiscard]] QString verdict() const;
    [[nodiscard]] int framesDrawn() const { return m_frames; }

protected:
    void paintEvent(QPaintEvent* event) override;
    void timerEvent(QTimerEvent* event) override;

private:
    void paintFigure(QPainter& painter, const QRect& area) const;
    void paintInterval(QPainter& painter, const QRect& area) const;
    void paintBands(QPainter& painter, const QRect& area) const;
    void paintTrace(QPainter& painter, const QRect& area) const;
    [[nodiscard]] QColor colourOfReading() const;

    Key m_key;
    QString m_caption;
    QString m_hint;
    LiveReading m_reading;
    /// Time and cents; the cents are no number while the display is not live.
    std::deque<QPointF> m_trace;
    QBasicTimer m_frameTimer;
    bool m_changed = false;
    int m_frames = 0;
};

} // namespace railsback
