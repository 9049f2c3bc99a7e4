#pragma once

#include "core/audio/sound_tag.h"
#include "core/base/result.h"
#include "core/dsp/sound.h"

#include <QByteArray>
#include <QCoreApplication>

#include <deque>
#include <functional>
#include <memory>
#include <optional>

class QIODevice;

namespace railsback {

class Decoder;

/// Reads one channel of a sound file, block by block. Of several channels it takes the loudest: a mix would
/// cancel where one is in opposite phase.
class SoundReader {
    Q_DECLARE_TR_FUNCTIONS(SoundReader)

public:
    /// A `channel` that an earlier reader has chosen saves listening to them all.
    [[nodiscard]] static Result<SoundReader> open(const QString& path, std::optional<int> channel = {});
    [[nodiscard]] static Result<SoundReader> fromBytes(const QByteArray& bytes);

    SoundReader(SoundReader&&) noexcept;
    ~SoundReader();

    [[nodiscard]] Hertz rate() const { return m_rate; }
    [[nodiscard]] int channel() const { return m_channel; }
    [[nodiscard]] bool hasEightBits() const;
    [[nodiscard]] Seconds position() const { return {static_cast<double>(m_position) / m_rate.value}; }
    /// From 0 to 1, by the length that the decoder expects.
    [[nodiscard]] double progress() const;

    /// Hands over block after block, until the sound ends or `take` returns false.
    [[nodiscard]] Result<> forEachBlock(const std::function<bool(std::span<const float>)>& take);
    /// Only on a reader that has not read yet, and after a failure it is of no use. It may land elsewhere than
    /// reading on would: see `Excerpts`.
    [[nodiscard]] bool seek(Seconds time);
    /// Reads on to `start`, and keeps the sound from there.
    [[nodiscard]] Result<Sound> read(Seconds start, Seconds length);
    /// Whether the sound ended before the file said it would. Known at the end.
    [[nodiscard]] bool isCutOff() const { return m_cutOff; }
    /// What the user should know of a file that held more sound than it said; otherwise empty. Known at the
    /// end.
    [[nodiscard]] QString remarkOnLength() const;

private:
    SoundReader(std::unique_ptr<QIODevice> device, QString name);
    [[nodiscard]] static Result<SoundReader> fromDevice(std::unique_ptr<QIODevice> device, const QString& name,
                                                        std::optional<int> channel);
    [[nodiscard]] Result<> rewind();
    [[nodiscard]] Result<> chooseChannel();
    /// The next samples, valid until the next call; none at the end.
    [[nodiscard]] Result<std::span<const float>> next();

    std::unique_ptr<QIODevice> m_device;
    QString m_name;
    std::unique_ptr<Decoder> m_decoder;
    std::vector<float> m_block;
    /// The blocks that were decoded to choose the channel, and are still to be handed over.
    std::deque<std::vector<float>> m_heardAhead;
    Hertz m_rate;
    int m_channels = 1;
    int m_channel = 0;
    qint64 m_position = 0;
    bool m_cutOff = false;
};

enum class SoundFormat { Flac16, Flac24, Wav24 };

/// Takes the next samples, and returns false if it can take no more.
using SoundSink = std::function<bool(std::span<const float>)>;

/// A sound that is made block by block.
struct SoundStream {
    Hertz rate;
    std::function<Result<>(const SoundSink&)> play;
};

/// The sound must outlive it.
[[nodiscard]] SoundStream streamOf(SoundView sound);

/// Writes a mono file as the sound comes. Samples beyond full scale are clipped.
[[nodiscard]] Result<> encodeSound(QIODevice& device, const SoundStream& sound, SoundFormat format,
                                   std::optional<SoundTag> tag);

/// The same in memory, with no tag.
[[nodiscard]] Result<QByteArray> encodeSound(SoundView sound, SoundFormat format);

} // namespace railsback
