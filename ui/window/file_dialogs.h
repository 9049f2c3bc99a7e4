#pragma once

#include <QStringList>

class QWidget;

/// File dialogs that start where the last one ended. All return nothing if cancelled.
namespace railsback {

[[nodiscard]] QStringList askForFolder(QWidget& parent, const QString& title);
[[nodiscard]] QStringList askForFiles(QWidget& parent, const QString& title, const QStringList& filters);
/// A name typed without an extension gets the chosen filter's.
[[nodiscard]] QString askWhereToSave(QWidget& parent, const QString& title, const QString& name,
                                     const QStringList& filters);

/// `text` with whatever some file system forbids replaced.
[[nodiscard]] QString asFileName(QString text);

} // namespace railsback
