#pragma once

#include "core/base/progress.h"
#include "core/project/take.h"

#include <QStringList>

namespace railsback {

/// How many of the takes an older analyser measured, and have the sound to be measured again.
[[nodiscard]] qsizetype countOutdated(const QList<Take>& takes);

struct MeasuredAgain {
    QList<Take> takes;
    /// Each names a take that could not be measured again or is now refused, and why.
    QStringList remarks;
};

/// Measures the takes' stored sounds with the present analyser. A take keeps its figures if the new ones are
/// worse, unless they show a flaw that its analyser could not see.
[[nodiscard]] MeasuredAgain measuredAgain(QList<Take> takes, Compass compass, const Progress& progress);

} // namespace railsback
