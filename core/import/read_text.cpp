#include "core/import/read_text.h"

#include "core/disk/paths.h"
#include "core/disk/system_calls.h"

#include <QCoreApplication>
#include <QFile>
#include <QStringDecoder>

namespace railsback {

QString decodeText(const QByteArray& bytes) {
    QStringConverter::Encoding encoding =
        QStringConverter::encodingForData(bytes).value_or(QStringConverter::Utf8);
    if (const qsizetype zero = bytes.left(200).indexOf('\0'); encoding == QStringConverter::Utf8 && zero >= 0) {
        encoding = zero % 2 == 1 ? QStringConverter::Utf16LE : QStringConverter::Utf16BE;
    }
    QStringDecoder decoder(encoding);
    QString text = decoder(bytes);
    if (decoder.hasError() && encoding == QStringConverter::Utf8) {
        text = QString::fromLatin1(bytes);
        // Windows puts signs where Latin-1 has control codes.
        const QString signs = QStringLiteral("€?‚ƒ„…†‡ˆ‰Š‹Œ?Ž??‘’“”•–—˜™š›œ?žŸ");
        for (QChar& c : text) {
            c = c.unicode() >= 0x80 && c.unicode() < 0xa0 ? signs.at(c.unicode() - 0x80) : c;
        }
    }
    return text.replace("\r\n", "\n").replace('\r', '\n');
}

Result<QByteArray> readBytes(const QString& path, qint64 mostBytes) {
    if (!disk::isFile(path)) {
        return failure(QCoreApplication::translate("File", "there is no such file"));
    }
    QFile file;
    if (!disk::openForReading(file, path)) {
        return failure(qt_error_string());
    }
    if (file.size() > mostBytes) {
        return failure(
            QCoreApplication::translate("File", "it is larger than %1 MB").arg(mostBytes / 1'000'000));
    }
    return file.readAll();
}

} // namespace railsback
