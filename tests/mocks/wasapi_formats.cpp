// Makes PortAudio answer as version 19.6's WASAPI does: a device opens only with its mix format, every other is
// refused as an invalid device, and it may claim more channels than that format has.
// MOCK_RATE and MOCK_CHANNELS give the mix format, and MOCK_CLAIMED_CHANNELS the claim.

#include <cstdlib>
#include <dlfcn.h>
#include <portaudio.h>

namespace {

int setting(const char* name) {
    const char* text = std::getenv(name);
    return text != nullptr ? std::atoi(text) : 0;
}

template <typename Function>
Function* real(const char* name) {
    return reinterpret_cast<Function*>(dlsym(RTLD_NEXT, name));
}

} // namespace

const PaDeviceInfo* Pa_GetDeviceInfo(PaDeviceIndex device) {
    auto* info = const_cast<PaDeviceInfo*>(real<decltype(Pa_GetDeviceInfo)>("Pa_GetDeviceInfo")(device));
    if (info != nullptr) {
        info->defaultSampleRate = setting("MOCK_RATE");
        info->maxInputChannels = info->maxOutputChannels = setting("MOCK_CLAIMED_CHANNELS");
    }
    return info;
}

PaError Pa_OpenStream(PaStream** stream, const PaStreamParameters* inputParameters,
                      const PaStreamParameters* outputParameters, double sampleRate,
                      unsigned long framesPerBuffer, PaStreamFlags streamFlags,
                      PaStreamCallback* streamCallback, void* userData) {
    const PaStreamParameters* parameters = inputParameters != nullptr ? inputParameters : outputParameters;
    if (sampleRate != setting("MOCK_RATE") || parameters->channelCount != setting("MOCK_CHANNELS")) {
        return paInvalidDevice;
    }
    return real<decltype(Pa_OpenStream)>("Pa_OpenStream")(stream, inputParameters, outputParameters, sampleRate,
                                                          framesPerBuffer, streamFlags, streamCallback,
                                                          userData);
}
