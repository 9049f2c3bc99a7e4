#pragma once

#include "core/base/result.h"
#include "core/dsp/sound.h"

#include <QCoreApplication>

#include <atomic>
#include <memory>
#include <mutex>

class QTemporaryFile;

namespace railsback {

/// Stretches of a sound file that were heard on the way through it, to be fetched again sample for sample.
///
/// A decoder seeks by the file's own numbers, which trimming, joining and damage put out of step with its
/// samples. So each stretch is known by a checksum. Once a seek has missed, the file is read through one more
/// time, and all its stretches go into a temporary file.
class Excerpts {
    Q_DECLARE_TR_FUNCTIONS(Excerpts)

public:
    Excerpts(QString path, int channel);
    ~Excerpts();

    /// Returns its number. All are added in the order of their starts, before the first is fetched.
    [[nodiscard]] std::size_t add(Seconds start, SoundView sound);
    /// On any threads, in any order. It fails if the file no longer holds that sound.
    [[nodiscard]] Result<Sound> fetch(std::size_t number);

private:
    struct Stretch {
        /// In samples: in the sound, and in the temporary file.
        qint64 first = 0;
        qint64 count = 0;
        qint64 place = 0;
        std::size_t checksum = 0;
    };

    enum class Approach { Seeking, FromTheStart };

    [[nodiscard]] Result<Sound> fromFile(const Stretch& stretch, Approach approach) const;
    [[nodiscard]] Result<Sound> fromCopy(const Stretch& stretch);
    void makeCopy();

    QString m_path;
    int m_channel;
    Hertz m_rate;
    std::vector<Stretch> m_stretches;
    std::mutex m_copyMutex;
    std::unique_ptr<QTemporaryFile> m_copy;
    std::atomic<bool> m_seeksMiss = false;
};

} // namespace railsback
