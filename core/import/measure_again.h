#pragma once

#include "core/base/progress.h"
#include "core/visit/recording.h"

#include <QStringList>

namespace railsback {

/// How many of the recordings an older analyser measured, and have the sound to be measured again.
[[nodiscard]] qsizetype countOutdated(const QList<Recording>& recordings);

struct MeasuredAgain {
    QList<Recording> recordings;
    /// Each names a recording that could not be measured again or is now refused, and why.
    QStringList remarks;
};

/// Measures the recordings' stored sounds with the present analyser. A recording keeps its figures if the new
/// ones are worse, unless they show a flaw that its analyser could not see.
[[nodiscard]] MeasuredAgain measuredAgain(QList<Recording> recordings, Compass compass,
                                          const Progress& progress);

} // namespace railsback
