#include "core/audio/sound_file.h"

#include "core/audio/decoder.h"
#include "core/disk/paths.h"
#include "core/disk/system_calls.h"
#include "core/dsp/sample_loops.h"

#include <QBuffer>
#include <QFile>
#include <QFileInfo>

namespace railsback {

namespace {

constexpr qint64 blockFrames = 16384;
constexpr int lowestRate = 4000;
constexpr int highestRate = 384000;
constexpr int mostChannels = 64;
constexpr Seconds longestRecording{4 * 3600};

tl::unexpected<QString> tooLong() {
    return failure(SoundReader::tr("it is longer than %1 hours").arg(longestRecording.value / 3600));
}

} // namespace

SoundReader::SoundReader(std::unique_ptr<QIODevice> device, QString name)
    : m_device(std::move(device)), m_name(std::move(name)) {}
SoundReader::SoundReader(SoundReader&&) noexcept = default;
SoundReader::~SoundReader() = default;

Result<SoundReader> SoundReader::open(const QString& path, std::optional<int> channel) {
    if (!disk::isFile(path)) {
        return failure(disk::exists(path) ? tr("it is not a file") : tr("there is no such file or folder"));
    }
    if (QStringList{"ept", "csv"}.contains(QFileInfo(path).suffix().toLower())) {
        return failure(tr("it holds measurements, but no sound"));
    }
    auto file = std::make_unique<QFile>();
    if (!disk::openForReading(*file, path)) {
        return failure(tr("it cannot be read (%1)").arg(qt_error_string()));
    }
    return fromDevice(std::move(file), path, channel);
}

Result<SoundReader> SoundReader::fromBytes(const QByteArray& bytes) {
    auto buffer = std::make_unique<QBuffer>();
    buffer->setData(bytes);
    buffer->open(QIODevice::ReadOnly);
    return fromDevice(std::move(buffer), {}, {});
}

Result<SoundReader> SoundReader::fromDevice(std::unique_ptr<QIODevice> device, const QString& name,
                                            std::optional<int> channel) {
    if (device->size() == 0) {
        return failure(tr("the file is empty"));
    }
    SoundReader reader(std::move(device), name);
    Result<> opened = reader.rewind();
    if (channel && *channel < reader.m_channels) {
        reader.m_channel = *channel;
    } else if (opened && reader.m_channels > 1) {
        opened = reader.chooseChannel();
    }
    if (!opened) {
        return failure(opened.error());
    }
    return reader;
}

Result<> SoundReader::rewind() {
    m_decoder.reset();
    m_heardAhead.clear();
    Result<std::unique_ptr<Decoder>> decoder = decode(*m_device, m_name);
    if (!decoder) {
        return failure(decoder.error());
    }
    m_decoder = std::move(*decoder);
    const Decoder::Format format = m_decoder->format();
    if (format.rate < lowestRate || format.rate > highestRate) {
        return failure(tr("its sample rate, %1 Hz, is not between %2 and %3 Hz")
                           .arg(format.rate)
                           .arg(lowestRate)
                           .arg(highestRate));
    }
    if (format.channels < 1 || format.channels > mostChannels) {
        return failure(tr("it has %1 channels, and the limit is %2").arg(format.channels).arg(mostChannels));
    }
    m_rate = Hertz{static_cast<double>(format.rate)};
    m_channels = format.channels;
    if (!format.lengthIsGuessed && static_cast<double>(format.frames) > longestRecording.value * m_rate.value) {
        return tooLong();
    }
    m_block.resize(blockFrames * m_channels);
    return {};
}

Result<> SoundReader::chooseChannel() {
    constexpr Seconds longestWait{600};
    constexpr Seconds timeHeard{30};
    // That time counts from the first sound that is louder than a quiet room, 30 dB under full scale.
    constexpr float quietestBeginning = 0.03F;
    // Starting ffmpeg anew takes longer than decoding a note does. This is 16 MB: all 30 s of stereo at 48 kHz.
    constexpr std::size_t mostSamplesKept = 1 << 22;
    std::vector<double> energy(m_channels);
    bool isAllKept = true;
    bool hasBegun = false;
    Seconds end = longestWait;
    for (Seconds done; done < end; done += Seconds{blockFrames / m_rate.value}) {
        const qint64 frames = m_decoder->read(m_block);
        if (frames <= 0) {
            break;
        }
        if (!hasBegun && !areAllWithin(std::span(m_block).first(frames * m_channels), quietestBeginning)) {
            hasBegun = true;
            end = done + timeHeard;
            std::ranges::fill(energy, 0);
        }
        // Differences, so that a dead channel's constant offset does not count.
        for (qint64 i = m_channels; i < frames * m_channels; ++i) {
            const float change = m_block[i] - m_block[i - m_channels];
            energy[i % m_channels] += change * change;
        }

        isAllKept &= m_heardAhead.size() * m_block.size() < mostSamplesKept;
        if (isAllKept) {
            m_heardAhead.emplace_back(m_block.begin(), m_block.begin() + frames * m_channels);
        }
    }
    m_channel = static_cast<int>(std::ranges::max_element(energy) - energy.begin());
    return isAllKept ? Result<>() : rewind();
}

Result<std::span<const float>> SoundReader::next() {
    qint64 frames = 0;
    if (m_heardAhead.empty()) {
        frames = m_decoder->read(m_block);
    } else {
        frames = std::ssize(m_heardAhead.front()) / m_channels;
        std::ranges::copy(m_heardAhead.front(), m_block.begin());
        m_heardAhead.pop_front();
    }
    m_position += frames;
    if (frames == 0) {
        const Decoder::Format format = m_decoder->format();
        // A whole MP3 may be some frames shorter than it claims.
        m_cutOff =
            m_decoder->isDamaged() ||
            (!format.lengthIsGuessed && static_cast<double>(format.frames - m_position) > 0.25 * m_rate.value);
    }
    if (static_cast<double>(m_position) > longestRecording.value * m_rate.value) {
        return tooLong();
    }
    for (qint64 i = 0; m_channels > 1 && i < frames; ++i) {
        m_block[i] = m_block[i * m_channels + m_channel];
    }
    if (!areAllWithin(std::span(m_block).first(frames), 1e6F)) {
        return failure(tr("it is damaged: it holds samples that are not numbers, or are impossibly loud"));
    }
    return std::span<const float>(m_block).first(frames);
}

QString SoundReader::remarkOnLength() const {
    return m_decoder->format().lengthWasWrong
               ? tr("the file states too short a length, as happens when a recorder stops unexpectedly; all of "
                    "its sound was still read")
               : QString();
}

bool SoundReader::hasEightBits() const {
    return m_decoder->format().eightBits;
}

double SoundReader::progress() const {
    return std::min(1.0, static_cast<double>(m_position) /
                             std::max(static_cast<double>(m_decoder->format().frames), m_rate.value));
}

Result<> SoundReader::forEachBlock(const std::function<bool(std::span<const float>)>& take) {
    while (true) {
        const Result<std::span<const float>> block = next();
        if (!block) {
            return failure(block.error());
        }
        if (block->empty() || !take(*block)) {
            return {};
        }
    }
}

bool SoundReader::seek(Seconds time) {
    m_position = std::llround(time.value * m_rate.value);
    return m_position == 0 || ((m_heardAhead.empty() || rewind()) && m_decoder->seek(m_position));
}

Result<Sound> SoundReader::read(Seconds start, Seconds length) {
    const qint64 first = std::llround(start.value * m_rate.value);
    const qint64 end = first + std::llround(length.value * m_rate.value);
    Sound sound{.rate = m_rate};
    const auto keep = [&](std::span<const float> block) {
        const qint64 from = m_position - std::ssize(block);
        sound.samples.insert(sound.samples.end(), block.begin() + (std::clamp(first, from, m_position) - from),
                             block.begin() + (std::clamp(end, from, m_position) - from));
        return m_position < end;
    };
    return forEachBlock(keep).map([&] { return std::move(sound); });
}

} // namespace railsback
