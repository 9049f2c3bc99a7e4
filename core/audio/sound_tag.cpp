#include "core/audio/sound_tag.h"

#include "core/disk/paths.h"
#include "core/disk/system_calls.h"

#include <QFile>

namespace railsback {

const char* commentFor(SoundTag tag) {
    return tag == SoundTag::Preview ? "A preview that Railsback rendered" : "A demo note that Railsback made";
}

std::optional<SoundTag> tagOf(const QString& path) {
    // The comment stands in plain text before the sound, or in an M4A after it.
    constexpr qint64 bytesSearched = 2048;
    QFile file;
    if (!disk::isFile(path) || !disk::openForReading(file, path, QIODevice::Unbuffered)) {
        return std::nullopt;
    }
    QByteArray ends = file.read(bytesSearched);
    file.seek(std::max<qint64>(0, file.size() - bytesSearched));
    ends += file.read(bytesSearched);
    for (const SoundTag tag : {SoundTag::Preview, SoundTag::Demo}) {
        if (ends.contains(commentFor(tag))) {
            return tag;
        }
    }
    return std::nullopt;
}

} // namespace railsback
