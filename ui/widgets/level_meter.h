#pragma once

#include "ui/services/sound_devices.h"

#include <QElapsedTimer>
#include <QWidget>

namespace railsback {

/// The microphone's level, with a warning that stays up for a moment after the signal has clipped.
class LevelMeter : public QWidget {
    Q_OBJECT

public:
    explicit LevelMeter(SoundDevices& devices);

    [[nodiscard]] bool warnsOfClipping() const;

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    Decibels m_level{-200};
    QElapsedTimer m_sinceClipping;
};

} // namespace railsback
