#include "core/import/open_piano.h"

#include "core/disk/paths.h"
#include "core/import/csv_charts.h"
#include "core/import/ept.h"
#include "core/import/read_text.h"
#include "core/store/project_file.h"

#include <QFileInfo>

namespace railsback {

namespace {
/// A whole piano takes 12 MB, and 10 kB as CSV.
constexpr qint64 mostEptBytes = 64'000'000;
constexpr qint64 mostCsvBytes = 1'000'000;
} // namespace

bool holdsPiano(const QString& path) {
    return (QStringList{"ept", "csv", "tsv"}.contains(QFileInfo(path).suffix().toLower()) ||
            ProjectFile::isProject(path)) &&
           !disk::isFolder(path);
}

Result<Project> readPiano(const QString& path, QStringList& warnings) {
    if (ProjectFile::isProject(path)) {
        return ProjectFile::open(path).map([&](ProjectFile file) {
            warnings << file.takeWarnings();
            return file.project();
        });
    }
    const bool ept = path.endsWith(".ept", Qt::CaseInsensitive);
    Result<ForeignPiano> piano = readBytes(path, ept ? mostEptBytes : mostCsvBytes)
                                     .map(decodeText)
                                     .and_then(ept ? parseEpt : parseCsvChart);
    if (!piano) {
        return failure(disk::aboutFile(path, piano.error()));
    }
    piano->warnings.removeDuplicates();
    for (const QString& warning : std::as_const(piano->warnings)) {
        warnings << disk::aboutFile(path, warning);
    }
    return piano->toProject(path);
}

} // namespace railsback
