#pragma once

#include "core/export/comparison_tables.h"
#include "ui/plots/plot_content.h"

namespace railsback {

/// A comparison's plots and tables, for the window and the report alike.
class ComparePlots {
    Q_DECLARE_TR_FUNCTIONS(ComparePlots)

public:
    [[nodiscard]] static PlotContent inharmonicity(const Comparison& comparison);
    [[nodiscard]] static PlotContent ratios(const Comparison& comparison);
    [[nodiscard]] static PlotContent driftByKey(const Comparison& comparison);
    [[nodiscard]] static PlotContent driftByDate(const Comparison& comparison);
    [[nodiscard]] static PlotContent twoPartials(const Comparison& comparison);

    /// Each begins with its headings.
    [[nodiscard]] static QList<QStringList> contraMeans(const Comparison& comparison);
    [[nodiscard]] static QList<QStringList> twoTones(const Comparison& comparison);
};

} // namespace railsback
