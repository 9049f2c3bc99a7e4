#include "core/audio/sound_kind.h"

#include "core/disk/paths.h"
#include "core/disk/system_calls.h"

#include <QMimeDatabase>
#include <QRegularExpression>

namespace railsback {

namespace {

/// Enough for the marks of four packets of an MPEG transport stream.
constexpr qint64 signatureBytes = 600;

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

SoundKind kindBySignature(const QByteArray& beginning) {
    const auto any = [](const QStringList& patterns) {
        return QRegularExpression("^(?:" + patterns.join('|') + ')',
                                  QRegularExpression::DotMatchesEverythingOption);
    };
    static const std::vector<std::pair<SoundKind, QRegularExpression>> signatures{
        {SoundKind::Flac, any({"fLaC"})},
        // Layers II and III. Layer I is out of use, and begins as a text in UTF-16 does.
        {SoundKind::Mp3, any({R"(\xff[\xe2-\xe5\xf2-\xf5\xfa-\xfd])"})},
        {SoundKind::Plain,
         any({"(?:RIFF|RIFX|RF64).{4}WAVE", R"(riff\x2e\x91)", "FORM.{4}AIF[FC]", R"(\.snd)"})},
        {SoundKind::AnyCoding, any({"OggS", R"(caff\x00)"})},
        {SoundKind::ForFfmpeg,
         any({
             // MP4, M4A, 3GP and MOV, but not the photos in the same container: HEIC, AVIF and Canon's raw.
             ".{4}ftyp(?!hei|hev|mif|msf|avi|crx)",
             R"(\x00.{3}(?:moov|mdat|wide))", // MOV of old
             R"(\xff[\xf0\xf1\xf8\xf9])",     // bare AAC
             R"(\x1a\x45\xdf\xa3)",           // Matroska and WebM
             R"(\x30\x26\xb2\x75)",           // WMA and WMV
             "#!AMR",
             "RIFF.{4}AVI ",
             R"(FLV\x01)",
             R"(\x00\x00\x01\xba)",     // an MPEG program stream
             "(?:G.{187}){3}G",         // an MPEG transport stream
             "(?:.{4}G.{187}){3}.{4}G", // the same from a camcorder
             "wvpk",
         })},
    };
    const QString bytes = QString::fromLatin1(beginning);
    const auto found =
        std::ranges::find_if(signatures, [&](const auto& each) { return bytes.contains(each.second); });
    return found != signatures.end() ? found->first : SoundKind::Unknown;
}

} // namespace

SoundBeginning kindOfSound(QIODevice& device, const QString& name) {
    const qint64 start = endOfTags(device);
    device.seek(start);
    const SoundKind kind = kindBySignature(device.read(signatureBytes));
    device.seek(0);
    if (kind == SoundKind::Unknown && start > 0) {
        // Padding may follow the tags.
        return {name.endsWith(".aac", Qt::CaseInsensitive) ? SoundKind::ForFfmpeg : SoundKind::Mp3, start};
    }
    return {kind, start};
}

bool isNamedAsSound(const QString& path) {
    // Playlists, scores and a camcorder's indexes have such types too, but hold no sound.
    static const QRegularExpression soundOrFilm("^(?:audio|video)/(?!midi|mp2t|x-ms-asx|.*pls|.*mpegurl)");
    return QMimeDatabase().mimeTypeForFile(path, QMimeDatabase::MatchExtension).name().contains(soundOrFilm);
}

bool beginsAsSound(const QString& path) {
    // Opening a pipe would wait for its writer.
    QFile file;
    return disk::isFile(path) && disk::openForReading(file, path) &&
           kindOfSound(file, path).kind != SoundKind::Unknown;
}

bool mayHoldSound(const QString& path) {
    return beginsAsSound(path) || isNamedAsSound(path);
}

bool isNamedAsFilm(const QString& path) {
    return QMimeDatabase().mimeTypeForFile(path, QMimeDatabase::MatchExtension).name().startsWith("video/");
}

} // namespace railsback
