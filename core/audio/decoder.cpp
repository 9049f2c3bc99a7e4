#include "core/audio/decoder.h"

#include "core/disk/system_calls.h"

#include <QtEndian>

namespace railsback {

namespace {

/// ID3 tags may stand before any kind of sound.
qint64 endOfTags(QIODevice& device) {
    constexpr int headerBytes = 10;
    qint64 end = 0;
    while (device.seek(end)) {
        const QByteArray header = device.read(headerBytes);
        if (header.size() < headerBytes || !header.startsWith("ID3")) {
            break;
        }
        qint64 size = 0;
        for (const char sevenBits : header.last(4)) {
            size = size << 7 | (sevenBits & 0x7f);
        }
        end = std::min(device.size(), end + headerBytes + size);
    }
    return end;
}

} // namespace

qint64 seekIn(QIODevice& device, qint64 offset, int whence) {
    const qint64 from = whence == SEEK_CUR ? device.pos() : whence == SEEK_END ? device.size() : 0;
    const bool possible = offset >= -from && offset <= std::numeric_limits<qint64>::max() - from;
    return possible && device.seek(from + offset) ? from + offset : -1;
}

Result<std::unique_ptr<Decoder>> decode(QIODevice& device, const QString& name) {
    const qint64 tagBytes = endOfTags(device);
    const bool isTagged = tagBytes > 0;
    device.seek(tagBytes);
    const QByteArray beginning = device.read(8).leftJustified(8, '\0');
    device.seek(0);
    const auto sync = qFromBigEndian<quint16>(beginning.constData());
    const bool isMp4 = beginning.mid(4, 4) == "ftyp";
    // An AAC frame begins as an MP3 frame does, but with a layer of zero.
    const bool isAac = (sync & 0xfff6) == 0xfff0 || (isTagged && name.endsWith(".aac", Qt::CaseInsensitive));
    if (const auto* file = qobject_cast<const QFile*>(&device); file != nullptr && (isMp4 || isAac)) {
        return decodeWithFfmpeg(disk::nameForOtherPrograms(*file, name),
                                isMp4 ? AacContainer::Mp4 : AacContainer::Bare);
    }
    if (beginning.startsWith("fLaC")) {
        return decodeWithLibflac(device, tagBytes);
    }
    const bool isOtherKind = QByteArrayList{"RIFF", "FORM", "OggS"}.contains(beginning.left(4));
    if (!isOtherKind && (isTagged || (sync & 0xffe0) == 0xffe0)) {
        return decodeWithMpg123(device);
    }
    Result<std::unique_ptr<Decoder>> decoder = decodeWithLibsndfile(device, tagBytes);
    // An MP3 that was cut from a stream begins anywhere.
    if (!decoder && !isOtherKind && name.endsWith(".mp3", Qt::CaseInsensitive)) {
        if (Result<std::unique_ptr<Decoder>> asMp3 = decodeWithMpg123(device)) {
            return asMp3;
        }
    }
    return decoder;
}

} // namespace railsback
