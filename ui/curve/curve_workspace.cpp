#include "ui/curve/curve_workspace.h"

#include "ui/curve/spectrum_view.h"
#include "ui/curve/tuning_bar.h"
#include "ui/plots/live_plots.h"
#include "ui/plots/piano_plots.h"
#include "ui/widgets/key_table.h"
#include "ui/widgets/parts.h"

#include <QSplitter>

namespace railsback {

CurveWorkspace::CurveWorkspace(Bench& bench) {
    Plot* entropy =
        livePlot("entropy", bench, [&bench] { return PianoPlots::entropy(bench.curves.entropyTrace()); });
    auto* plots = new QSplitter(Qt::Vertical);
    plots->addWidget(liveStretchPlot(bench));
    plots->addWidget(parts::holding(
        parts::row({{liveInharmonicityPlot(bench), 7}, {new SpectrumView(bench), 7}, {entropy, 4}})));
    plots->setChildrenCollapsible(false);
    plots->setHandleWidth(8);
    plots->setSizes({600, 400});
    setLayout(parts::row(
        {{parts::column({new TuningBar(bench), {plots, 1}}), 1}, new KeyTable(bench.keys, bench.selection)}));
}

} // namespace railsback
