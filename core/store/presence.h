#pragma once

#include <QFile>

namespace railsback {

/// While it lives, other windows and commands on this computer can tell that the project is open here. Its mark
/// is in the user's cache folder, where no sync client sees it.
class Presence {
public:
    explicit Presence(const QString& project);
    ~Presence();

    /// Whether another window or command has the same project open.
    [[nodiscard]] bool isShared() const;
    /// What the user should know in that case.
    [[nodiscard]] static QString warning();

private:
    QString m_prefix;
    QString m_path;
    QFile m_mark;
};

} // namespace railsback
