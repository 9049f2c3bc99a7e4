#pragma once

#include "core/tuning/octave_types.h"
#include "core/tuning/settings.h"

#include <QCoreApplication>
#include <QStringList>

namespace railsback {

/// A tuning's stretch in the trade's terms.
class StretchText {
    Q_DECLARE_TR_FUNCTIONS(StretchText)

public:
    /// The method with its style or its treble, and what was changed by hand.
    [[nodiscard]] static QString summaryOf(const Chart& chart, const TuningSettings& settings);
    /// Such as "5 cents more".
    [[nodiscard]] static QString ofEnd(Cents stretch);
    [[nodiscard]] static QString of(Register where);
    /// Such as "4:2, a little wide".
    [[nodiscard]] static QString typeOf(const RegisterOctaves& octaves);
    /// Where a limit holds the curve, and what that means. Empty if none does.
    [[nodiscard]] static QStringList limitsOf(const Chart& chart);
};

} // namespace railsback
