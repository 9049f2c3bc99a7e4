#include "core/import/music_scan.h"

#include "core/audio/sound_file.h"
#include "core/disk/paths.h"
#include "core/from_music/chord_finder.h"
#include "core/from_music/music_meter.h"
#include "core/from_music/music_watch.h"
#include "core/visit/pitches.h"
#include "core/words/music_text.h"
#include "core/words/visit_text.h"

namespace railsback {

namespace {

/// Less than this holds too few notes to be measured as music, and may be one key with its echoes.
constexpr Seconds shortestMusic{8};
/// A performance may open with a few single notes, so it takes this many stretches of them to make a scale.
constexpr int stretchesOfAScale = 2;
/// The final search takes about this share of the whole time; for the progress bar.
constexpr double shareOfLastSearch = 0.3;

struct MusicWords {
    Q_DECLARE_TR_FUNCTIONS(MusicWords)
};

/// Returns what is wrong with the file, or nothing.
QString listenTo(const QString& path, int piece, MusicMeter& meter, const Progress& progress) {
    Result<SoundReader> reader = SoundReader::open(path);
    if (!reader) {
        return reader.error();
    }
    ChordFinder finder(reader->rate());
    bool silent = true;
    const auto goesOn = [&](double) { return progress(reader->progress()); };
    const Result<> read = reader->forEachBlock([&](std::span<const float> block) {
        std::vector<Chord> chords = finder.feed(block);
        for (Chord& chord : chords) {
            chord.piece = piece;
            silent = false;
        }
        meter.add(std::move(chords), goesOn);
        return goesOn(0);
    });
    return !read                ? read.error()
           : reader->isCutOff() ? MusicWords::tr("the file is cut off; the part before the damage was measured")
           : silent             ? MusicWords::tr("no note is played in it")
                                : reader->remarkOnLength();
}

} // namespace

MusicHints musicHintsFor(const Project& project) {
    return {project.instrument.compass, project.instrument.stringing,
            pitchOfPiano(pitchesStanding(project.visit())), project.visit().tuning().settings.a4};
}

bool holdsMusic(const QString& path, const Progress& progress) {
    Result<SoundReader> reader = SoundReader::open(path);
    if (!reader) {
        return false;
    }
    MusicWatch watch(reader->rate(), chordsForATexture);
    Texture texture = Texture::Unknown;
    int scales = 0;
    // A file that cannot be read on is no music, and the reader of notes says why.
    std::ignore = reader->forEachBlock([&](std::span<const float> block) {
        texture = watch.feed(block);
        scales += texture == Texture::SingleNotes ? 1 : 0;
        return texture != Texture::Music && scales < stretchesOfAScale && progress(0);
    });
    return texture == Texture::Music ||
           (scales == 0 && reader->position() >= shortestMusic && watch.finish() == Texture::Music);
}

ScannedMusic scanMusic(const QStringList& paths, const MusicHints& hints, const Progress& progress) {
    ScannedMusic scanned;
    MusicMeter meter(hints);
    QStringList readable;
    for (int piece = 0;
         piece < paths.size() && progress((1 - shareOfLastSearch) * piece / static_cast<double>(paths.size()));
         ++piece) {
        const QString problem = listenTo(paths[piece], piece, meter, [&](double done) {
            return progress((1 - shareOfLastSearch) * (piece + done) / static_cast<double>(paths.size()));
        });
        if (problem.isEmpty()) {
            readable << disk::shownPath(paths[piece]);
        } else {
            scanned.remarks << disk::aboutFile(paths[piece], problem);
        }
    }
    const HeardMusic music =
        meter.measure([&](double done) { return progress(1 - shareOfLastSearch * (1 - done)); });
    scanned.recordings = recordingsOf(music, paths);
    for (const auto& [piece, apart] : music.strayPieces) {
        scanned.remarks << MusicWords::tr("%1: it is %2 compared with the rest of the music, so it must be "
                                          "from another piano or another day. It was left out")
                               .arg(disk::shownPath(paths[piece]), VisitText::flatness(-apart));
    }
    if (music.keys.empty() && !readable.isEmpty()) {
        scanned.remarks << MusicWords::tr("%1: this was treated as music, but %2")
                               .arg(readable.join(", "), MusicText::of(music.refusal));
    }
    return scanned;
}

QList<Recording> recordingsOf(const HeardMusic& music, const QStringList& pieces) {
    QList<Recording> recordings;
    for (const auto& [key, heard] : music.keys) {
        recordings << Recording{.key = key,
                                .namedBySound = true,
                                .note = {.measurement = heard.measurement,
                                         .flaw = music.hasOtherInstrument ? Flaw::OtherInstrument : Flaw::None,
                                         .duration = chordWindow},
                                .file = pieces.value(heard.piece),
                                .start = heard.start};
    }
    return recordings;
}

} // namespace railsback
