#include "app/console.h"

#include "app/command.h"

#include <cstdio>

#ifdef _WIN32
#include <io.h>
#else
#include <unistd.h>
#endif

namespace railsback {

void print(const QByteArray& result) {
    const auto size = static_cast<std::size_t>(result.size());
    if (std::fwrite(result.constData(), 1, size, stdout) != size || std::fflush(stdout) != 0) {
        throw Abort{ExitStatus::UnusableInput,
                    Call::tr("Standard output cannot be written: %1").arg(qt_error_string())};
    }
}

bool printsToTerminal() {
    static const bool terminal = isatty(fileno(stdout)) != 0;
    return terminal;
}

void say(const QString& message) {
    std::fputs((message + '\n').toUtf8().constData(), stderr);
}

void warn(const QStringList& warnings) {
    for (const QString& warning : warnings) {
        say(Call::tr("warning: %1").arg(warning));
    }
}

ProgressLine::ProgressLine(QString label) : m_label(std::move(label)) {}

ProgressLine::~ProgressLine() {
    if (m_percent >= 0) {
        std::fputs("\r\033[K", stderr);
    }
}

bool ProgressLine::show(double done) {
    static const bool terminal = isatty(fileno(stderr)) != 0;
    const std::scoped_lock lock(m_mutex);
    if (const int percent = static_cast<int>(100 * done); terminal && percent > m_percent) {
        m_percent = percent;
        std::fprintf(stderr, "\r%s %d %%", m_label.toUtf8().constData(), percent);
    }
    return true;
}

} // namespace railsback
