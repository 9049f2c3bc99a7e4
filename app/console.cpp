#include "app/console.h"

#include "app/command.h"
#include "app/terminal.h"

namespace railsback {

void print(const QByteArray& result) {
    if (!writeTo(stdout, result)) {
        throw Abort{ExitStatus::UnusableInput,
                    Call::tr("The result cannot be written to standard output: %1").arg(qt_error_string())};
    }
}

bool printsToTerminal() {
    static const bool terminal = isTerminal(stdout);
    return terminal;
}

void say(const QString& message) {
    writeTo(stderr, (message + '\n').toUtf8());
}

void warn(const QStringList& warnings) {
    for (const QString& warning : warnings) {
        say(Call::tr("warning: %1").arg(warning));
    }
}

ProgressLine::ProgressLine(QString label) : m_label(std::move(label)) {}

ProgressLine::~ProgressLine() {
    if (m_percent >= 0) {
        writeTo(stderr, '\r' + QByteArray(textAt(m_percent).size(), ' ') + '\r');
    }
}

QString ProgressLine::textAt(int percent) const {
    return m_label + QString(" %1 %").arg(percent);
}

bool ProgressLine::show(double done) {
    static const bool terminal = isTerminal(stderr);
    const std::scoped_lock lock(m_mutex);
    if (const int percent = static_cast<int>(100 * done); terminal && percent > m_percent) {
        m_percent = percent;
        writeTo(stderr, '\r' + textAt(percent).toUtf8());
    }
    return true;
}

} // namespace railsback
