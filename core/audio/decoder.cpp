#include "core/audio/decoder.h"

#include "core/audio/file_part.h"
#include "core/audio/sound_kind.h"
#include "core/disk/system_calls.h"

namespace railsback {

qint64 seekIn(QIODevice& device, qint64 offset, int whence) {
    const qint64 from = whence == SEEK_CUR ? device.pos() : whence == SEEK_END ? device.size() : 0;
    const bool possible = offset >= -from && offset <= std::numeric_limits<qint64>::max() - from;
    return possible && device.seek(from + offset) ? from + offset : -1;
}

Result<std::unique_ptr<Decoder>> decode(QIODevice& device, const QString& name) {
    const auto [kind, start] = kindOfSound(device, name);
    if (kind == SoundKind::Flac) {
        return decodeWithLibflac(device, start);
    }
    if (kind == SoundKind::Mp3) {
        return decodeWithMpg123(device);
    }
    const auto* file = qobject_cast<const QFile*>(&device);
    const auto withFfmpeg = [&](bool breaksOff = false) {
        return decodeWithFfmpeg(disk::nameForOtherPrograms(*file, name), breaksOff);
    };
    if (kind == SoundKind::ForFfmpeg && file != nullptr) {
        return withFfmpeg();
    }
    Result<std::unique_ptr<Decoder>> decoder = decodeWithLibsndfile(device, start);
    if (decoder || kind == SoundKind::Plain || file == nullptr) {
        return decoder;
    }
    if (kind == SoundKind::AnyCoding) {
        return withFfmpeg(FilePart(device, start).breaksOff());
    }
    if (!isNamedAsSound(name)) {
        return decoder;
    }
    // An MP3 that was cut from a stream begins anywhere, and ffmpeg knows some kinds that have no signature.
    Result<std::unique_ptr<Decoder>> other =
        name.endsWith(".mp3", Qt::CaseInsensitive) ? decodeWithMpg123(device) : withFfmpeg();
    return other ? std::move(other) : std::move(decoder);
}

} // namespace railsback
