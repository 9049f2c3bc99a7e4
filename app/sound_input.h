#pragma once

#include "core/audio/sound_file.h"

#include <functional>

namespace railsback {

/// A command's one sound file, of any length. Whatever is wrong with it aborts the command, under its name.
class SoundInput {
public:
    explicit SoundInput(QString path);

    [[nodiscard]] Hertz rate() const { return m_reader.rate(); }
    /// Hands over block after block, shows the progress, and warns of a file that is cut off. Returns how much
    /// sound there was.
    Seconds listen(const std::function<void(std::span<const float>)>& hear);
    [[noreturn]] void reject(const QString& cause) const;

private:
    [[nodiscard]] QString named(const QString& cause) const;

    QString m_path;
    SoundReader m_reader;
};

} // namespace railsback
