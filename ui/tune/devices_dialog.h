#pragma once

#include "ui/services/sound_devices.h"

class QWidget;

namespace railsback {

/// Opens a dialog to choose the microphone and the speaker, and to calibrate their clocks.
void editDevices(SoundDevices& devices, QWidget* parent);

} // namespace railsback
