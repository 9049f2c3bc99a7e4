#include "core/import/sound_files.h"

#include "core/audio/sound_kind.h"
#include "core/audio/sound_tag.h"
#include "core/disk/paths.h"
#include "core/store/backups.h"

#include <QCoreApplication>
#include <QDir>
#include <QRegularExpression>

#include <map>
#include <utility>

namespace railsback {

namespace {

constexpr qsizetype mostFiles = 5000;
constexpr int deepestFolder = 3;
/// More would be enough keys for a curve.
constexpr qsizetype mostStrayFilms = 4;

struct FolderWords {
    Q_DECLARE_TR_FUNCTIONS(FolderWords)
};

/// A text that sorts as the name should: without case, and with each number's length before its digits.
/// QCollator's order depends on the locale, and it knows no numbers where Qt was built without ICU.
QString sortKeyOf(const QString& name) {
    static const QRegularExpression numberOrOther("0*([0-9]+)|[^0-9]+");
    const QString plain = name.normalized(QString::NormalizationForm_D).toCaseFolded();
    QString key;
    for (const QRegularExpressionMatch& part : numberOrOther.globalMatch(plain)) {
        const QString digits = part.captured(1);
        key += digits.isEmpty() ? part.captured()
                                : '0' + QString(QChar(static_cast<char16_t>(digits.size()))) + digits;
    }
    return key;
}

/// The suffix counts last, so that "New Recording.m4a" comes before "New Recording 2.m4a".
void sortNaturally(QStringList& paths) {
    std::multimap<std::tuple<QString, QString, QString>, QString> sorted;
    for (const QString& path : std::as_const(paths)) {
        const QFileInfo file(path);
        sorted.insert({{sortKeyOf(file.completeBaseName()), sortKeyOf(file.suffix()), file.fileName()}, path});
    }
    std::ranges::transform(sorted, paths.begin(), [](const auto& entry) { return entry.second; });
}

/// A shell's "*" puts "take 10" before "take 9". Any other order may have been typed on purpose.
QStringList withNumberedRunsSorted(const QStringList& inputs) {
    const auto withoutNumbers = [](QString path) {
        static const QRegularExpression number(R"([ (]*[0-9]+\)?(?![^/]*/))");
        return path.remove(number);
    };
    QStringList sorted;
    for (auto first = inputs.begin(); first != inputs.end();) {
        const auto end = std::find_if(first + 1, inputs.end(), [&](const QString& other) {
            return withoutNumbers(other) != withoutNumbers(*first) || disk::isFolder(other);
        });
        QStringList run(std::exchange(first, end), end);
        if (std::ranges::adjacent_find(run, std::not_equal_to{}, &QString::size) != run.end()) {
            sortNaturally(run);
        }
        sorted << run;
    }
    return sorted;
}

bool isPreview(const QString& path) {
    return tagOf(path) == SoundTag::Preview;
}

void passOverPreviews(QStringList& paths, QStringList& remarks) {
    paths.removeIf([&](const QString& path) {
        if (!isPreview(path)) {
            return false;
        }
        remarks << FolderWords::tr("%1: this is a preview that Railsback rendered, so it was passed over")
                       .arg(disk::shownPath(path));
        return true;
    });
}

struct FolderEntries {
    QStringList files;
    QStringList folders;
};

/// In natural order. Hidden entries and links to folders are left out.
FolderEntries entriesIn(const QString& folder, QStringList& remarks) {
    FolderEntries entries;
    std::error_code error;
    for (std::filesystem::directory_iterator entry(disk::pathOf(folder), error), end; !error && entry != end;
         entry.increment(error)) {
        const QString name = disk::textOfPath(entry->path().filename());
        const QString path = QDir(folder).filePath(name);
        std::error_code unknown;
        if (name.startsWith('.') || name == backups::folderName) {
            continue;
        }
        if (disk::pathOf(path).filename() != entry->path().filename()) {
            remarks << FolderWords::tr("%1: two files have this name in different character sets, and only one "
                                       "was read. Rename one of them")
                           .arg(disk::shownPath(path));
        } else if (!entry->is_directory(unknown)) {
            entries.files << path;
        } else if (!entry->is_symlink(unknown)) {
            entries.folders << path;
        }
    }
    if (error) {
        remarks << FolderWords::tr("%1: this folder cannot be read (%2)")
                       .arg(disk::shownPath(folder), QString::fromStdString(error.message()));
    }
    sortNaturally(entries.files);
    sortNaturally(entries.folders);
    return entries;
}

/// Sub-folders often hold other recordings or other pianos, so they count only where the folder itself has no
/// sound, or just a few films of the visit.
void addFolder(const QString& folder, int depth, SoundFiles& found) {
    FolderEntries entries = entriesIn(folder, found.remarks);
    entries.files.removeIf([](const QString& path) { return !mayHoldSound(path); });
    passOverPreviews(entries.files, found.remarks);
    found.paths << entries.files;
    const bool hasOwnSound =
        entries.files.size() > mostStrayFilms || !std::ranges::all_of(entries.files, isNamedAsFilm);
    for (const QString& inner : std::as_const(entries.folders)) {
        if (hasOwnSound) {
            found.remarks << FolderWords::tr("%1: this sub-folder was not read").arg(disk::shownPath(inner));
        } else if (depth < deepestFolder && found.paths.size() <= mostFiles) {
            addFolder(inner, depth + 1, found);
        }
    }
}

} // namespace

SoundFiles listSoundFiles(const QStringList& inputs) {
    SoundFiles found;
    QStringList named = withNumberedRunsSorted(inputs);
    if (!std::ranges::all_of(named, isPreview)) {
        passOverPreviews(named, found.remarks);
    }
    for (const QString& input : std::as_const(named)) {
        if (!disk::isFolder(input)) {
            found.paths << input;
            continue;
        }
        const qsizetype before = found.paths.size();
        addFolder(input, 0, found);
        if (found.paths.size() == before) {
            found.remarks
                << FolderWords::tr("%1: there is no sound file in this folder").arg(disk::shownPath(input));
        }
    }
    found.paths.removeDuplicates();
    if (found.paths.size() > mostFiles) {
        return {
            .remarks = {disk::shownPath(inputs.front()) + ": " +
                        FolderWords::tr("there are more than %1 sound files; choose the folder of one piano")
                            .arg(mostFiles)}};
    }
    return found;
}

} // namespace railsback
