#pragma once

#include "core/audio/sound_file.h"

#include <functional>

namespace railsback {

/// Streams a sound file of any length. An error aborts the command, with a message that names the file.
class SoundInput {
public:
    explicit SoundInput(QString path);

    [[nodiscard]] Hertz rate() const { return m_reader.rate(); }
    /// Calls `hear` with each block, shows the progress, and warns of a file that is cut off. Returns the
    /// length of the sound.
    Seconds listen(const std::function<void(std::span<const float>)>& hear);
    [[noreturn]] void reject(const QString& cause) const;

private:
    QString m_path;
    SoundReader m_reader;
};

} // namespace railsback
