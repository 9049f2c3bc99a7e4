#pragma once

#include "core/base/progress.h"
#include "core/project/take.h"
#include "core/recognise/string_search.h"

#include <QStringList>

namespace railsback {

struct SoundFiles {
    QStringList paths;
    /// What was passed over, and why.
    QStringList remarks;
};

/// The files among `inputs`, and the sound files in its folders, in a fixed order.
[[nodiscard]] SoundFiles listSoundFiles(const QStringList& inputs);

struct ScannedFile {
    QString path;
    /// Their keys are not named yet.
    std::vector<Take> takes;
    /// Why there are none, or what else is wrong with the file.
    QString problem;
    Hertz rate;
    bool eightBits = false;
};

/// Hears every note in a file of any length, with no more than a few in memory.
[[nodiscard]] ScannedFile scanFile(const QString& path, const Progress& progress,
                                   std::optional<PitchRange> expected = {});

} // namespace railsback
