#include "core/import/sound_scan.h"

#include "core/audio/sound_file.h"
#include "core/audio/sound_tag.h"
#include "core/disk/paths.h"
#include "core/import/music_scan.h"
#include "core/store/backups.h"
#include "core/words/text.h"

#include <QDir>

#include <map>

namespace railsback {

namespace {

constexpr Seconds longestNote{10};
/// A file within these is not worth the time that it takes to look for music.
constexpr std::size_t mostBlowsOfOneKey = 4;
constexpr Seconds longestFileOfOneKey{25};
constexpr qsizetype mostFiles = 5000;
constexpr int deepestFolder = 3;
/// Empirical: the tail of a note keeps its pitch this well.
constexpr Cents sameNoteWithin{30};
/// Where so many sounds were voices for each note, a poor note is a syllable that passed for one.
constexpr std::size_t voicesPerStraySyllable = 10;
/// Empirical, from recordings of bands: for each sound that passes for a note, about one or more are refused as
/// voices or steady tones, and a fifth or more of those that pass are chords.
constexpr double leastOtherSoundsPerNoteOfABand = 0.5;
constexpr double leastChordShareOfABand = 0.15;

struct ScanWords {
    Q_DECLARE_TR_FUNCTIONS(ScanWords)
};

bool looksLikeSound(const QString& path) {
    static const QStringList suffixes{"wav", "wave", "flac", "aif", "aiff", "aifc", "ogg",  "oga", "opus",
                                      "mp3", "m4a",  "mp4",  "aac", "caf",  "w64",  "rf64", "au"};
    return suffixes.contains(QFileInfo(path).suffix().toLower());
}

struct FolderEntries {
    QStringList files;
    QStringList folders;
};

/// By name. Hidden entries and links to folders are left out.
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
            remarks << ScanWords::tr("%1: two files have this name in different character sets, and only one "
                                     "was read. Rename one of them")
                           .arg(disk::shownPath(path));
        } else if (!entry->is_directory(unknown)) {
            entries.files << path;
        } else if (!entry->is_symlink(unknown)) {
            entries.folders << path;
        }
    }
    if (error) {
        remarks << ScanWords::tr("%1: this folder cannot be read (%2)")
                       .arg(disk::shownPath(folder), QString::fromStdString(error.message()));
    }
    entries.files.sort();
    entries.folders.sort();
    return entries;
}

/// Sub-folders often hold other recordings or other pianos, so they count only where the folder itself has no
/// sound.
void addFolder(const QString& folder, int depth, SoundFiles& found) {
    const FolderEntries entries = entriesIn(folder, found.remarks);
    const qsizetype before = found.paths.size();
    std::ranges::copy_if(entries.files, std::back_inserter(found.paths), looksLikeSound);
    const bool hasSound = found.paths.size() > before;
    for (const QString& inner : entries.folders) {
        if (hasSound) {
            found.remarks << ScanWords::tr("%1: this sub-folder was not read").arg(disk::shownPath(inner));
        } else if (depth < deepestFolder && found.paths.size() <= mostFiles) {
            addFolder(inner, depth + 1, found);
        }
    }
}

/// A preview is measured only if it was named, and nothing else was.
void passOverPreviews(SoundFiles& found, const QStringList& inputs) {
    QStringList previews = found.paths;
    previews.removeIf([](const QString& path) { return tagOf(path) != SoundTag::Preview; });
    const bool areAll = previews.size() == found.paths.size();
    for (const QString& preview : std::as_const(previews)) {
        if (!areAll || !inputs.contains(preview)) {
            found.paths.removeOne(preview);
            found.remarks << ScanWords::tr(
                                 "%1: this is a preview that Railsback rendered, so it was passed over")
                                 .arg(disk::shownPath(preview));
        }
    }
}

RecordingSound excerptOf(const QString& path, Seconds start, Seconds length) {
    return RecordingSound([=]() -> Result<Sound> {
        Result<SoundReader> reader = SoundReader::open(path);
        return (reader ? reader->read(start, length) : failure(reader.error()))
            .map_error([&](const QString& cause) { return disk::aboutFile(path, cause); });
    });
}

/// A damper or a knock makes the tail of a note look like a new one.
bool isAftermath(const Note& note, const Note& previous) {
    return abs(interval(previous.measurement.firstPartial, note.measurement.firstPartial)) < sameNoteWithin &&
           note.level < previous.level - aftermathBelow;
}

/// Clipping is the recorder's fault, and casts no doubt on what was played.
bool isDoubtful(const Recording& recording) {
    return recording.note.flaw != Flaw::None && recording.note.flaw != Flaw::Clipped;
}

bool isChord(const Recording& recording) {
    return recording.note.flaw == Flaw::TwoKeys || recording.note.flaw == Flaw::MaybeTwoKeys;
}

/// Drums and synthesisers can hide that a recording is music, and some of their sounds pass for poor notes.
/// Talk between a piano's notes makes no chords, and leaves most notes good.
bool seemsABand(const std::vector<Recording>& recordings, std::size_t voicesAndTones) {
    const auto count = static_cast<double>(recordings.size());
    return recordings.size() > mostBlowsOfOneKey &&
           static_cast<double>(voicesAndTones) >= leastOtherSoundsPerNoteOfABand * count &&
           static_cast<double>(std::ranges::count_if(recordings, isChord)) >= leastChordShareOfABand * count &&
           2 * std::ranges::count_if(recordings, isDoubtful) > std::ssize(recordings);
}

} // namespace

SoundFiles listSoundFiles(const QStringList& inputs) {
    SoundFiles found;
    for (const QString& input : inputs) {
        if (!disk::isFolder(input)) {
            found.paths << input;
            continue;
        }
        const qsizetype before = found.paths.size();
        addFolder(input, 0, found);
        if (found.paths.size() == before) {
            found.remarks
                << ScanWords::tr("%1: there is no sound file in this folder").arg(disk::shownPath(input));
        }
    }
    found.paths.removeDuplicates();
    passOverPreviews(found, inputs);
    if (found.paths.size() > mostFiles) {
        return {.remarks = {disk::shownPath(inputs.front()) + ": " +
                            ScanWords::tr("there are more than %1 sound files; choose the folder of one piano")
                                .arg(mostFiles)}};
    }
    return found;
}

ScannedFile scanFile(const QString& path, const Progress& progress, const Expectation& expected,
                     Playing playing) {
    if (playing == Playing::Music) {
        return {.path = path, .isMusic = true};
    }
    Result<SoundReader> reader = SoundReader::open(path);
    if (!reader) {
        return {.path = path, .problem = reader.error()};
    }
    ScannedFile scanned{.path = path, .rate = reader->rate(), .eightBits = reader->hasEightBits()};
    std::optional<Refused> loudestRefused;
    std::map<Refusal, std::size_t> refusals;
    const auto hear = [&](const Blow& blow) {
        const tl::expected<Note, Refusal> note = hearNote(blow, expected);
        if (!note) {
            const Refused refused(note.error(), blow);
            ++refusals[refused.reason];
            loudestRefused = loudestRefused && loudestRefused->level > refused.level ? loudestRefused : refused;
            if (!scanned.recordings.empty() && refused.isWorthTelling(scanned.recordings.back().note.level)) {
                scanned.passedOver.push_back(refused);
            }
        } else if (scanned.recordings.empty() || !isAftermath(*note, scanned.recordings.back().note)) {
            scanned.recordings.push_back({.note = *note,
                                          .file = path,
                                          .start = blow.start,
                                          .lead = blow.lead,
                                          .sound = excerptOf(QFileInfo(path).absoluteFilePath(),
                                                             blow.start - blow.lead, blow.sound.duration())});
        }
    };

    NoteSplitter splitter(reader->rate(), longestNote);
    std::size_t blowCount = 0;
    const bool mayBeMusic = playing == Playing::Either;
    const auto split = [&](std::span<const float> block) {
        const std::vector<Blow> blows = splitter.feed(block);
        blowCount += blows.size();
        if (playing == Playing::Either &&
            (blowCount > mostBlowsOfOneKey || reader->position() > longestFileOfOneKey)) {
            playing = holdsMusic(path, progress) ? Playing::Music : Playing::SingleNotes;
        }
        std::ranges::for_each(blows, hear);
        return playing != Playing::Music && progress(reader->progress());
    };
    if (const Result<> read = progress(0) ? reader->forEachBlock(split) : Result<>(); !read) {
        return {.path = path, .problem = read.error()};
    }
    if (playing == Playing::Music) {
        return {.path = path, .isMusic = true};
    }
    if (const std::optional<Blow> last = splitter.finish()) {
        hear(*last);
    }
    if (mayBeMusic &&
        seemsABand(scanned.recordings, refusals[Refusal::Voice] + refusals[Refusal::SteadyTone])) {
        return {.path = path, .isMusic = true};
    }
    if (refusals[Refusal::Voice] >= voicesPerStraySyllable * scanned.recordings.size()) {
        std::erase_if(scanned.recordings, isDoubtful);
    }

    if (reader->isCutOff()) {
        scanned.problem = scanned.recordings.empty()
                              ? ScanWords::tr("the file is cut off before any note can be measured")
                              : ScanWords::tr("the file is cut off; the part before the damage was measured");
    } else if (scanned.recordings.empty()) {
        scanned.problem =
            loudestRefused
                ? ScanWords::tr("no piano note was found in it, only %1").arg(Text::of(loudestRefused->reason))
                : ScanWords::tr("it is silent");
    } else {
        scanned.problem = reader->remarkOnLength();
    }
    return scanned;
}

} // namespace railsback
