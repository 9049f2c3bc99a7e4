#include "core/audio/host_api.h"

#include <algorithm>
#include <numeric>

namespace railsback::hostApi {

std::vector<PaDeviceIndex> devices() {
    std::vector<PaDeviceIndex> all(std::max(0, Pa_GetDeviceCount()));
    std::iota(all.begin(), all.end(), 0);
    return all;
}

PaDeviceIndex defaultMicrophone() {
    return Pa_GetDefaultInputDevice();
}

PaDeviceIndex defaultSpeaker() {
    return Pa_GetDefaultOutputDevice();
}

void* requestForRawSound(const PaDeviceInfo& /*microphone*/) {
    return nullptr;
}

} // namespace railsback::hostApi
