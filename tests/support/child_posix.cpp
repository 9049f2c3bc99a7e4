#include "tests/support/child.h"

#include <array>
#include <csignal>
#include <map>

#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

namespace railsback::test {

namespace {

std::map<QString, Child::Work>& enrolledWork() {
    static std::map<QString, Child::Work> all;
    return all;
}

bool readAnnouncement(int channel) {
    char byte = 0;
    return read(channel, &byte, 1) == 1;
}

} // namespace

struct Child::Process {
    pid_t id = -1;
    int announcements = -1;
};

bool Child::enrol(const QString& name, Work work) {
    return enrolledWork().emplace(name, work).second;
}

Child::Child(const QString& name, const QStringList& arguments) {
    std::array<int, 2> channel{};
    const pid_t id = pipe(channel.data()) == 0 ? fork() : -1;
    if (id == 0) {
        _exit(enrolledWork().at(name)(arguments, [&] { std::ignore = ::write(channel[1], "+", 1); }));
    }
    close(channel[1]);
    if (id < 0 || !readAnnouncement(channel[0])) {
        qFatal("No process can be started");
    }
    m_process = std::make_unique<Process>(Process{id, channel[0]});
}

Child::~Child() {
    close(m_process->announcements);
}

void Child::kill() {
    ::kill(m_process->id, SIGKILL);
}

Child::Outcome Child::finish() {
    int steps = 0;
    while (readAnnouncement(m_process->announcements)) {
        ++steps;
    }
    int status = 0;
    waitpid(m_process->id, &status, 0);
    return {steps, WIFEXITED(status) ? std::optional(WEXITSTATUS(status)) : std::nullopt};
}

void Child::limitFiles(qint64 mostBytes) {
    const rlimit limit{static_cast<rlim_t>(mostBytes), static_cast<rlim_t>(mostBytes)};
    setrlimit(RLIMIT_FSIZE, &limit);
    std::signal(SIGXFSZ, SIG_IGN);
}

} // namespace railsback::test
