#include "ui/services/piano_index.h"

#include "core/disk/paths.h"
#include "core/words/visit_text.h"
#include "ui/services/project_store.h"

#include <QDir>

namespace railsback {

namespace {

ListedPiano listed(const QString& path) {
    const Result<ProjectFile> file = ProjectFile::open(path);
    const Instrument piano = file ? file->project().instrument : Instrument{};
    QStringList name{piano.title().isEmpty() && piano.owner.isEmpty() ? QFileInfo(path).completeBaseName()
                                                                      : piano.title(),
                     piano.owner};
    name.removeAll(QString());
    return {path, piano, name.join(", ").simplified(),
            file ? VisitText::lastVisitOf(file->project(), QDate::currentDate())
                 : PianoIndex::tr("Cannot be opened")};
}

} // namespace

QString ListedPiano::text() const {
    return name + '\n' + lastVisit + (fileLabel.isEmpty() ? QString() : '\n' + fileLabel);
}

void PianoIndex::add(ListedPiano piano) {
    const QString fileName = QFileInfo(piano.path).fileName();
    for (int index = 0; index < m_pianos.size(); ++index) {
        ListedPiano& other = m_pianos[index];
        if (other.name != piano.name || other.lastVisit != piano.lastVisit) {
            continue;
        }
        const bool sameFileName = QFileInfo(other.path).fileName() == fileName;
        for (ListedPiano* copy : {&other, &piano}) {
            if (sameFileName) {
                copy->fileLabel = QDir::toNativeSeparators(copy->path);
            } else if (copy->fileLabel.isEmpty()) {
                copy->fileLabel = QFileInfo(copy->path).fileName();
            }
        }
        emit relabelled(index, other);
    }
    m_pianos << piano;
    emit found(piano);
}

void PianoIndex::scan(qsizetype most) {
    m_pianos.clear();
    m_worker.replace([this, most](const Job& job) {
        QStringList paths = ProjectStore::recentFiles();
        for (const QFileInfo& file :
             QDir(ProjectStore::pianosFolder()).entryInfoList({"*.piano"}, QDir::Files, QDir::Time)) {
            paths << file.absoluteFilePath();
        }
        paths = disk::withoutRepeats(paths);
        paths.removeIf([](const QString& path) { return !QFileInfo::exists(path); });
        for (qsizetype i = 0; i < std::min(most, paths.size()) && !job.isCancelled(); ++i) {
            job.post([this, piano = listed(paths[i])] { add(piano); });
        }
    });
}

} // namespace railsback
