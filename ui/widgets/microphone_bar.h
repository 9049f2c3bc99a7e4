#pragma once

#include "ui/services/sound_devices.h"

#include <QWidget>

class QComboBox;

namespace railsback {

/// The choice of device, channel and rate.
class MicrophoneBar : public QWidget {
    Q_OBJECT

public:
    explicit MicrophoneBar(SoundDevices& devices);

protected:
    void showEvent(QShowEvent* event) override;

private:
    void refresh();
    void apply();

    SoundDevices& m_devices;
    QComboBox* m_device;
    QComboBox* m_channel;
    QComboBox* m_rate;
};

/// Lists the devices with inputs or with outputs. Each item's data is its name; the chosen one is always there.
void fillWithDevices(QComboBox& box, const SoundDevices& devices, Stream::Direction direction);

} // namespace railsback
