#include "core/audio/decoder.h"

#include <QCoreApplication>
#include <QFileInfo>
#include <QProcess>
#include <QRegularExpression>
#include <QtEndian>

#include <utility>

namespace railsback {

namespace {

constexpr int patienceMs = 20'000;

/// A line of ffmpeg's log that begins so, after the names of whatever wrote it. The file's name and its tags
/// stand further on in their lines, and may hold any text.
QRegularExpression logLine(const QString& beginning) {
    return QRegularExpression(R"(^(?:\[[^\]\n]+ @ \w+\] )*)" + beginning, QRegularExpression::MultilineOption);
}

/// It reads Sun's AU format, whose header needs no length and so suits a pipe.
class FfmpegDecoder : public Decoder {
    Q_DECLARE_TR_FUNCTIONS(FfmpegDecoder)

public:
    FfmpegDecoder(const QString& path, QString container)
        : m_path(QFileInfo(path).absoluteFilePath()), m_container(std::move(container)) {}
    ~FfmpegDecoder() override { stop(); }

    Result<> start(Seconds from) {
        stop();
        QStringList arguments{"-nostdin", "-hide_banner", "-nostats", "-loglevel", "level+info"};
        if (from > Seconds{0}) {
            arguments << "-ss" << QString::number(from.value);
        }
        // The container is named, so that no file can pass as a playlist of others.
        arguments << "-protocol_whitelist"
                  << "file"
                  << "-f" << m_container << "-i"
                  << "file:" + m_path << "-map"
                  << "0:a:0"
                  << "-map_metadata"
                  << "-1"
                  << "-c:a"
                  << "pcm_f32be"
                  << "-f"
                  << "au"
                  << "-";
        m_process.start("ffmpeg", arguments);
        if (!m_process.waitForStarted(patienceMs)) {
            return failure(tr("it is M4A or AAC, which needs the free program ffmpeg, and that was not found. "
                              "Install it (on Windows, put ffmpeg.exe into Railsback's folder), or convert the "
                              "file to WAV or MP3"));
        }
        constexpr qint64 headerSize = 24;
        const QByteArray header = take(headerSize);
        if (header.size() < headerSize) {
            return failure(tr("it is cut off or damaged, or holds no sound"));
        }
        const auto field = [&](int index) { return qFromBigEndian<qint32>(header.constData() + 4 * index); };
        take(field(1) - headerSize);
        readLog();
        const QRegularExpressionMatch length =
            logLine(R"(\[info\] +Duration: (\d+):(\d+):([\d.]+))").match(m_log);
        // Bare AAC has no header, so its length is a guess; a film's is that of its picture.
        const double seconds =
            m_container == "aac" || m_log.contains(logLine(R"(\[info\] +Stream #\S+ Video:)"))
                ? 0
                : 3600 * length.captured(1).toDouble() + 60 * length.captured(2).toDouble() +
                      length.captured(3).toDouble();
        m_format = {field(4), field(5), std::llround(seconds * field(4))};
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

    qint64 seek(qint64 frame) override {
        // Whole seconds are whole frames, and the decoder needs a moment before its sound is right.
        const qint64 seconds = frame / m_format.rate - 1;
        if (seconds <= 0 || m_container == "aac") {
            return 0;
        }
        m_damaged = !start(Seconds{static_cast<double>(seconds)});
        return seconds * m_format.rate;
    }

    [[nodiscard]] bool isDamaged() const override {
        return m_damaged || m_process.state() != QProcess::NotRunning ||
               m_process.exitStatus() != QProcess::NormalExit || m_process.exitCode() != 0;
    }

private:
    QByteArray take(qint64 size) {
        while (m_process.bytesAvailable() < size && m_process.waitForReadyRead(patienceMs)) {
        }
        if (m_process.bytesAvailable() < size) {
            m_process.waitForFinished(1000);
        }
        return m_process.read(std::max<qint64>(0, size));
    }

    void readLog() {
        static const QRegularExpression error = logLine(R"(\[error\])");
        m_log = QString::fromUtf8(m_process.readAllStandardError());
        m_damaged |= m_log.contains(error);
    }

    void stop() {
        m_process.kill();
        m_process.waitForFinished(patienceMs);
        m_process.close();
    }

    QString m_path;
    QString m_container;
    QProcess m_process;
    QString m_log;
    Format m_format;
    bool m_damaged = false;
};

} // namespace

Result<std::unique_ptr<Decoder>> decodeWithFfmpeg(const QString& path, AacContainer container) {
    auto decoder = std::make_unique<FfmpegDecoder>(path, container == AacContainer::Mp4 ? "mov" : "aac");
    return decoder->start({}).map([&] { return std::unique_ptr<Decoder>(std::move(decoder)); });
}

} // namespace railsback
