#include "tests/support/child.h"

#include "tests/support/suite.h"

#include <QProcess>

#include <cstdio>

namespace railsback::test {

/// There is no fork(), so the test program starts itself.
struct Child::Process : QProcess {};

bool Child::enrol(const QString& name, Work work) {
    return test::enrol(name, [work](const QStringList& arguments) {
        return work(arguments, [] {
            std::fputc('+', stdout);
            std::fflush(stdout);
        });
    });
}

Child::Child(const QString& name, const QStringList& arguments) : m_process(std::make_unique<Process>()) {
    m_process->start(QCoreApplication::applicationFilePath(), QStringList{name} + arguments);
    if (!m_process->waitForReadyRead(-1) || m_process->read(1) != "+") {
        qFatal("No process can be started");
    }
}

Child::~Child() = default;

void Child::kill() {
    m_process->kill();
}

Child::Outcome Child::finish() {
    m_process->waitForFinished(-1);
    return {static_cast<int>(m_process->readAll().size()), m_process->exitStatus() == QProcess::NormalExit
                                                               ? std::optional(m_process->exitCode())
                                                               : std::nullopt};
}

void Child::limitFiles(qint64 /*mostBytes*/) {
    qFatal("Windows cannot limit the size of a process's files");
}

} // namespace railsback::test
