#pragma once

#include <QString>
#include <QStringList>

#include <mutex>

namespace railsback {

/// Writes to standard output and flushes it. Aborts the command if that fails.
void print(const QByteArray& result);
[[nodiscard]] bool printsToTerminal();
/// These two write to standard error.
void say(const QString& message);
void warn(const QStringList& warnings);

/// Shows a percentage on standard error, if that is a terminal, and erases it when destroyed.
class ProgressLine {
public:
    explicit ProgressLine(QString label);
    ~ProgressLine();

    /// May be called from any thread. Always returns true, so that it can serve as a Progress that never
    /// cancels.
    bool show(double done);

private:
    [[nodiscard]] QString textAt(int percent) const;

    QString m_label;
    std::mutex m_mutex;
    int m_percent = -1;
};

} // namespace railsback
