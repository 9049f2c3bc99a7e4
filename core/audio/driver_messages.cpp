#include "core/audio/driver_messages.h"

#include <QtGlobal>

#ifdef Q_OS_LINUX
#include <dlfcn.h>
#endif

namespace railsback {

#ifdef Q_OS_LINUX
namespace {

void ignoreAlsaMessage(const char* /*file*/, int /*line*/, const char* /*function*/, int /*error*/,
                       const char* /*format*/, ...) {}
void ignoreJackMessage(const char* /*message*/) {}

/// By name, since PortAudio may have been built without that library.
template <typename Handler>
void install(const char* setter, Handler* handler) {
    if (void* found = dlsym(RTLD_DEFAULT, setter)) {
        reinterpret_cast<void (*)(Handler*)>(found)(handler);
    }
}

} // namespace
#endif

void silenceDriverMessages() {
#ifdef Q_OS_LINUX
    if (qEnvironmentVariableIsEmpty("RAILSBACK_DRIVER_MESSAGES")) {
        install("snd_lib_error_set_handler", ignoreAlsaMessage);
        install("jack_set_error_function", ignoreJackMessage);
        install("jack_set_info_function", ignoreJackMessage);
    }
#endif
}

} // namespace railsback
