#include "ui/tune/result_panel.h"

#include "core/visit/pitches.h"
#include "core/words/visit_text.h"
#include "ui/plots/piano_plots.h"
#include "ui/style/display.h"
#include "ui/views/live_plots.h"
#include "ui/widgets/parts.h"

#include <QListWidget>

namespace railsback {

namespace {

QString summaryOf(const PassResult& result, Compass compass, bool tuning) {
    const std::optional<Cents> miss = result.rmsMiss();
    if (!miss) {
        return ResultPanel::tr("No reading has been saved in this pass yet.");
    }
    return (tuning ? ResultPanel::tr(
                         "%1 of %2 keys played, typically %3 cents off target (RMS). Keys to revisit: %4.")
                   : ResultPanel::tr(
                         "%1 of %2 keys played, typically %3 cents off target (RMS). Keys out of tune: %4."))
               .arg(result.misses.size())
               .arg(compass.size())
               .arg(display::number(miss->value, 1))
               .arg(result.toRevisit.size()) +
           (result.drift
                ? ' ' + ResultPanel::tr("Keys that have drifted together: %1.").arg(result.drift->keys.size())
                : QString());
}

/// The pass under way, over the last one before it.
PlotContent passesPlot(Bench& bench) {
    const std::optional<Chart>& chart = bench.curves.chart();
    const QList<Pass> passes = passesOf(bench.document.visit());
    PlotContent plot = PianoPlots::result(bench.curves.scale(), chart, passes.back().readings);
    if (chart && passes.size() > 1 && passes[passes.size() - 2].kind != Pass::Kind::Check) {
        const qsizetype before = passes.size() - 2;
        plot.series.insert(plot.series.end() - 1,
                           {VisitText::nameOfPass(bench.document.visit().passes, before), Series::Mark::Rings,
                            Ink::Muted, PianoPlots::pointsOf(passes[before].readings, *chart)});
        plot.fitY();
    }
    if (chart && !passes.back().readings.empty()) {
        plot.series.back().name = ResultPanel::tr("This pass");
    }
    return plot;
}

} // namespace

ResultPanel::ResultPanel(Bench& bench) {
    Plot* plot = livePlot("result", bench, [&bench] { return passesPlot(bench); });
    plot->follow(bench.selection);
    QLabel* summary = parts::paragraph();
    auto* list = new QListWidget;
    list->setAccessibleName(tr("Keys to revisit"));
    list->setToolTip(
        tr("These keys are further from their targets than a tuning exam allows: 1 cent in the middle, up to 6 "
           "cents at the ends, and at least 3 cents in a rough pass. The worst key comes first."));
    list->setFlow(QListView::LeftToRight);
    list->setWrapping(true);
    list->setResizeMode(QListView::Adjust);
    list->setGridSize({104, 24});
    list->setFixedHeight(54);
    setLayout(parts::column({{plot, 1}, summary, list}));

    for (const auto signal : {&QListWidget::itemClicked, &QListWidget::itemActivated}) {
        connect(list, signal, this, [&bench](const QListWidgetItem* item) {
            bench.selection.choose(Key{item->data(Qt::UserRole).toInt()});
        });
    }
    onEveryChange(this, bench, [=, &bench] {
        const PassResult& result = bench.curves.result();
        list->clear();
        for (const Key key : result.toRevisit) {
            (new QListWidgetItem(display::key(key) + "  " + display::offset(result.misses.at(key)), list))
                ->setData(Qt::UserRole, key.midi);
        }
        summary->setText(summaryOf(result, bench.document.compass(), bench.document.visit().tuningHasBegun()));
    });
}

} // namespace railsback
