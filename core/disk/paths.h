#pragma once

#include <QOperatingSystemVersion>
#include <QStringList>

#include <filesystem>

/// Old recorders, archives and memory cards name files in Latin-1, and Qt passes over every name that is not
/// UTF-8. These read such a name as Latin-1, and find the file again from that text. On Windows every name is
/// Unicode.
namespace railsback::disk {

/// On Windows and macOS, "Smith.piano" and "SMITH.piano" are one file.
inline constexpr Qt::CaseSensitivity caseOfNames =
    QOperatingSystemVersion::currentType() == QOperatingSystemVersion::Windows ||
            QOperatingSystemVersion::currentType() == QOperatingSystemVersion::MacOS
        ? Qt::CaseInsensitive
        : Qt::CaseSensitive;
/// The same text for all spellings of a path that the system takes as one.
[[nodiscard]] QString commonSpellingOf(const QString& path);
/// The path as every message shows it: with the system's own separators.
[[nodiscard]] QString shownPath(const QString& path);
/// A message about a file, in the form "PATH: remark".
[[nodiscard]] QString aboutFile(const QString& path, const QString& remark);

/// Each path once, in its first spelling.
[[nodiscard]] QStringList withoutRepeats(const QStringList& paths);

/// Each system has its own version of these two, in its system_calls file.
[[nodiscard]] QString textOfPath(const std::filesystem::path& path);
[[nodiscard]] std::filesystem::path pathOf(const QString& text);

/// Whether anything has that name, even a link that leads nowhere.
[[nodiscard]] bool hasEntry(const std::filesystem::path& path);
[[nodiscard]] bool exists(const QString& path);
[[nodiscard]] bool isFile(const QString& path);
[[nodiscard]] bool isFolder(const QString& path);
/// Also through symbolic and hard links. False if either does not exist.
[[nodiscard]] bool areSameFile(const QString& one, const QString& other);

/// Where a symbolic link leads, so that writing replaces that file and not the link.
[[nodiscard]] QString behindLinks(const QString& path);
/// "STEM.piano", or else "STEM 2.piano" and so on: the first that does not exist.
[[nodiscard]] QString freePath(const QString& stem, const QString& ending);

} // namespace railsback::disk
