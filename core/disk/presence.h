#pragma once

#include <QLockFile>
#include <QString>

namespace railsback {

/// While it lives, other windows and commands on this computer can tell that a file is in use here. Its lock
/// file is in the user's cache folder, where no sync client sees it.
class Presence {
public:
    explicit Presence(const QString& path);

    /// Whether another window or command uses the same file.
    [[nodiscard]] bool isShared() const;
    /// What the user should know if that file is a project.
    [[nodiscard]] static QString warning();

private:
    QString m_prefix;
    QString m_name;
    QLockFile m_lock;
};

} // namespace railsback
