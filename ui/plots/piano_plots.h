#pragma once

#include "core/dsp/spectrum.h"
#include "core/live/aims.h"
#include "ui/plots/plot_content.h"

#include <QCoreApplication>

namespace railsback {

struct StrayKey;
struct Survey;

/// The plots of one piano.
class PianoPlots {
    Q_DECLARE_TR_FUNCTIONS(PianoPlots)

public:
    [[nodiscard]] static PlotContent stretch(const Survey& survey, const std::optional<Chart>& chart, Hertz a4);
    [[nodiscard]] static PlotContent result(const Scale& scale, const std::optional<Chart>& chart,
                                            const Readings& readings);
    [[nodiscard]] static PlotContent inharmonicity(const Scale& scale);
    [[nodiscard]] static PlotContent spectrum(Key key, const Spectrum& spectrum,
                                              const Measurement& measurement);
    [[nodiscard]] static PlotContent entropy(const QList<QPointF>& trace);

    /// Labels the first few of those keys where they were found.
    static void nameKeys(PlotContent& stretch, const std::vector<StrayKey>& keys, const Chart& chart);

    [[nodiscard]] static Series pitchesAsFound(const Scale& scale, Hertz a4);
    [[nodiscard]] static Series lineOf(const QString& name, Series::Mark mark, Ink ink, const Curve& curve);
    [[nodiscard]] static QList<QPointF> pointsOf(const Readings& readings, const Chart& chart);
    [[nodiscard]] static Series targetsOf(const QString& name, const Chart& chart);
};

} // namespace railsback
