#include "ui/curve/curve_workspace.h"

#include "ui/curve/beats_panel.h"
#include "ui/curve/hear_panel.h"
#include "ui/curve/keys_panel.h"
#include "ui/curve/octaves_panel.h"
#include "ui/curve/shape_panel.h"
#include "ui/curve/spectrum_view.h"
#include "ui/curve/tuning_bar.h"
#include "ui/curve/tunings_panel.h"
#include "ui/curve/two_keys_panel.h"
#include "ui/views/live_plots.h"
#include "ui/widgets/parts.h"

#include <QSplitter>

namespace railsback {

CurveWorkspace::CurveWorkspace(Bench& bench) {
    Plot* stretch = liveStretchPlot(bench);
    stretch->allowDragging([&bench](Key key, Cents by) {
        const Compass selected = bench.selection.range();
        bench.document.changeSettings(
            tr("Drag the curve"),
            [&](TuningSettings& settings) {
                for (const Key each : (selected.contains(key) ? selected : Compass{key, key}).keys()) {
                    settings.nudge(each, by);
                }
            },
            gestureOf(Gesture::Drag, key));
    });
    auto* plots = new QSplitter(Qt::Vertical);
    plots->addWidget(stretch);
    plots->addWidget(
        parts::tabs(tr("Checks"), {{tr("Strings"), parts::holding(parts::row({{liveInharmonicityPlot(bench), 1},
                                                                              {new SpectrumView(bench), 1}}))},
                                   {tr("Octaves"), makeOctavesPanel(bench)},
                                   {tr("Beats"), makeBeatsPanel(bench)},
                                   {tr("Two keys"), makeTwoKeysPanel(bench)},
                                   {tr("Tunings compared"), makeTuningsPanel(bench)},
                                   {tr("Advanced"), makeEntropyPanel(bench)}}));
    plots->setChildrenCollapsible(false);
    plots->setHandleWidth(2);
    plots->setSizes({550, 450});
    QWidget* side = parts::tabs(tr("Beside the curve"),
                                {{tr("Keys"), new KeysPanel(bench)},
                                 {tr("Shape"), parts::scrolling(tr("Shape"), new ShapePanel(bench))},
                                 {tr("Hear"), new HearPanel(bench)}});
    side->setFixedWidth(390);
    side->setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Ignored);
    setLayout(parts::row({{parts::column({new TuningBar(bench), {plots, 1}}), 1}, side}));
}

} // namespace railsback
