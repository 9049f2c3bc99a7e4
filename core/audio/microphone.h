#pragma once

#include "core/audio/sound_source.h"
#include "core/audio/stream.h"
#include "core/base/result.h"
#include "core/dsp/sound.h"
#include "core/live/input_check.h"

#include <QElapsedTimer>
#include <QStringList>

namespace railsback {

/// An input stream with a watchdog. Its blocks carry their true rate, by the device's calibration.
class Microphone : public SoundSource {
    Q_DECLARE_TR_FUNCTIONS(Microphone)

public:
    explicit Microphone(const DeviceChoice& choice);

    [[nodiscard]] Result<InputBlock> next() override;
    /// A frozen device reports no error, so this goes by how long its callbacks have been missing. It may yet
    /// recover.
    [[nodiscard]] bool isStalled() const override;
    [[nodiscard]] Seconds sinceLastBlock() const {
        return {static_cast<double>(m_sinceLastBlock.elapsed()) / 1000};
    }
    /// Each once: a silent channel, and what the device or the system seems to do to the sound.
    [[nodiscard]] QStringList takeWarnings() override { return std::exchange(m_warnings, {}); }

private:
    void check(SoundView sound);
    [[nodiscard]] static QString textOf(InputFault fault);

    Stream m_stream;
    Cents m_clockError;
    std::vector<float> m_block;
    QElapsedTimer m_sinceLastBlock;
    int m_dropouts = 0;
    bool m_started = false;
    std::optional<InputCheck> m_check;
    bool m_toldOfChannel = false;
    QStringList m_warnings;
};

} // namespace railsback
