#pragma once

#include "core/base/result.h"
#include "core/music/units.h"

#include <memory>
#include <span>

class QIODevice;

namespace railsback {

/// One pass through a sound file, with all its channels.
class Decoder {
public:
    struct Format {
        int rate = 0;
        int channels = 0;
        /// As the header claims; 0 where it does not say.
        qint64 frames = 0;
        bool eightBits = false;
    };

    virtual ~Decoder() = default;

    [[nodiscard]] virtual Format format() const = 0;
    /// Fills `samples` with whole frames, channel after channel, and returns how many frames; none at the end.
    [[nodiscard]] virtual qint64 read(std::span<float> samples) = 0;
    /// Before the first read. Returns the frame at which reading will begin, which may be an earlier one.
    [[nodiscard]] virtual qint64 seek(qint64 frame) = 0;
    /// Whether damage ended the sound. Known at the end.
    [[nodiscard]] virtual bool isDamaged() const = 0;
};

/// WAV, AIFF, FLAC, Ogg, Opus and MP3. The device must outlive the decoder.
[[nodiscard]] Result<std::unique_ptr<Decoder>> decodeWithLibsndfile(QIODevice& device);

/// Whether a file that begins so is M4A or bare AAC.
[[nodiscard]] bool needsFfmpeg(const QString& path, const QByteArray& beginning);
/// Through the ffmpeg program: linking its libraries would slow every start, and a crash of its stays its own.
[[nodiscard]] Result<std::unique_ptr<Decoder>> decodeWithFfmpeg(const QString& path,
                                                                const QByteArray& beginning);

} // namespace railsback
