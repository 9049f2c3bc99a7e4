#pragma once

#include <QFile>

/// Who may read and write a file. On Windows a file takes that from its folder, and these change nothing.
namespace railsback::disk {

using Access = QFile::Permissions;

inline constexpr Access ownerOnly = QFile::ReadOwner | QFile::WriteOwner | QFile::ReadUser | QFile::WriteUser;
/// A new file gets as much of this as the user's umask leaves.
inline constexpr Access anyAccess =
    ownerOnly | QFile::ReadGroup | QFile::WriteGroup | QFile::ReadOther | QFile::WriteOther;

/// The most that a copy of the file may allow. The copy's owner may always read and write it.
[[nodiscard]] Access accessForCopiesOf(const QString& path);
/// Takes away whatever the file allows beyond `most`, if the user may do that.
void narrowAccess(const QString& path, Access most);

} // namespace railsback::disk
