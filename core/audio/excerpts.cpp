#include "core/audio/excerpts.h"

#include "core/audio/sound_file.h"

#include <QTemporaryFile>

#include <string_view>
#include <utility>

namespace railsback {

namespace {

/// A file of one key has no more stretches than this. It is read from its start for each, so that a folder of
/// such files does not keep a temporary file open for every one.
constexpr std::size_t mostStretchesReadFromTheStart = 4;
constexpr qint64 sampleBytes = sizeof(float);

std::size_t checksumOf(std::span<const float> samples) {
    return std::hash<std::string_view>()({reinterpret_cast<const char*>(samples.data()), samples.size_bytes()});
}

} // namespace

Excerpts::Excerpts(QString path, int channel) : m_path(std::move(path)), m_channel(channel) {}
Excerpts::~Excerpts() = default;

std::size_t Excerpts::add(Seconds start, SoundView sound) {
    m_rate = sound.rate;
    m_stretches.push_back(
        {.first = std::llround(start.value * m_rate.value),
         .count = std::ssize(sound.samples),
         .place = m_stretches.empty() ? 0 : m_stretches.back().place + m_stretches.back().count,
         .checksum = checksumOf(sound.samples)});
    return m_stretches.size() - 1;
}

Result<Sound> Excerpts::fetch(std::size_t number) {
    const Stretch& stretch = m_stretches.at(number);
    const auto isRight = [&](const Result<Sound>& sound) {
        return sound && checksumOf(sound->samples) == stretch.checksum;
    };
    if (m_stretches.size() > mostStretchesReadFromTheStart) {
        if (!m_seeksMiss) {
            if (Result<Sound> sound = fromFile(stretch, Approach::Seeking); isRight(sound)) {
                return sound;
            }
            m_seeksMiss = true;
        }
        if (Result<Sound> sound = fromCopy(stretch); isRight(sound)) {
            return sound;
        }
    }
    // This also serves where there is no room for the copy.
    Result<Sound> sound = fromFile(stretch, Approach::FromTheStart);
    return !sound || isRight(sound) ? std::move(sound) : failure(tr("it has changed since it was measured"));
}

Result<Sound> Excerpts::fromFile(const Stretch& stretch, Approach approach) const {
    Result<SoundReader> reader = SoundReader::open(m_path, m_channel);
    if (!reader) {
        return failure(reader.error());
    }
    const Seconds start{static_cast<double>(stretch.first) / m_rate.value};
    if (approach == Approach::Seeking && !reader->seek(start)) {
        return failure({});
    }
    return reader->read(start, Seconds{static_cast<double>(stretch.count) / m_rate.value});
}

Result<Sound> Excerpts::fromCopy(const Stretch& stretch) {
    const std::scoped_lock lock(m_copyMutex);
    if (!m_copy) {
        makeCopy();
    }
    Sound sound{std::vector<float>(stretch.count), m_rate};
    const qint64 bytes = stretch.count * sampleBytes;
    if (!m_copy->isOpen() || !m_copy->seek(stretch.place * sampleBytes) ||
        m_copy->read(reinterpret_cast<char*>(sound.samples.data()), bytes) != bytes) {
        return failure({});
    }
    return sound;
}

void Excerpts::makeCopy() {
    m_copy = std::make_unique<QTemporaryFile>();
    m_copy->moveToThread(nullptr);
    Result<SoundReader> reader = SoundReader::open(m_path, m_channel);
    if (!reader || !m_copy->open()) {
        return;
    }
    qint64 end = 0;
    // Stretches overlap, so a block may belong to several.
    std::span<const Stretch> unfinished = m_stretches;
    bool hasRoom = true;
    // Whatever goes wrong here shows in the checksums.
    std::ignore = reader->forEachBlock([&](std::span<const float> block) {
        const qint64 begin = std::exchange(end, end + std::ssize(block));
        for (auto each = unfinished.begin(); hasRoom && each != unfinished.end() && each->first < end; ++each) {
            const qint64 from = std::max(begin, each->first);
            const qint64 bytes = (std::min(end, each->first + each->count) - from) * sampleBytes;
            hasRoom = bytes <= 0 ||
                      (m_copy->seek((each->place + from - each->first) * sampleBytes) &&
                       m_copy->write(reinterpret_cast<const char*>(&block[from - begin]), bytes) == bytes);
        }
        while (!unfinished.empty() && unfinished.front().first + unfinished.front().count <= end) {
            unfinished = unfinished.subspan(1);
        }
        return hasRoom && !unfinished.empty();
    });
    if (!hasRoom) {
        // Saving needs that room more.
        m_copy->remove();
    }
}

} // namespace railsback
