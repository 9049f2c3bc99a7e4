#pragma once

#include "core/import/sound_scan.h"
#include "core/scale/instrument_kind.h"
#include "core/synthesis/demo_piano.h"

namespace railsback {

struct ImportOptions {
    Compass compass;
    /// Ignore the files' names.
    bool blind = false;
    /// The piano's own A4, roughly, if it is known. It settles the semitone for notes without names.
    std::optional<Hertz> pitchAsFound;
    /// The key of the first usable note, which settles it too.
    std::optional<Key> firstKey;
    /// Where neither is given, the piano is taken to be near this.
    Hertz concertPitch = standardPitch;
    Playing playing = Playing::Either;
    /// Only music needs to be told of it.
    Stringing stringing;
};

struct Imported {
    QList<Recording> recordings;
    /// Each names the file that it is about, and the cause.
    QStringList remarks;
    /// The first usable note, where nothing settled the semitone: all keys may be named one too low or too
    /// high.
    std::optional<Recording> doubtedRecording;
    /// Where the notes seem to be of several pianos: a line for each, which lists its files. No chart is to be
    /// made of them unless the user says that it is one piano.
    QStringList pianos;

    [[nodiscard]] bool hasMusic() const { return std::ranges::any_of(recordings, &Recording::isFromMusic); }
};

/// Measures the notes in folders, single files and long recordings, and names their keys. Files of music
/// are measured together, and give a recording for each key that they prove.
[[nodiscard]] Imported importRecordings(const QStringList& inputs, const ImportOptions& options,
                                        const Progress& progress);

/// Synthesises a demo piano, and measures it as if it had been recorded.
[[nodiscard]] Imported importDemo(const DemoPiano& piano, const Progress& progress);

} // namespace railsback
