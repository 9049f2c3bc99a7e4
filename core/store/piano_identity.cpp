#include "core/store/piano_identity.h"

#include "core/store/database.h"

#include <QRegularExpression>

namespace railsback {

namespace {

/// SQLite stores a row's texts one after the other, so the id follows its name.
QUuid idAmongBytesOf(const QString& path) {
    // The instrument's table begins on the file's third page.
    constexpr qint64 bytesSearched = 1 << 16;
    const HeldFile file = holdFile(path);
    const QString text = QString::fromLatin1(file->isOpen() ? file->read(bytesSearched) : QByteArray());
    return QUuid(QRegularExpression(QString(PianoIdentity::entry) + "([-0-9a-f]{36})").match(text).captured(1));
}

} // namespace

PianoIdentity PianoIdentity::in(Database& database) {
    PianoIdentity piano;
    database.forEachRow("SELECT value FROM instrument WHERE name = ?", {entry},
                        [&](const QSqlQuery& row) { piano.stored = QUuid(row.value(0).toString()); });
    database.forEachRow("SELECT id FROM sessions ORDER BY position, date, id", {},
                        [&](const QSqlQuery& row) { piano.visits << QUuid(row.value(0).toString()); });
    piano.visits.removeAll(QUuid());
    return piano;
}

std::optional<PianoIdentity> PianoIdentity::ofFile(const QString& path) {
    PianoIdentity piano;
    try {
        Database database(path);
        piano = in(database);
    } catch (const ProjectError&) {
        piano.stored = idAmongBytesOf(path);
    }
    return piano.id().isNull() ? std::nullopt : std::optional(piano);
}

bool PianoIdentity::isSamePianoAs(const PianoIdentity& other) const {
    return (!id().isNull() && id() == other.id()) ||
           std::ranges::any_of(visits, [&](const QUuid& visit) { return other.visits.contains(visit); });
}

} // namespace railsback
