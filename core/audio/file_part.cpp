#include "core/audio/file_part.h"

#include <QtEndian>

#include <array>
#include <numeric>

namespace railsback {

namespace {

constexpr qint64 chunkHeaderBytes = 8;
constexpr qint64 fileHeaderBytes = 12;
/// Real files have a dozen. It bounds the work on one that only looks like sound.
constexpr int mostChunks = 1000;
/// Less than this after the last chunk is padding, and too short to hold a note.
constexpr qint64 mostPaddingBytes = 4096;

} // namespace

FilePart::FilePart(QIODevice& file, qint64 start)
    : m_file(file), m_start(start), m_size(file.size() - start), m_kind(bytesAt(0, 4)) {
    if (m_kind == "RIFF" || m_kind == "FORM") {
        checkLength();
    } else if (m_kind == "OggS") {
        followOggPages();
    }
    QIODevice::open(ReadOnly | Unbuffered);
}

QByteArray FilePart::bytesAt(qint64 position, qint64 count) {
    return position < m_size && m_file.seek(m_start + position) ? m_file.read(count) : QByteArray();
}

qint64 FilePart::readData(char* data, qint64 most) {
    const qint64 count =
        pos() < size() && m_file.seek(m_start + pos()) ? m_file.read(data, std::min(most, m_size - pos())) : 0;
    for (const auto& [position, byte] : m_corrections) {
        if (position >= pos() && position < pos() + count) {
            data[position - pos()] = byte;
        }
    }
    return count;
}

std::optional<FilePart::Chunk> FilePart::chunkAt(qint64 position) {
    const QByteArray header = bytesAt(position, chunkHeaderBytes);
    if (header.size() < chunkHeaderBytes ||
        !std::ranges::all_of(header.left(4), [](char c) { return c >= ' ' && c <= '~'; })) {
        return std::nullopt;
    }
    const char* length = header.constData() + 4;
    return Chunk{header.left(4), position,
                 position + chunkHeaderBytes +
                     (m_kind == "RIFF" ? qFromLittleEndian<quint32>(length) : qFromBigEndian<quint32>(length))};
}

/// Chunks should begin on even bytes, but not every writer pads them.
std::optional<FilePart::Chunk> FilePart::chunkAfter(qint64 end) {
    std::optional<Chunk> padded = chunkAt(end + end % 2);
    if (end % 2 == 0 || (padded && padded->end <= m_size)) {
        return padded;
    }
    const std::optional<Chunk> unpadded = chunkAt(end);
    return unpadded ? unpadded : padded;
}

void FilePart::checkLength() {
    const std::optional<Chunk> whole = chunkAt(0);
    std::optional<Chunk> sound = chunkAt(fileHeaderBytes);
    for (int i = 0; i < mostChunks && sound && sound->name != "data" && sound->name != "SSND"; ++i) {
        sound = chunkAfter(sound->end);
    }
    if (!whole || !sound || sound->end >= m_size) {
        return;
    }
    // What follows the sound is either more chunks and tags, or the next recording, or more of the sound.
    qint64 end = sound->end;
    for (int i = 0; i < mostChunks; ++i) {
        const std::optional<Chunk> next = chunkAfter(end);
        if (next && next->name == m_kind) {
            m_size = next->start;
            return;
        }
        if (!next || next->end > m_size) {
            break;
        }
        end = next->end;
    }
    const QByteArray rest = bytesAt(end + end % 2, chunkHeaderBytes);
    const bool wasClosed = end > sound->end && end + end % 2 == whole->end;
    if (m_size - end > mostPaddingBytes && !wasClosed && !rest.startsWith("ID3") && rest != "APETAGEX") {
        setLength(*whole);
        setLength(*sound);
    }
}

/// Makes it reach the end of the file.
void FilePart::setLength(const Chunk& chunk) {
    const auto length = static_cast<quint32>(
        std::min<qint64>(m_size - chunk.start - chunkHeaderBytes, std::numeric_limits<quint32>::max()));
    std::array<char, 4> bytes{};
    m_kind == "RIFF" ? qToLittleEndian(length, bytes.data()) : qToBigEndian(length, bytes.data());
    for (int i = 0; i < 4; ++i) {
        m_corrections[chunk.start + 4 + i] = bytes.at(i);
    }
}

/// The next stream begins with a page that is marked as a first one, after pages that are not.
void FilePart::followOggPages() {
    constexpr qint64 pageHeaderBytes = 27;
    constexpr qint64 mostSegments = 255;
    constexpr int flagsAt = 5;
    constexpr int firstPageFlag = 2;
    constexpr int lastPageFlag = 4;
    bool begun = false;
    bool ended = false;
    for (qint64 position = 0;;) {
        const QByteArray page = bytesAt(position, pageHeaderBytes + mostSegments);
        if (page.size() < pageHeaderBytes || !page.startsWith("OggS")) {
            m_breaksOff = position > m_size || (position < m_size && !ended);
            return;
        }
        const bool isFirst = (page[flagsAt] & firstPageFlag) != 0;
        if (isFirst && begun) {
            m_size = position;
            return;
        }
        begun |= !isFirst;
        ended = (page[flagsAt] & lastPageFlag) != 0;
        const QByteArray lengths = page.mid(pageHeaderBytes, static_cast<quint8>(page[pageHeaderBytes - 1]));
        position += std::accumulate(lengths.begin(), lengths.end(), pageHeaderBytes + lengths.size(),
                                    [](qint64 sum, char length) { return sum + static_cast<quint8>(length); });
    }
}

} // namespace railsback
