// Makes a microphone lose sound with no flag, as PipeWire's does while the program stands still: a tenth of a
// second, shortly after the first loud sound begins.

#include <algorithm>
#include <dlfcn.h>
#include <portaudio.h>
#include <span>

namespace {

constexpr unsigned long lossBegins = 12'000;
constexpr unsigned long lossEnds = lossBegins + 4800;

PaStreamCallback* programsCallback = nullptr;
unsigned long framesSinceLoud = 0;

int loseSome(const void* input, void* output, unsigned long frames, const PaStreamCallbackTimeInfo* time,
             PaStreamCallbackFlags flags, void* user) {
    const std::span samples(static_cast<const float*>(input), input != nullptr ? frames : 0);
    if (framesSinceLoud > 0 || std::ranges::any_of(samples, [](float sample) { return sample > 0.01F; })) {
        framesSinceLoud += frames;
    }
    const bool isLost = framesSinceLoud > lossBegins && framesSinceLoud <= lossEnds;
    return isLost ? paContinue : programsCallback(input, output, frames, time, flags, user);
}

} // namespace

PaError Pa_OpenStream(PaStream** stream, const PaStreamParameters* inputParameters,
                      const PaStreamParameters* outputParameters, double sampleRate,
                      unsigned long framesPerBuffer, PaStreamFlags streamFlags,
                      PaStreamCallback* streamCallback, void* userData) {
    programsCallback = streamCallback;
    return reinterpret_cast<decltype(&Pa_OpenStream)>(dlsym(RTLD_NEXT, "Pa_OpenStream"))(
        stream, inputParameters, outputParameters, sampleRate, framesPerBuffer, streamFlags, loseSome,
        userData);
}
