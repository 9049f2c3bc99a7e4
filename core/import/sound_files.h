#pragma once

#include <QStringList>

namespace railsback {

struct SoundFiles {
    QStringList paths;
    /// What was passed over, and why.
    QStringList remarks;
};

/// The files among `inputs`, and those in its folders that may hold sound. Files of one folder are in natural
/// order, "take 9" before "take 10", also where `inputs` names them one after another. All else keeps its
/// place.
[[nodiscard]] SoundFiles listSoundFiles(const QStringList& inputs);

} // namespace railsback
