#include "core/audio/decoder.h"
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
                                QIODevice& each = deviceOf(d);
                                const qint64 position = offset + (whence == SEEK_CUR   ? each.pos()
                                                                  : whence == SEEK_END ? each.size()
                                                                                       : 0);
                                return position >= 0 && each.seek(position) ? position : -1;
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
        return failure(SoundReader::tr("it is not WAV, AIFF, FLAC, Ogg, Opus, MP3 or M4A sound"));
    }
    return failure(
        SoundReader::tr("it is damaged (%1)").arg(QString::fromUtf8(sf_strerror(nullptr)).trimmed()));
}

class LibsndfileDecoder : public Decoder {
public:
    LibsndfileDecoder(SNDFILE* file, const SF_INFO& info) : m_file(file, sf_close), m_info(info) {}

    [[nodiscard]] Format format() const override {
        const int coding = m_info.format & SF_FORMAT_SUBMASK;
        return {m_info.samplerate, m_info.channels, isEndless() ? 0 : m_info.frames,
                coding == SF_FORMAT_PCM_S8 || coding == SF_FORMAT_PCM_U8};
    }

    qint64 read(std::span<float> samples) override {
        return std::max<sf_count_t>(
            0, sf_readf_float(m_file.get(), samples.data(), std::ssize(samples) / m_info.channels));
    }

    qint64 seek(qint64 frame) override {
        return frame > 0 && sf_seek(m_file.get(), frame, SEEK_SET) == frame ? frame : 0;
    }

    [[nodiscard]] bool isDamaged() const override {
        const bool lacksItsEnd = isEndless() && (m_info.format & SF_FORMAT_TYPEMASK) == SF_FORMAT_OGG;
        return sf_error(m_file.get()) != SF_ERR_NO_ERROR || lacksItsEnd || isShorterThanItsHeaderSays();
    }

private:
    [[nodiscard]] bool isEndless() const { return m_info.frames == SF_COUNT_MAX; }

    /// Of a cut WAV or AIFF file only the log tells. One written to a pipe claims two gigabytes or more.
    [[nodiscard]] bool isShorterThanItsHeaderSays() const {
        std::array<char, 2048> log{};
        sf_command(m_file.get(), SFC_GET_LOG_INFO, log.data(), static_cast<int>(log.size()) - 1);
        const QRegularExpressionMatch sizes = QRegularExpression(R"((?:data|SSND) : (\d+) \(should be (\d+)\))")
                                                  .match(QString::fromLatin1(log.data()));
        const qint64 claimed = sizes.captured(1).toLongLong();
        return claimed < 0x7f000000 && claimed > sizes.captured(2).toLongLong() + 16;
    }

    std::unique_ptr<SNDFILE, int (*)(SNDFILE*)> m_file;
    SF_INFO m_info;
};

} // namespace

Result<std::unique_ptr<Decoder>> decodeWithLibsndfile(QIODevice& device) {
    SF_INFO info{};
    return openOn(device, SFM_READ, info).map([&](SNDFILE* file) {
        return std::unique_ptr<Decoder>(std::make_unique<LibsndfileDecoder>(file, info));
    });
}

Result<QByteArray> encodeSound(SoundView sound, SoundFormat format) {
    const bool deep = format != SoundFormat::Flac16;
    SF_INFO info{.samplerate = static_cast<int>(std::lround(sound.rate.value)),
                 .channels = 1,
                 .format = (format == SoundFormat::Wav24 ? SF_FORMAT_WAV : SF_FORMAT_FLAC) |
                           (deep ? SF_FORMAT_PCM_24 : SF_FORMAT_PCM_16)};
    QBuffer buffer;
    buffer.open(QIODevice::ReadWrite);
    const Result<SNDFILE*> file = openOn(buffer, SFM_WRITE, info);
    if (!file) {
        return failure(file.error());
    }
    // Scaled here, because libsndfile writes floats by 32767 and reads them by 32768.
    const double steps = deep ? 0x1p23 : 0x1p15;
    std::vector<int> whole(sound.samples.size());
    std::ranges::transform(sound.samples, whole.begin(), [steps](float sample) {
        return static_cast<int>(std::clamp(std::rint(sample * steps), -steps, steps - 1) * (0x1p31 / steps));
    });
    const auto count = static_cast<sf_count_t>(whole.size());
    const bool written = sf_write_int(*file, whole.data(), count) == count;
    if (sf_close(*file) != 0 || !written) {
        return failure(SoundReader::tr("the sound could not be encoded"));
    }
    return buffer.data();
}

} // namespace railsback
