#include "core/import/sound_scan.h"

#include "core/audio/excerpts.h"
#include "core/audio/sound_file.h"
#include "core/disk/paths.h"
#include "core/import/music_scan.h"
#include "core/words/text.h"

#include <QFileInfo>

#include <map>

namespace railsback {

namespace {

constexpr Seconds longestNote{10};
/// A file within these is not worth the time that it takes to look for music.
constexpr std::size_t mostBlowsOfOneKey = 4;
constexpr Seconds longestFileOfOneKey{25};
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

RecordingSound excerptOf(const QString& path, const std::shared_ptr<Excerpts>& excerpts, const Blow& blow) {
    return RecordingSound([path, excerpts, number = excerpts->add(blow.start - blow.lead, blow.sound.view())] {
        return excerpts->fetch(number).map_error(
            [&](const QString& cause) { return disk::aboutFile(path, cause); });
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
    const QString wholePath = QFileInfo(path).absoluteFilePath();
    const auto excerpts = std::make_shared<Excerpts>(wholePath, reader->channel());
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
                                          .sound = excerptOf(wholePath, excerpts, blow)});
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
