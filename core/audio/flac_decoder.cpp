#include "core/audio/decoder.h"

#include <QCoreApplication>
#include <QIODevice>

#include <FLAC/stream_decoder.h>

namespace railsback {

namespace {

/// Ends at the first damage. libFLAC would fill the hole with silence, and the sound after it would pass for a
/// new blow.
///
/// The length in the header is an estimate: an encoder that writes to a pipe cannot correct it, and trimming
/// leaves the old one. So the frames are read to the file's end.
class FlacDecoder : public Decoder {
    Q_DECLARE_TR_FUNCTIONS(FlacDecoder)

public:
    FlacDecoder(QIODevice& device, qint64 start) : m_device(device), m_start(start) {}

    Result<> open() {
        m_device.seek(m_start);
        m_handle.reset(FLAC__stream_decoder_new());
        if (!m_handle ||
            FLAC__stream_decoder_init_stream(m_handle.get(), readBytes, goToByte, tellByte, tellLength, isAtEnd,
                                             takeFrame, takeHeader, takeError,
                                             this) != FLAC__STREAM_DECODER_INIT_STATUS_OK ||
            FLAC__stream_decoder_process_until_end_of_metadata(m_handle.get()) == 0 || m_format.channels == 0 ||
            m_hasEnded) {
            return failure(tr("it is cut off or damaged, or holds no sound"));
        }
        FLAC__stream_decoder_get_decode_position(m_handle.get(), &m_framesBegin);
        m_framesEnd = m_framesBegin;
        return {};
    }

    [[nodiscard]] Format format() const override {
        Format format = m_format;
        if (m_framesEnd > m_framesBegin) {
            format.frames = std::llround(static_cast<double>(m_decodedUpTo) *
                                         static_cast<double>(m_device.size() - m_framesBegin) /
                                         static_cast<double>(m_framesEnd - m_framesBegin));
        }
        return format;
    }

    qint64 read(std::span<float> samples) override {
        const qint64 wanted = std::ssize(samples) / m_format.channels * m_format.channels;
        while (std::ssize(m_decoded) < wanted && !m_hasEnded) {
            const qint64 before = m_decodedUpTo;
            FLAC__stream_decoder_process_single(m_handle.get());
            if (m_decodedUpTo > before) {
                FLAC__stream_decoder_get_decode_position(m_handle.get(), &m_framesEnd);
            } else {
                m_hasEnded = true;
            }
        }
        const qint64 count = std::min<qint64>(wanted, std::ssize(m_decoded));
        std::copy_n(m_decoded.begin(), count, samples.begin());
        m_decoded.erase(m_decoded.begin(), m_decoded.begin() + count);
        return count / m_format.channels;
    }

    bool seek(qint64 frame) override {
        m_decodedUpTo = frame;
        return FLAC__stream_decoder_seek_absolute(m_handle.get(), frame) != 0;
    }

    /// By what follows the last good frame. A tag is no damage, nor is any padding after the very length that
    /// the header states, unless it is another recording.
    [[nodiscard]] bool isDamaged() const override {
        const QByteArray rest =
            m_device.seek(static_cast<qint64>(m_framesEnd)) ? m_device.read(4) : QByteArray();
        if (m_decodedUpTo == m_format.frames && m_decodedUpTo > 0) {
            return rest == "fLaC" || rest.startsWith('\xff');
        }
        return m_decodedUpTo == 0 ||
               !(rest.isEmpty() || rest.startsWith("TAG") || rest.startsWith("ID3") || rest == "APET");
    }

private:
    using Handle = const FLAC__StreamDecoder*;

    static FlacDecoder& of(void* self) { return *static_cast<FlacDecoder*>(self); }

    static FLAC__StreamDecoderReadStatus readBytes(Handle /*handle*/, FLAC__byte* bytes, std::size_t* count,
                                                   void* self) {
        *count = std::max<qint64>(
            0, of(self).m_device.read(reinterpret_cast<char*>(bytes), static_cast<qint64>(*count)));
        return *count > 0 ? FLAC__STREAM_DECODER_READ_STATUS_CONTINUE
                          : FLAC__STREAM_DECODER_READ_STATUS_END_OF_STREAM;
    }

    static FLAC__StreamDecoderSeekStatus goToByte(Handle /*handle*/, FLAC__uint64 position, void* self) {
        return seekIn(of(self).m_device, static_cast<qint64>(position), SEEK_SET) >= 0
                   ? FLAC__STREAM_DECODER_SEEK_STATUS_OK
                   : FLAC__STREAM_DECODER_SEEK_STATUS_ERROR;
    }

    static FLAC__StreamDecoderTellStatus tellByte(Handle /*handle*/, FLAC__uint64* position, void* self) {
        *position = of(self).m_device.pos();
        return FLAC__STREAM_DECODER_TELL_STATUS_OK;
    }

    static FLAC__StreamDecoderLengthStatus tellLength(Handle /*handle*/, FLAC__uint64* length, void* self) {
        *length = of(self).m_device.size();
        return FLAC__STREAM_DECODER_LENGTH_STATUS_OK;
    }

    static FLAC__bool isAtEnd(Handle /*handle*/, void* self) { return of(self).m_device.atEnd() ? 1 : 0; }

    static void takeHeader(Handle /*handle*/, const FLAC__StreamMetadata* header, void* self) {
        // The buffers are made for the first header, so a second one must change nothing.
        if (header->type == FLAC__METADATA_TYPE_STREAMINFO && of(self).m_format.channels == 0) {
            const FLAC__StreamMetadata_StreamInfo& stream = header->data.stream_info;
            of(self).m_format = {.rate = static_cast<int>(stream.sample_rate),
                                 .channels = static_cast<int>(stream.channels),
                                 .frames = static_cast<qint64>(stream.total_samples),
                                 .eightBits = stream.bits_per_sample <= 8,
                                 .lengthIsGuessed = true};
        }
    }

    static FLAC__StreamDecoderWriteStatus takeFrame(Handle /*handle*/, const FLAC__Frame* frame,
                                                    const FLAC__int32* const* channels, void* self) {
        FlacDecoder& decoder = of(self);
        decoder.m_hasEnded |= static_cast<int>(frame->header.channels) != decoder.m_format.channels;
        if (decoder.m_hasEnded) {
            return FLAC__STREAM_DECODER_WRITE_STATUS_ABORT;
        }
        decoder.append(frame->header, {channels, frame->header.channels});
        return FLAC__STREAM_DECODER_WRITE_STATUS_CONTINUE;
    }

    static void takeError(Handle /*handle*/, FLAC__StreamDecoderErrorStatus /*error*/, void* self) {
        of(self).m_hasEnded = true;
    }

    void append(const FLAC__FrameHeader& header, std::span<const FLAC__int32* const> channels) {
        const float step = std::ldexp(1.0F, 1 - static_cast<int>(header.bits_per_sample));
        const std::size_t first = m_decoded.size();
        m_decoded.resize(first + header.blocksize * channels.size());
        for (std::size_t channel = 0; channel < channels.size(); ++channel) {
            for (std::size_t i = 0; i < header.blocksize; ++i) {
                m_decoded[first + i * channels.size() + channel] =
                    static_cast<float>(channels[channel][i]) * step;
            }
        }
        m_decodedUpTo += header.blocksize;
    }

    QIODevice& m_device;
    qint64 m_start;
    Format m_format;
    /// Not read yet, with the channels in turn.
    std::vector<float> m_decoded;
    /// Where that ends in the sound.
    qint64 m_decodedUpTo = 0;
    /// In bytes: where the first frame begins, and where the last good one ends.
    FLAC__uint64 m_framesBegin = 0;
    FLAC__uint64 m_framesEnd = 0;
    bool m_hasEnded = false;
    std::unique_ptr<FLAC__StreamDecoder, void (*)(FLAC__StreamDecoder*)> m_handle{nullptr,
                                                                                  FLAC__stream_decoder_delete};
};

} // namespace

Result<std::unique_ptr<Decoder>> decodeWithLibflac(QIODevice& device, qint64 start) {
    auto decoder = std::make_unique<FlacDecoder>(device, start);
    return decoder->open().map([&] { return std::unique_ptr<Decoder>(std::move(decoder)); });
}

} // namespace railsback
