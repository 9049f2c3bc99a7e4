#include "app/interruption.h"

#include <csignal>

namespace railsback {

namespace {

volatile std::sig_atomic_t caughtSignal = 0;

void noteSignal(int number) {
    caughtSignal = number;
}

} // namespace

void catchInterruptions() {
    std::signal(SIGINT, noteSignal);
    std::signal(SIGTERM, noteSignal);
#ifdef SIGHUP
    // Under nohup the command is meant to go on.
    if (std::signal(SIGHUP, noteSignal) == SIG_IGN) {
        std::signal(SIGHUP, SIG_IGN);
    }
    std::signal(SIGPIPE, SIG_IGN);
#endif
}

bool wasInterrupted() {
    return caughtSignal != 0;
}

void endIfInterrupted() {
    if (wasInterrupted()) {
        std::signal(caughtSignal, SIG_DFL);
        std::raise(caughtSignal);
    }
}

} // namespace railsback
