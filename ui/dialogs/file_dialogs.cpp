#include "ui/dialogs/file_dialogs.h"

#include "core/formats/file_names.h"

#include <QFileDialog>
#include <QRegularExpression>
#include <QSettings>

namespace railsback {

namespace {

QString lastFolder() {
    return QSettings().value("lastFolder", QDir::homePath()).toString();
}

QStringList answerOf(QFileDialog& dialog) {
    if (dialog.exec() != QDialog::Accepted || dialog.selectedFiles().isEmpty()) {
        return {};
    }
    QSettings().setValue("lastFolder", QFileInfo(dialog.selectedFiles().front()).absolutePath());
    return dialog.selectedFiles();
}

} // namespace

QStringList askForFolder(QWidget& parent, const QString& title) {
    QFileDialog dialog(&parent, title, lastFolder());
    dialog.setFileMode(QFileDialog::Directory);
    return answerOf(dialog);
}

QStringList askForFiles(QWidget& parent, const QString& title, const QStringList& filters,
                        const QString& folder) {
    QFileDialog dialog(&parent, title, QFileInfo::exists(folder) ? folder : lastFolder(), filters.join(";;"));
    dialog.setFileMode(QFileDialog::ExistingFiles);
    return answerOf(dialog);
}

QStringList soundFileFilters() {
    return {QFileDialog::tr("Sound (*.wav *.flac *.aif *.aiff *.ogg *.opus *.mp3 *.m4a *.aac)"),
            QFileDialog::tr("All files (*)")};
}

QString askWhereToSave(QWidget& parent, const QString& title, const QString& name, const QStringList& filters) {
    QFileDialog dialog(&parent, title, lastFolder(), filters.join(";;"));
    dialog.setAcceptMode(QFileDialog::AcceptSave);
    const auto useSuffixOf = [&](const QString& filter) {
        dialog.setDefaultSuffix(QRegularExpression(R"(\*\.(\w+))").match(filter).captured(1));
    };
    QObject::connect(&dialog, &QFileDialog::filterSelected, useSuffixOf);
    useSuffixOf(filters.value(0));
    dialog.selectFile(asFileName(name) + '.' + dialog.defaultSuffix());
    return answerOf(dialog).value(0);
}

} // namespace railsback
