#pragma once

#include <QString>
#include <QStringList>

#include <mutex>

namespace railsback {

/// To standard output, at once. Aborts the command if that fails.
void print(const QByteArray& result);
[[nodiscard]] bool printsToTerminal();
/// To standard error, as are warnings.
void say(const QString& message);
void warn(const QStringList& warnings);

/// A percentage on standard error while it lives, if that is a terminal.
class ProgressLine {
public:
    explicit ProgressLine(QString label);
    ~ProgressLine();

    /// From any thread. Always true, so that it can serve as a Progress.
    bool show(double done);

private:
    [[nodiscard]] QString textAt(int percent) const;

    QString m_label;
    std::mutex m_mutex;
    int m_percent = -1;
};

} // namespace railsback
