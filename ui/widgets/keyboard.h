#pragma once

#include "ui/models/key_selection.h"

#include <QWidget>

namespace railsback {

/// Every key's state, and the selection.
class Keyboard : public QWidget {
    Q_OBJECT

public:
    /// What the mark on each key stands for.
    enum class Marks { RecordingQuality, TuningProgress };

    Keyboard(KeyTableModel& keys, KeySelection& selection);

    void showMarks(Marks marks);
    [[nodiscard]] QRectF rectOf(Key key) const;

protected:
    bool event(QEvent* event) override;
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    [[nodiscard]] std::optional<Key> keyUnder(QPointF position) const;
    void paintKey(QPainter& painter, Key key, bool selected) const;

    KeyTableModel& m_keys;
    KeySelection& m_selection;
    Marks m_marks = Marks::RecordingQuality;
};

} // namespace railsback
