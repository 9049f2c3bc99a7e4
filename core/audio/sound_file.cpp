#include "core/audio/sound_file.h"

#include <QBuffer>
#include <QFile>
#include <QFileInfo>

#include <sndfile.h>

#include <mutex>

namespace railsback {

namespace {

constexpr sf_count_t blockFrames = 16384;
constexpr int lowestRate = 4000;
constexpr int highestRate = 384000;
constexpr int mostChannels = 64;
constexpr Seconds longestRecording{4 * 3600};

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
        return failure(SoundReader::tr("it is not WAV, AIFF, FLAC, Ogg, Opus or MP3 sound"));
    }
    return failure(
        SoundReader::tr("it is damaged (%1)").arg(QString::fromUtf8(sf_strerror(nullptr)).trimmed()));
}

} // namespace

void SoundReader::Close::operator()(SNDFILE* file) const {
    sf_close(file);
}

SoundReader::SoundReader(std::unique_ptr<QIODevice> device) : m_device(std::move(device)) {}
SoundReader::SoundReader(SoundReader&&) noexcept = default;
SoundReader::~SoundReader() = default;

Result<SoundReader> SoundReader::open(const QString& path) {
    if (const QFileInfo info(path); !info.isFile()) {
        return failure(info.exists() ? tr("it is not a file") : tr("there is no such file or folder"));
    }
    if (QStringList{"ept", "csv"}.contains(QFileInfo(path).suffix().toLower())) {
        return failure(tr("it holds measurements, but no sound"));
    }
    auto file = std::make_unique<QFile>(path);
    if (!file->open(QIODevice::ReadOnly)) {
        return failure(tr("it cannot be read (%1)").arg(file->errorString()));
    }
    return fromDevice(std::move(file));
}

Result<SoundReader> SoundReader::fromBytes(const QByteArray& bytes) {
    auto buffer = std::make_unique<QBuffer>();
    buffer->setData(bytes);
    buffer->open(QIODevice::ReadOnly);
    return fromDevice(std::move(buffer));
}

Result<SoundReader> SoundReader::fromDevice(std::unique_ptr<QIODevice> device) {
    if (device->size() == 0) {
        return failure(tr("the file is empty"));
    }
    SoundReader reader(std::move(device));
    Result<> opened = reader.rewind();
    if (opened && reader.m_channels > 1) {
        reader.m_channel = reader.loudestChannel();
        opened = reader.rewind();
    }
    if (!opened) {
        return failure(opened.error());
    }
    return reader;
}

Result<> SoundReader::rewind() {
    m_file.reset();
    m_device->seek(0);
    SF_INFO info{};
    const Result<SNDFILE*> file = openOn(*m_device, SFM_READ, info);
    if (!file) {
        return failure(file.error());
    }
    m_file.reset(*file);
    if (info.samplerate < lowestRate || info.samplerate > highestRate) {
        return failure(tr("its sample rate, %1 Hz, is not between %2 and %3 Hz")
                           .arg(info.samplerate)
                           .arg(lowestRate)
                           .arg(highestRate));
    }
    if (info.channels > mostChannels) {
        return failure(tr("it has more than %1 channels").arg(mostChannels));
    }
    m_rate = Hertz{static_cast<double>(info.samplerate)};
    m_channels = info.channels;
    m_claimedFrames = info.frames;
    m_block.resize(blockFrames * m_channels);
    return {};
}

int SoundReader::loudestChannel() {
    constexpr double secondsHeard = 30;
    std::vector<double> energy(m_channels);
    for (double done = 0; done < secondsHeard * m_rate.value; done += blockFrames) {
        const sf_count_t frames = sf_readf_float(m_file.get(), m_block.data(), blockFrames);
        if (frames <= 0) {
            break;
        }
        // Differences, so that a dead channel's constant offset does not count.
        for (sf_count_t i = m_channels; i < frames * m_channels; ++i) {
            const float change = m_block[i] - m_block[i - m_channels];
            energy[i % m_channels] += change * change;
        }
    }
    return static_cast<int>(std::ranges::max_element(energy) - energy.begin());
}

Result<std::span<const float>> SoundReader::next() {
    const sf_count_t frames =
        std::max<sf_count_t>(0, sf_readf_float(m_file.get(), m_block.data(), blockFrames));
    m_position += frames;
    if (frames == 0) {
        // A whole MP3 may be some frames shorter than it claims.
        m_cutOff = sf_error(m_file.get()) != SF_ERR_NO_ERROR ||
                   static_cast<double>(m_claimedFrames - m_position) > 0.25 * m_rate.value;
    }
    if (static_cast<double>(m_position) > longestRecording.value * m_rate.value) {
        return failure(tr("it is longer than %1 hours").arg(longestRecording.value / 3600));
    }
    bool sane = true;
    for (sf_count_t i = 0; i < frames; ++i) {
        m_block[i] = m_block[i * m_channels + m_channel];
        sane &= std::abs(m_block[i]) < 1e6F;
    }
    if (!sane) {
        return failure(tr("it holds samples that are not numbers, or far beyond full scale"));
    }
    return std::span<const float>(m_block).first(frames);
}

Result<Sound> SoundReader::read(Seconds start, Seconds length) {
    const qint64 first = std::llround(start.value * m_rate.value);
    const qint64 end = first + std::llround(length.value * m_rate.value);
    if (first > 0 && sf_seek(m_file.get(), first, SEEK_SET) == first) {
        m_position = first;
    }
    Sound sound{.rate = m_rate};
    while (m_position < end) {
        const qint64 from = m_position;
        const auto block = next();
        if (!block) {
            return failure(block.error());
        }
        if (block->empty()) {
            break;
        }
        sound.samples.insert(sound.samples.end(), block->begin() + (std::clamp(first, from, m_position) - from),
                             block->begin() + (std::min(end, m_position) - from));
    }
    return sound;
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
