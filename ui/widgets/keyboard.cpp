#include "ui/widgets/keyboard.h"

#include "ui/style/display.h"
#include "ui/style/theme.h"

#include <QHelpEvent>
#include <QPainter>
#include <QToolTip>

#include <array>

namespace railsback {

namespace {

constexpr double feltHeight = 3;
constexpr double namesHeight = 15;

/// A key's centre in white keys from C-1. Black keys lean outwards in their groups, as on a piano.
double centreOf(Key key) {
    constexpr std::array centres{0.5, 0.92, 1.5, 2.08, 2.5, 3.5, 3.88, 4.5, 5.0, 5.5, 6.12, 6.5};
    return std::floor(key.midi / 12.0) * 7 + centres.at(key.pitchClass());
}

void paintMark(QPainter& painter, QPointF centre, KeyState state, Theme ground) {
    constexpr double size = 3.6;
    const Ink ink = state == KeyState::Good || state == KeyState::Tuned ? Ink::Good
                    : state == KeyState::Unusable                       ? Ink::Bad
                                                                        : Ink::Doubt;
    painter.setPen(Qt::NoPen);
    painter.setBrush(colourOf(ink, ground));
    if (state == KeyState::Good) {
        painter.drawEllipse(centre, size, size);
    } else if (state == KeyState::Doubtful || state == KeyState::Sharp || state == KeyState::Flat) {
        const double base = state == KeyState::Flat ? -size : size;
        painter.drawPolygon(QPolygonF({centre + QPointF(-size - 1, base), centre + QPointF(size + 1, base),
                                       centre + QPointF(0, -1.25 * base)}));
    } else if (state == KeyState::Tuned) {
        painter.setPen(QPen(colourOf(ink, ground), 2.2));
        painter.drawPolyline(QPolygonF(
            {centre + QPointF(-size, 0), centre + QPointF(-1, size), centre + QPointF(size + 0.5, -size)}));
    } else if (state == KeyState::Drifted) {
        painter.setPen(QPen(colourOf(ink, ground), 1.8));
        painter.setBrush(Qt::NoBrush);
        painter.drawEllipse(centre, size, size);
    } else if (state == KeyState::Unusable) {
        painter.setPen(QPen(colourOf(ink, ground), 2));
        painter.drawLine(centre + QPointF(-size, -size), centre + QPointF(size, size));
        painter.drawLine(centre + QPointF(-size, size), centre + QPointF(size, -size));
    }
}

} // namespace

Keyboard::Keyboard(KeyTableModel& keys, KeySelection& selection) : m_keys(keys), m_selection(selection) {
    setFixedHeight(88);
    setFocusPolicy(Qt::StrongFocus);
    setAccessibleName(tr("Keyboard"));
    showMarks(Marks::RecordingQuality);
    connect(&keys, &KeyTableModel::dataChanged, this, qOverload<>(&QWidget::update));
    connect(&selection, &KeySelection::selectionChanged, this, qOverload<>(&QWidget::update));
    connect(&selection, &KeySelection::keyChanged, this,
            [this](Key key) { setAccessibleDescription(m_keys.describe(key)); });
}

void Keyboard::showMarks(Marks marks) {
    m_marks = marks;
    setStatusTip((marks == Marks::TuningProgress
                      ? tr("✓ in tune   ▲ still sharp   ▼ still flat   ○ was in tune, but has drifted.")
                      : tr("● recorded   ▲ poor recording   × recording not used.")) +
                 tr("   The left and right arrows move by a key, up and down by an octave."));
    update();
}

QRectF Keyboard::rectOf(Key key) const {
    const double left = centreOf(m_keys.compass().lowest) - 0.5;
    const double unit = width() / (centreOf(m_keys.compass().highest) + 0.5 - left);
    const double breadth = key.isBlack() ? 0.6 : 1;
    return {(centreOf(key) - left - breadth / 2) * unit, feltHeight, breadth * unit,
            (height() - feltHeight - namesHeight) * (key.isBlack() ? 0.62 : 1)};
}

std::optional<Key> Keyboard::keyUnder(QPointF position) const {
    std::optional<Key> found;
    for (const Key key : m_keys.compass().keys()) {
        if (rectOf(key).contains(position) && (key.isBlack() || !found)) {
            found = key;
        }
    }
    return found;
}

void Keyboard::paintKey(QPainter& painter, Key key, bool selected) const {
    const QRectF rect = rectOf(key);
    const KeyState state = m_marks == Marks::TuningProgress ? m_keys.progressOf(key) : m_keys.stateOf(key);
    const QColor ivory = state == KeyState::Unrecorded ? QColor(0xcfd2d6) : QColor(0xf7f5f0);
    painter.setPen(QColor(0x4a505a));
    painter.setBrush(selected ? colourOf(Ink::Accent, Theme::Dark) : key.isBlack() ? QColor(0x181b20) : ivory);
    painter.drawRoundedRect(rect.adjusted(0, -3, 0, 0), 2.5, 2.5);
    paintMark(painter, {rect.center().x(), rect.bottom() - 11}, state,
              key.isBlack() && !selected ? Theme::Dark : Theme::Light);
}

void Keyboard::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    const Compass selected = m_selection.range();
    for (const bool black : {false, true}) {
        for (const Key key : m_keys.compass().keys()) {
            if (key.isBlack() == black) {
                paintKey(painter, key, selected.contains(key));
            }
        }
    }
    painter.fillRect(QRectF(0, 0, width(), feltHeight), hasFocus() ? QColor(0xc8403c) : QColor(0x7a2a2a));
    for (const Key key : m_keys.compass().keys()) {
        const bool current = key == m_selection.key();
        if (current || (key.pitchClass() == 0 && std::abs(key - m_selection.key()) > 1)) {
            painter.setFont(fontOfSize(11, current ? QFont::Bold : QFont::Normal));
            painter.setPen(colourOf(current ? Ink::Accent : Ink::Muted));
            painter.drawText(QRectF(rectOf(key).center().x() - 20, height() - namesHeight, 40, namesHeight),
                             Qt::AlignCenter, display::key(key));
        }
    }
}

bool Keyboard::event(QEvent* event) {
    if (event->type() == QEvent::ToolTip) {
        const auto* help = static_cast<QHelpEvent*>(event);
        const std::optional<Key> key = keyUnder(help->pos());
        QToolTip::showText(help->globalPos(), key ? m_keys.describe(*key) : QString(), this);
        return true;
    }
    return QWidget::event(event);
}

void Keyboard::mousePressEvent(QMouseEvent* event) {
    if (const std::optional<Key> key = keyUnder(event->position())) {
        event->modifiers().testFlag(Qt::ShiftModifier) ? m_selection.extendTo(*key) : m_selection.choose(*key);
    }
}

void Keyboard::mouseMoveEvent(QMouseEvent* event) {
    if (const std::optional<Key> key = keyUnder(event->position())) {
        m_selection.extendTo(*key);
    }
}

void Keyboard::keyPressEvent(QKeyEvent* event) {
    static const QMap<int, int> steps{{Qt::Key_Left, -1}, {Qt::Key_Right, 1},   {Qt::Key_Down, -12},
                                      {Qt::Key_Up, 12},   {Qt::Key_Home, -127}, {Qt::Key_End, 127}};
    if (steps.contains(event->key())) {
        m_selection.choose(m_selection.key() + steps[event->key()]);
    } else {
        QWidget::keyPressEvent(event);
    }
}

} // namespace railsback
