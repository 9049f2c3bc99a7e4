#include "core/audio/decoder.h"

#include <QCoreApplication>
#include <QIODevice>

#include <mpg123.h>

namespace railsback {

namespace {

class Mp3Decoder : public Decoder {
    Q_DECLARE_TR_FUNCTIONS(Mp3Decoder)

public:
    explicit Mp3Decoder(QIODevice& device) : m_device(device) {}

    Result<> open() {
        m_device.seek(0);
        m_handle.reset(mpg123_new(nullptr, nullptr));
        mpg123_handle* const mp3 = m_handle.get();
        // The trimming of an encoder's padding would go by the first of several joined files, and make a seek
        // land elsewhere than reading on does.
        mpg123_param(mp3, MPG123_REMOVE_FLAGS, MPG123_GAPLESS, 0);
        mpg123_param(mp3, MPG123_ADD_FLAGS, MPG123_QUIET | MPG123_FORCE_FLOAT | MPG123_SKIP_ID3V2, 0);
        mpg123_param(mp3, MPG123_RESYNC_LIMIT, -1, 0);
        mpg123_param(mp3, MPG123_PREFRAMES, framesBeforeASeek, 0);
        mpg123_replace_reader_handle(
            mp3,
            [](void* from, void* bytes, std::size_t count) -> mpg123_ssize_t {
                return static_cast<QIODevice*>(from)->read(static_cast<char*>(bytes),
                                                           static_cast<qint64>(count));
            },
            [](void* from, off_t offset, int whence) -> off_t {
                return seekIn(*static_cast<QIODevice*>(from), offset, whence);
            },
            nullptr);
        long rate = 0;
        int channels = 0;
        int encoding = 0;
        if (mpg123_open_handle(mp3, &m_device) != MPG123_OK ||
            mpg123_getformat(mp3, &rate, &channels, &encoding) != MPG123_OK ||
            encoding != MPG123_ENC_FLOAT_32) {
            return failure(tr("it is cut off or damaged, or holds no sound"));
        }
        // A joined file of another rate, or with other channels, is converted to those of the first.
        mpg123_format_none(mp3);
        mpg123_format(mp3, rate, channels == 1 ? MPG123_MONO : MPG123_STEREO, encoding);
        // Only the index that gives the length also gives the encoder's delay.
        long delay = -1;
        mpg123_getstate(mp3, MPG123_ENC_DELAY, &delay, nullptr);
        m_format = {.rate = static_cast<int>(rate),
                    .channels = channels,
                    .frames = std::max<qint64>(0, mpg123_length(mp3)),
                    .lengthIsGuessed = delay < 0};
        return {};
    }

    [[nodiscard]] Format format() const override { return m_format; }

    qint64 read(std::span<float> samples) override {
        std::size_t bytes = 0;
        while (bytes == 0 && (m_status == MPG123_OK || m_status == MPG123_NEW_FORMAT)) {
            m_status = mpg123_read(m_handle.get(), samples.data(), samples.size_bytes(), &bytes);
        }
        return static_cast<qint64>(bytes / sizeof(float)) / m_format.channels;
    }

    bool seek(qint64 frame) override { return mpg123_seek(m_handle.get(), frame, SEEK_SET) == frame; }

    [[nodiscard]] bool isDamaged() const override { return m_status != MPG123_DONE; }

private:
    /// A frame may borrow 511 bytes from those before it, and the smallest have about 50 to lend.
    static constexpr long framesBeforeASeek = 12;

    QIODevice& m_device;
    std::unique_ptr<mpg123_handle, void (*)(mpg123_handle*)> m_handle{nullptr, mpg123_delete};
    Format m_format;
    int m_status = MPG123_OK;
};

} // namespace

Result<std::unique_ptr<Decoder>> decodeWithMpg123(QIODevice& device) {
    auto decoder = std::make_unique<Mp3Decoder>(device);
    return decoder->open().map([&] { return std::unique_ptr<Decoder>(std::move(decoder)); });
}

} // namespace railsback
