#include "core/audio/host_api.h"

#include <pa_win_wasapi.h>

namespace railsback::hostApi {

namespace {

/// Every host API lists the same devices, so one is chosen. PortAudio's own choice is MME, which cuts names
/// short and cannot turn off noise suppression; it serves only where WASAPI finds nothing.
PaHostApiIndex chosenApi() {
    const PaHostApiIndex wasapi = Pa_HostApiTypeIdToHostApiIndex(paWASAPI);
    return wasapi >= 0 && Pa_GetHostApiInfo(wasapi)->deviceCount > 0 ? wasapi : Pa_GetDefaultHostApi();
}

bool isWasapi(const PaDeviceInfo& device) {
    return Pa_GetHostApiInfo(device.hostApi)->type == paWASAPI;
}

} // namespace

std::vector<PaDeviceIndex> devices() {
    std::vector<PaDeviceIndex> found;
    for (PaDeviceIndex index = 0; index < Pa_GetDeviceCount(); ++index) {
        if (Pa_GetDeviceInfo(index)->hostApi == chosenApi()) {
            found.push_back(index);
        }
    }
    return found;
}

PaDeviceIndex defaultMicrophone() {
    const PaHostApiInfo* api = Pa_GetHostApiInfo(chosenApi());
    return api != nullptr ? api->defaultInputDevice : paNoDevice;
}

PaDeviceIndex defaultSpeaker() {
    const PaHostApiInfo* api = Pa_GetHostApiInfo(chosenApi());
    return api != nullptr ? api->defaultOutputDevice : paNoDevice;
}

void* requestForRawSound(const PaDeviceInfo& microphone) {
    static PaWasapiStreamInfo raw{.size = sizeof(PaWasapiStreamInfo),
                                  .hostApiType = paWASAPI,
                                  .version = 1,
                                  .streamOption = eStreamOptionRaw};
    return isWasapi(microphone) ? &raw : nullptr;
}

} // namespace railsback::hostApi
