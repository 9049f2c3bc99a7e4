#include "ui/widgets/level_meter.h"

#include "core/base/statistics.h"
#include "ui/style/theme.h"

#include <QPainter>

namespace railsback {

namespace {
constexpr Decibels lowest{-72};
constexpr Decibels clipping{-0.1};
constexpr int warningMs = 2500;
} // namespace

LevelMeter::LevelMeter(SoundDevices& devices) {
    setFixedSize(150, 22);
    setAccessibleName(tr("Input level"));
    setToolTip(tr("How loud the microphone's signal is. If it shows Clipping, turn the microphone down."));
    connect(&devices, &SoundDevices::levelChanged, this, [this, &devices](Decibels peak) {
        if (devices.state() == SoundDevices::State::Listening) {
            m_level = std::max(peak, m_level - Decibels{2});
        }
        if (peak >= clipping) {
            m_sinceClipping.start();
        }
        update();
    });
    connect(&devices, &SoundDevices::stateChanged, this, [this] {
        m_level = Decibels{-200};
        m_sinceClipping.invalidate();
        update();
    });
}

bool LevelMeter::warnsOfClipping() const {
    return m_sinceClipping.isValid() && m_sinceClipping.elapsed() < warningMs;
}

void LevelMeter::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    if (warnsOfClipping()) {
        painter.fillRect(rect(), colourOf(Ink::Bad));
        painter.setPen(colourOf(Ink::Panel));
        painter.setFont(fontOfSize(13, QFont::Bold));
        painter.drawText(rect(), Qt::AlignCenter, tr("Clipping"));
        return;
    }
    constexpr int segments = 30;
    const double lit = segments * ramp(m_level.value, lowest.value, 0);
    for (int i = 0; i < segments; ++i) {
        painter.fillRect(i * width() / segments, 4, 3, height() - 8,
                         colourOf(i >= lit            ? Ink::Rule
                                  : i >= segments - 3 ? Ink::Doubt
                                                      : Ink::Good));
    }
}

} // namespace railsback
