#pragma once

#include <QStringList>

class QWidget;

/// File dialogs that start where the last one ended. All return nothing if cancelled.
namespace railsback {

[[nodiscard]] QStringList askForFolder(QWidget& parent, const QString& title);
[[nodiscard]] QStringList askForFiles(QWidget& parent, const QString& title, const QStringList& filters,
                                      const QString& folder = {});
/// It shows all files, since a name does not tell whether a file holds sound.
[[nodiscard]] QStringList askForSoundFiles(QWidget& parent, const QString& title);
/// A name that does not end as one of the filters says gets the chosen filter's extension.
[[nodiscard]] QString askWhereToSave(QWidget& parent, const QString& title, const QString& name,
                                     const QStringList& filters);
/// Asks, if that file exists.
[[nodiscard]] bool mayReplace(QWidget& parent, const QString& path);

} // namespace railsback
