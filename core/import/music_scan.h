#pragma once

#include "core/from_music/music_search.h"
#include "core/visit/visit.h"

#include <QStringList>

namespace railsback {

/// What the project and its current visit know already.
[[nodiscard]] MusicHints musicHintsFor(const Project& project);

/// Whether that file holds music, by its first half minute or so of playing.
[[nodiscard]] bool holdsMusic(const QString& path, const Progress& progress);

struct ScannedMusic {
    QList<Recording> recordings;
    /// Each names the file that it is about, and the cause.
    QStringList remarks;
};

/// Measures one piano from all these pieces together.
[[nodiscard]] ScannedMusic scanMusic(const QStringList& paths, const MusicHints& hints,
                                     const Progress& progress);

/// One for each key, with no sound. `pieces` are the files that it was heard in; none for the microphone.
[[nodiscard]] QList<Recording> recordingsOf(const HeardMusic& music, const QStringList& pieces = {});

} // namespace railsback
