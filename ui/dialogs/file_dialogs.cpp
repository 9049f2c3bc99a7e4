#include "ui/dialogs/file_dialogs.h"

#include "core/words/file_names.h"

#include <QFileDialog>
#include <QMessageBox>
#include <QPushButton>
#include <QRegularExpression>
#include <QSettings>
#include <QStandardPaths>

namespace railsback {

namespace {

QString lastFolder() {
    return QSettings()
        .value("lastFolder", QStandardPaths::writableLocation(QStandardPaths::DocumentsLocation))
        .toString();
}

QStringList suffixesIn(const QString& filters) {
    QStringList suffixes;
    for (const QRegularExpressionMatch& match : QRegularExpression(R"(\*\.(\w+))").globalMatch(filters)) {
        suffixes << match.captured(1);
    }
    return suffixes;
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

QStringList askForSoundFiles(QWidget& parent, const QString& title) {
    return askForFiles(parent, title, {QFileDialog::tr("All files (*)")});
}

QString askWhereToSave(QWidget& parent, const QString& title, const QString& name, const QStringList& filters) {
    QFileDialog dialog(&parent, title, lastFolder(), filters.join(";;"));
    dialog.setAcceptMode(QFileDialog::AcceptSave);
    const auto useSuffixOf = [&](const QString& filter) {
        dialog.setDefaultSuffix(suffixesIn(filter).value(0));
    };
    QObject::connect(&dialog, &QFileDialog::filterSelected, useSuffixOf);
    useSuffixOf(filters.value(0));
    dialog.selectFile(asFileName(name) + '.' + dialog.defaultSuffix());
    QString path = answerOf(dialog).value(0);
    if (path.isEmpty() || suffixesIn(filters.join(' ')).contains(QFileInfo(path).suffix().toLower())) {
        return path;
    }
    // Qt takes whatever follows a dot for an extension, as in "St. Mary".
    path += '.' + dialog.defaultSuffix();
    return mayReplace(parent, path) ? path : QString();
}

bool mayReplace(QWidget& parent, const QString& path) {
    if (!QFileInfo::exists(path)) {
        return true;
    }
    QMessageBox question(
        QMessageBox::Warning, QFileDialog::tr("Replace a file"),
        QFileDialog::tr("%1 exists already, and would be replaced.").arg(QFileInfo(path).fileName()),
        QMessageBox::Cancel, &parent);
    question.setTextFormat(Qt::PlainText);
    question.setDefaultButton(QMessageBox::Cancel);
    const QPushButton* replace = question.addButton(QFileDialog::tr("Replace"), QMessageBox::DestructiveRole);
    question.exec();
    return question.clickedButton() == replace;
}

} // namespace railsback
