#include "core/audio/decoder.h"

#include <QCoreApplication>
#include <QFileInfo>
#include <QProcess>
#include <QRegularExpression>
#include <QtEndian>

namespace railsback {

namespace {

constexpr int patienceMs = 20'000;
/// Only these may be opened, so that no file can pass as a playlist of other files or of addresses. The
/// ffmpeg that scripts/windows/dependencies builds has the same.
constexpr auto containers = "aac,ac3,amr,ape,asf,avi,caf,eac3,flv,matroska,mov,mpeg,mpegts,ogg,tta,wv";

/// A line of ffmpeg's log that begins so, after the names of whatever wrote it. The file's name and its tags
/// stand further on in their lines, and may hold any text.
QRegularExpression logLine(const QString& beginning) {
    return QRegularExpression(R"(^(?:\[[^\]\n]+ @ \w+\] )*)" + beginning, QRegularExpression::MultilineOption);
}

/// It reads Sun's AU format, whose header needs no length and so suits a pipe.
class FfmpegDecoder : public Decoder {
    Q_DECLARE_TR_FUNCTIONS(FfmpegDecoder)

public:
    explicit FfmpegDecoder(bool isDamaged = false) : m_damaged(isDamaged) {}
    ~FfmpegDecoder() override {
        m_process.kill();
        m_process.waitForFinished(patienceMs);
    }

    Result<> start(const QString& path) {
        m_process.start("ffmpeg", {"-nostdin",
                                   "-hide_banner",
                                   "-nostats",
                                   "-loglevel",
                                   "level+info",
                                   "-protocol_whitelist",
                                   "file",
                                   "-format_whitelist",
                                   containers,
                                   "-i",
                                   "file:" + QFileInfo(path).absoluteFilePath(),
                                   "-map",
                                   "0:a:0",
                                   "-map_metadata",
                                   "-1",
                                   "-c:a",
                                   "pcm_f32be",
                                   "-f",
                                   "au",
                                   "-"});
        if (!m_process.waitForStarted(patienceMs)) {
            return failure(tr("this kind of file needs the free program ffmpeg, and that was not found. "
                              "Install it, or convert the file to WAV or MP3"));
        }
        constexpr qint64 headerSize = 24;
        const QByteArray header = take(headerSize);
        readLog();
        if (header.size() < headerSize) {
            return failure(hasTrack("Video") && !hasTrack("Audio")
                               ? tr("it has no sound track")
                               : tr("it is cut off or damaged, or holds no sound"));
        }
        const auto field = [&](int index) { return qFromBigEndian<qint32>(header.constData() + 4 * index); };
        take(field(1) - headerSize);
        const QRegularExpressionMatch length =
            logLine(R"(\[info\] +Duration: (\d+):(\d+):([\d.]+))").match(m_log);
        const double seconds = 3600 * length.captured(1).toDouble() + 60 * length.captured(2).toDouble() +
                               length.captured(3).toDouble();
        // Other containers reckon their length from the file's size or from its last time stamp, and a film's
        // is that of its picture.
        const bool isExact = m_log.contains(logLine(R"(\[info\] Input #0, mov,)")) && !hasTrack("Video");
        m_format = {.rate = field(4),
                    .channels = field(5),
                    .frames = std::llround(seconds * field(4)),
                    .lengthIsGuessed = !isExact};
        return {};
    }

    [[nodiscard]] Format format() const override { return m_format; }

    qint64 read(std::span<float> samples) override {
        const QByteArray bytes = take(static_cast<qint64>(samples.size_bytes()));
        const qint64 frames = bytes.size() / 4 / m_format.channels;
        qFromBigEndian<quint32>(bytes.constData(), frames * m_format.channels, samples.data());
        readLog();
        return frames;
    }

    /// ffmpeg seeks by time stamps, and starting it anew takes as long as decoding a minute does.
    bool seek(qint64 /*frame*/) override { return false; }

    [[nodiscard]] bool isDamaged() const override {
        return m_damaged || m_process.state() != QProcess::NotRunning ||
               m_process.exitStatus() != QProcess::NormalExit || m_process.exitCode() != 0;
    }

private:
    [[nodiscard]] bool hasTrack(const QString& kind) const {
        return m_log.contains(logLine(R"(\[info\] +Stream #\S+ )" + kind + ':'));
    }

    QByteArray take(qint64 size) {
        while (m_process.bytesAvailable() < size && m_process.waitForReadyRead(patienceMs)) {
        }
        if (m_process.bytesAvailable() < size) {
            m_process.waitForFinished(1000);
        }
        return m_process.read(std::max<qint64>(0, size));
    }

    void readLog() {
        static const QRegularExpression error = logLine(R"((?:\[error\]|\[warning\] Packet corrupt))");
        m_log = QString::fromUtf8(m_process.readAllStandardError());
        m_damaged |= m_log.contains(error);
    }

    QProcess m_process;
    QString m_log;
    Format m_format;
    bool m_damaged;
};

} // namespace

Result<std::unique_ptr<Decoder>> decodeWithFfmpeg(const QString& path, bool breaksOff) {
    auto decoder = std::make_unique<FfmpegDecoder>(breaksOff);
    return decoder->start(path).map([&] { return std::unique_ptr<Decoder>(std::move(decoder)); });
}

} // namespace railsback
