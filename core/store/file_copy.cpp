#include "core/store/file_copy.h"

#include "core/disk/paths.h"

namespace railsback {

namespace {

/// A text for each thing in the file that cannot be made again without the piano.
QSet<QString> recordsIn(const QString& path) {
    Database database(path);
    const QString readings = database.version() < 3 ? "readings" : "observations WHERE source = 0";
    return database.textsOf("SELECT 'take ' || session || id FROM takes "
                            "UNION SELECT 'sound ' || take FROM sounds WHERE take IN (SELECT id FROM takes) "
                            "UNION SELECT 'reading ' || session || midi FROM " +
                            readings);
}

} // namespace

void copyProjectFile(const QString& path, disk::Draft& copy) {
    Database database(path);
    database.run("BEGIN");
    // Reading takes the lock.
    std::ignore = database.version();
    const HeldFile file = holdFile(path);
    orThrow(file->isOpen() ? copy.copyFrom(*file) : failure(qt_error_string()));
}

bool haveSameBytes(const QString& one, const QString& other) {
    constexpr qint64 blockBytes = 1 << 20;
    const HeldFile first = holdFile(one);
    const HeldFile second = holdFile(other);
    bool same = first->isOpen() && second->isOpen() && first->size() == second->size();
    while (same && !first->atEnd()) {
        const QByteArray block = first->read(blockBytes);
        same = !block.isEmpty() && block == second->read(blockBytes);
    }
    return same;
}

void putProjectInPlace(disk::Draft& draft, const QString& path, disk::Draft::Existing existing) {
    // The journal of an earlier file of this name would be played back into the new one.
    if (existing == disk::Draft::Existing::Replace || !disk::exists(path)) {
        QFile::remove(disk::behindLinks(path) + "-journal");
    }
    orThrow(draft.putInPlace(existing));
}

QString pathBeside(const QString& path, const QString& remark) {
    const QString stem = path.endsWith(".piano", Qt::CaseInsensitive) ? path.section('.', 0, -2) : path;
    return stem + " (" + remark + ").piano";
}

QString freePathBeside(const QString& path, const QString& remark) {
    return disk::freePath(pathBeside(path, remark).section('.', 0, -2), ".piano");
}

void requireNothingLostByReplacing(const QString& path, const QString& copy) {
    if (Database::versionOf(path) && !recordsIn(copy).contains(recordsIn(path))) {
        throw ProjectError{Database::tr("it holds recordings or readings that the copy lacks, so it was not "
                                        "replaced. Choose another name")};
    }
}

} // namespace railsback
