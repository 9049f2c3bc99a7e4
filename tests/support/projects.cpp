#include "tests/support/projects.h"

#include "core/disk/system_calls.h"
#include "tests/support/program.h"
#include "tests/support/sounds.h"

#include <QDirIterator>
#include <QTest>

namespace railsback::test {

const Sound& soundOfEveryTake() {
    static const Sound sound = damped(synthesise(demo().recipe(keys::A4)), Seconds{1});
    return sound;
}

Take takeOf(int midi) {
    static const Note note = notesIn(soundOfEveryTake()).at(0);
    return {.key = Key{midi}, .note = note, .lead = Seconds{0.1}, .sound = TakeSound(soundOfEveryTake())};
}

Project projectWithKeys(const QList<int>& keys) {
    Project project;
    std::ranges::transform(keys, std::back_inserter(project.session().takes), takeOf);
    return project;
}

Project projectIn(const QString& path) {
    return ProjectFile::open(path).value().project();
}

QList<int> soundKeysIn(const QString& path) {
    QList<int> keys;
    for (const Session& session : projectIn(path).sessions) {
        for (const Take& take : session.takes) {
            const Result<Sound> sound = take.sound.load();
            keys << (sound && sound->samples == soundOfEveryTake().samples ? take.key.midi : -take.key.midi);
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
