#pragma once

#include <QIODevice>

#include <map>
#include <optional>

namespace railsback {

/// One recording in a file that may hold several, one after another, with its header as it should have been. A
/// recorder writes a WAV or AIFF file's length last, so one that stops short leaves zero there, or an old
/// length.
class FilePart : public QIODevice {
public:
    /// The file must outlive it.
    FilePart(QIODevice& file, qint64 start);

    [[nodiscard]] qint64 size() const override { return m_size; }
    [[nodiscard]] bool lengthWasWrong() const { return !m_corrections.empty(); }
    /// Whether it is an Ogg stream whose pages stop making sense before its last one. Not every writer marks
    /// the last page, so a stream that ends with any whole page is whole.
    [[nodiscard]] bool breaksOff() const { return m_breaksOff; }
    /// Where the next recording begins in the file; 0 if there is none.
    [[nodiscard]] qint64 startOfNext() const { return m_start + m_size < m_file.size() ? m_start + m_size : 0; }

protected:
    qint64 readData(char* data, qint64 most) override;
    qint64 writeData(const char* /*data*/, qint64 /*count*/) override { return -1; }

private:
    struct Chunk {
        QByteArray name;
        qint64 start = 0;
        qint64 end = 0;
    };

    [[nodiscard]] QByteArray bytesAt(qint64 position, qint64 count);
    [[nodiscard]] std::optional<Chunk> chunkAt(qint64 position);
    [[nodiscard]] std::optional<Chunk> chunkAfter(qint64 end);
    void checkLength();
    void setLength(const Chunk& chunk);
    void followOggPages();

    QIODevice& m_file;
    qint64 m_start;
    qint64 m_size;
    QByteArray m_kind;
    bool m_breaksOff = false;
    /// Bytes by their position.
    std::map<qint64, char> m_corrections;
};

} // namespace railsback
