#pragma once

#include "core/base/result.h"
#include "core/theory/units.h"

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
        /// `frames` is only an estimate, which may improve with reading.
        bool lengthIsGuessed = false;
        /// The header claimed less sound than there is, and was overruled.
        bool lengthWasWrong = false;
    };

    virtual ~Decoder() = default;

    [[nodiscard]] virtual Format format() const = 0;
    /// Fills `samples` with whole frames, channel after channel, and returns how many frames; none at the end.
    [[nodiscard]] virtual qint64 read(std::span<float> samples) = 0;
    /// Before the first read. It goes by the file's own numbers, which may be wrong. After a failure the
    /// decoder is of no use.
    [[nodiscard]] virtual bool seek(qint64 frame) = 0;
    /// Whether damage ended the sound. Known at the end.
    [[nodiscard]] virtual bool isDamaged() const = 0;
};

/// Chooses the decoder by the first bytes, and by the name only where those say nothing. `name` is empty unless
/// the device is a QFile. The device must outlive the decoder.
[[nodiscard]] Result<std::unique_ptr<Decoder>> decode(QIODevice& device, const QString& name);

/// FLAC, from that byte on. Through libsndfile the same library takes a third longer, and 32 bits are
/// refused.
[[nodiscard]] Result<std::unique_ptr<Decoder>> decodeWithLibflac(QIODevice& device, qint64 start);
/// WAV, AIFF, Ogg Vorbis, Opus and plain CAF, from that byte on.
[[nodiscard]] Result<std::unique_ptr<Decoder>> decodeWithLibsndfile(QIODevice& device, qint64 start);
/// MP3. libsndfile would stop at the length that it reckons from the first frame.
[[nodiscard]] Result<std::unique_ptr<Decoder>> decodeWithMpg123(QIODevice& device);

/// Through the ffmpeg program: linking its libraries would slow every start, and a crash of its stays its own.
/// It says nothing of an Ogg stream that breaks off, so it has to be told.
[[nodiscard]] Result<std::unique_ptr<Decoder>> decodeWithFfmpeg(const QString& path, bool breaksOff);

/// For the libraries' callbacks, which seek as lseek() does.
[[nodiscard]] qint64 seekIn(QIODevice& device, qint64 offset, int whence);

} // namespace railsback
