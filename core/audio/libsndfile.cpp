#include "core/audio/decoder.h"
#include "core/audio/file_part.h"
#include "core/audio/sound_file.h"

#include <QBuffer>
#include <QRegularExpression>

#include <sndfile.h>

#include <array>
#include <mutex>

namespace railsback {

namespace {

QIODevice& deviceOf(void* pointer) {
    return *static_cast<QIODevice*>(pointer);
}

/// Through a QIODevice, one code serves files with any name and sounds in memory.
Result<SNDFILE*> openOn(QIODevice& device, int mode, SF_INFO& info) {
    static SF_VIRTUAL_IO io{[](void* d) -> sf_count_t { return deviceOf(d).size(); },
                            [](sf_count_t offset, int whence, void* d) -> sf_count_t {
                                return seekIn(deviceOf(d), offset, whence);
                            },
                            [](void* data, sf_count_t count, void* d) -> sf_count_t {
                                return std::max<qint64>(0, deviceOf(d).read(static_cast<char*>(data), count));
                            },
                            [](const void* data, sf_count_t count, void* d) -> sf_count_t {
                                return deviceOf(d).write(static_cast<const char*>(data), count);
                            },
                            [](void* d) -> sf_count_t { return deviceOf(d).pos(); }};
    // libsndfile keeps the cause of a failed open in one global.
    static std::mutex mutex;
    const std::scoped_lock lock(mutex);
    if (SNDFILE* file = sf_open_virtual(&io, mode, &info, &device)) {
        return file;
    }
    if (sf_error(nullptr) == SF_ERR_UNRECOGNISED_FORMAT) {
        return failure(
            SoundReader::tr("it is not WAV, FLAC, MP3, M4A or any other kind of sound that can be read"));
    }
    return failure(
        SoundReader::tr("it is damaged (%1)").arg(QString::fromUtf8(sf_strerror(nullptr)).trimmed()));
}

/// Reads on through recordings that were joined into one file, as long as their rate and channels stay the
/// same.
class LibsndfileDecoder : public Decoder {
public:
    explicit LibsndfileDecoder(QIODevice& device) : m_device(device) {}

    Result<> openPartAt(qint64 start) {
        auto part = std::make_unique<FilePart>(m_device, start);
        SF_INFO info{};
        return openOn(*part, SFM_READ, info).and_then([&](SNDFILE* opened) -> Result<> {
            Handle file(opened, sf_close);
            if (m_file && (info.samplerate != m_info.samplerate || info.channels != m_info.channels)) {
                return failure({});
            }
            m_file = std::move(file);
            m_part = std::move(part);
            m_info = info;
            m_lengthWasWrong |= m_part->lengthWasWrong();
            return {};
        });
    }

    [[nodiscard]] Format format() const override {
        const int coding = m_info.format & SF_FORMAT_SUBMASK;
        return {.rate = m_info.samplerate,
                .channels = m_info.channels,
                .frames = m_info.frames == SF_COUNT_MAX ? 0 : m_info.frames,
                .eightBits = coding == SF_FORMAT_PCM_S8 || coding == SF_FORMAT_PCM_U8,
                .lengthWasWrong = m_lengthWasWrong};
    }

    qint64 read(std::span<float> samples) override {
        sf_count_t frames = 0;
        do {
            frames = sf_readf_float(m_file.get(), samples.data(), std::ssize(samples) / m_info.channels);
        } while (frames <= 0 && goToNextPart());
        return std::max<sf_count_t>(0, frames);
    }

    bool seek(qint64 frame) override {
        qint64 passed = 0;
        for (qint64 length = m_info.frames; frame - passed >= length && goToNextPart();
             length = m_info.frames) {
            passed += length;
        }
        const qint64 rest = frame - passed;
        return sf_seek(m_file.get(), rest, SEEK_SET) == rest;
    }

    [[nodiscard]] bool isDamaged() const override {
        return sf_error(m_file.get()) != SF_ERR_NO_ERROR || m_part->breaksOff() || m_restIsUnread ||
               isShorterThanItsHeaderSays();
    }

private:
    using Handle = std::unique_ptr<SNDFILE, int (*)(SNDFILE*)>;

    bool goToNextPart() {
        const qint64 next = m_part->startOfNext();
        m_restIsUnread = next > 0 && !openPartAt(next);
        return next > 0 && !m_restIsUnread;
    }

    /// Of a cut WAV or AIFF file only the log tells. One written to a pipe claims two gigabytes or more.
    [[nodiscard]] bool isShorterThanItsHeaderSays() const {
        std::array<char, 2048> log{};
        sf_command(m_file.get(), SFC_GET_LOG_INFO, log.data(), static_cast<int>(log.size()) - 1);
        static const QRegularExpression wrongSize(R"((?:data|SSND) : (\d+) \(should be (\d+)\))");
        const QRegularExpressionMatch sizes = wrongSize.match(QString::fromLatin1(log.data()));
        const qint64 claimed = sizes.captured(1).toLongLong();
        return claimed < 0x7f000000 && claimed > sizes.captured(2).toLongLong() + 16;
    }

    QIODevice& m_device;
    std::unique_ptr<FilePart> m_part;
    Handle m_file{nullptr, sf_close};
    SF_INFO m_info{};
    bool m_lengthWasWrong = false;
    bool m_restIsUnread = false;
};

} // namespace

Result<std::unique_ptr<Decoder>> decodeWithLibsndfile(QIODevice& device, qint64 start) {
    auto decoder = std::make_unique<LibsndfileDecoder>(device);
    return decoder->openPartAt(start).map([&] { return std::unique_ptr<Decoder>(std::move(decoder)); });
}

SoundStream streamOf(SoundView sound) {
    return {sound.rate, [sound](const SoundSink& take) {
                take(sound.samples);
                return Result<>();
            }};
}

Result<> encodeSound(QIODevice& device, const SoundStream& sound, SoundFormat format,
                     std::optional<SoundTag> tag) {
    const bool deep = format != SoundFormat::Flac16;
    SF_INFO info{.samplerate = static_cast<int>(std::lround(sound.rate.value)),
                 .channels = 1,
                 .format = (format == SoundFormat::Wav24 ? SF_FORMAT_WAV : SF_FORMAT_FLAC) |
                           (deep ? SF_FORMAT_PCM_24 : SF_FORMAT_PCM_16)};
    const Result<SNDFILE*> opened = openOn(device, SFM_WRITE, info);
    if (!opened) {
        return failure(opened.error());
    }
    std::unique_ptr<SNDFILE, int (*)(SNDFILE*)> file(*opened, sf_close);
    bool written = !tag || sf_set_string(file.get(), SF_STR_COMMENT, commentFor(*tag)) == 0;
    // Scaled here, because libsndfile writes floats by 32767 and reads them by 32768.
    const double steps = deep ? 0x1p23 : 0x1p15;
    std::vector<int> whole;
    Result<> played = sound.play([&](std::span<const float> block) {
        whole.resize(block.size());
        std::ranges::transform(block, whole.begin(), [steps](float sample) {
            return static_cast<int>(std::clamp(std::rint(sample * steps), -steps, steps - 1) *
                                    (0x1p31 / steps));
        });
        written = written && sf_write_int(file.get(), whole.data(), std::ssize(whole)) == std::ssize(whole);
        return written;
    });
    if (sf_close(file.release()) != 0 || !written) {
        return failure(SoundReader::tr("the sound could not be encoded"));
    }
    return played;
}

Result<QByteArray> encodeSound(SoundView sound, SoundFormat format) {
    QBuffer buffer;
    buffer.open(QIODevice::ReadWrite);
    return encodeSound(buffer, streamOf(sound), format, {}).map([&] { return buffer.data(); });
}

} // namespace railsback
