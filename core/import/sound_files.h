#pragma once

#include <QStringList>

namespace railsback {

struct SoundFiles {
    QStringList paths;
    /// What was passed over, and why.
    QStringList remarks;
};

/// The files among `inputs`, and those in its folders that may hold sound. A folder's files are in natural
/// order, "take 9" before "take 10", and so are such names in `inputs`. All else keeps its place. Previews are
/// left out, unless nothing else is named.
[[nodiscard]] SoundFiles listSoundFiles(const QStringList& inputs);

} // namespace railsback
