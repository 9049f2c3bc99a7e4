#include "core/audio/sound_tag.h"

#include "core/disk/paths.h"
#include "core/disk/system_calls.h"

#include <QFile>

namespace railsback {

const char* commentFor(SoundTag tag) {
    return tag == SoundTag::Preview ? "A preview that Railsback rendered" : "A demo note that Railsback made";
}

std::optional<SoundTag> tagOf(const QString& path) {
    // The comment stands before the sound, in plain text.
    constexpr qint64 headerBytes = 2048;
    QFile file;
    const QByteArray header =
        disk::isFile(path) && disk::openForReading(file, path) ? file.read(headerBytes) : "";
    for (const SoundTag tag : {SoundTag::Preview, SoundTag::Demo}) {
        if (header.contains(commentFor(tag))) {
            return tag;
        }
    }
    return std::nullopt;
}

} // namespace railsback
