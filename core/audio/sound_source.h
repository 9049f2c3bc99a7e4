#pragma once

#include "core/base/result.h"
#include "core/dsp/sound.h"

#include <QStringList>

namespace railsback {

/// Where the sound that is listened to comes from. One that is no device gives it as fast as it is read.
class SoundSource {
public:
    virtual ~SoundSource() = default;

    /// What has arrived, after a few milliseconds at most; valid until the next call. After an error nothing
    /// more will come.
    [[nodiscard]] virtual Result<InputBlock> next() = 0;
    /// Sound is overdue. It may yet come again.
    [[nodiscard]] virtual bool isStalled() const { return false; }
    /// What the user should know of the sound, each once.
    [[nodiscard]] virtual QStringList takeWarnings() { return {}; }
};

} // namespace railsback
