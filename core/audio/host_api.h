#pragma once

#include <portaudio.h>

#include <vector>

/// PortAudio reaches the devices through one of a system's several sound interfaces, its host APIs. These may
/// be called only while it is initialised.
namespace railsback::hostApi {

/// Each device once.
[[nodiscard]] std::vector<PaDeviceIndex> devices();
[[nodiscard]] PaDeviceIndex defaultMicrophone();
[[nodiscard]] PaDeviceIndex defaultSpeaker();

/// For PaStreamParameters: asks for the microphone's sound without the system's noise suppression and
/// automatic gain. Null where that cannot be asked for.
[[nodiscard]] void* requestForRawSound(const PaDeviceInfo& microphone);

} // namespace railsback::hostApi
