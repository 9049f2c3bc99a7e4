#pragma once

#include <QString>

class QIODevice;

namespace railsback {

/// Which decoder a file's first bytes call for.
enum class SoundKind {
    Unknown,
    Flac,
    Mp3,
    /// WAV, AIFF and their like.
    Plain,
    /// Ogg and CAF, of whose codings libsndfile knows some and ffmpeg the rest.
    AnyCoding,
    /// What phones and cameras write. A film may have no sound track.
    ForFfmpeg,
};

struct SoundBeginning {
    SoundKind kind = SoundKind::Unknown;
    /// After any ID3 tags.
    qint64 start = 0;
};

/// It reads a few hundred bytes. The name counts only where those say nothing.
[[nodiscard]] SoundBeginning kindOfSound(QIODevice& device, const QString& name);

/// By the system's MIME types: whether it has the name of a sound or a film.
[[nodiscard]] bool isNamedAsSound(const QString& path);
[[nodiscard]] bool beginsAsSound(const QString& path);
/// Whether a file is worth handing to the decoders: it begins as sound or a film does, or else has such a name,
/// so that a file whose beginning is lost does not vanish without a word. It starts no program.
[[nodiscard]] bool mayHoldSound(const QString& path);
[[nodiscard]] bool isNamedAsFilm(const QString& path);

} // namespace railsback
