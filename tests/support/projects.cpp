#include "tests/support/projects.h"

#include "core/disk/system_calls.h"
#include "core/visit/recordings.h"
#include "tests/support/program.h"
#include "tests/support/sounds.h"

#include <QDirIterator>
#include <QTest>

namespace railsback::test {

const Sound& soundOfEveryRecording() {
    static const Sound sound = damped(synthesise(demo().recipe(keys::A4)), Seconds{1});
    return sound;
}

Recording recordingOf(int midi) {
    static const Note note = notesIn(soundOfEveryRecording()).at(0);
    return {
        .key = Key{midi}, .note = note, .lead = Seconds{0.1}, .sound = RecordingSound(soundOfEveryRecording())};
}

Project projectWithKeys(const QList<int>& keys) {
    Project project;
    project.visit().date = QDate(2026, 3, 1);
    for (const int midi : keys) {
        addRecordings(project.visit(), {recordingOf(midi)});
    }
    return project;
}

Project projectIn(const QString& path) {
    return ProjectFile::open(path).value().project();
}

QList<int> soundKeysIn(const QString& path) {
    QList<int> keys;
    for (const Visit& visit : projectIn(path).visits) {
        for (const Recording& recording : visit.recordings) {
            const Result<Sound> sound = recording.sound.load();
            keys << (sound && sound->samples == soundOfEveryRecording().samples ? recording.key.midi
                                                                                : -recording.key.midi);
        }
    }
    std::ranges::sort(keys);
    return keys;
}

QStringList filesIn(const QString& folder) {
    QStringList names;
    for (QDirIterator found(folder, QDir::Files | QDir::Hidden, QDirIterator::Subdirectories);
         found.hasNext();) {
        names << QDir(folder).relativeFilePath(found.next());
    }
    names.sort();
    return names;
}

void replaceFile(const QString& path, const QByteArray& bytes) {
    write(path + ".synced", bytes);
    QVERIFY(disk::renameOver(path + ".synced", path));
}

} // namespace railsback::test
