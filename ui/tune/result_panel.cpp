#include "ui/tune/result_panel.h"

#include "ui/plots/piano_plots.h"
#include "ui/style/display.h"
#include "ui/views/live_plots.h"
#include "ui/widgets/parts.h"

#include <QListWidget>

namespace railsback {

namespace {

QString summaryOf(const Chart& chart, const Readings& readings, std::size_t toRevisit) {
    const std::optional<Cents> miss = missOf(chart, readings);
    if (!miss) {
        return ResultPanel::tr("Each key's last reading is kept.");
    }
    return ResultPanel::tr("%1 of %2 keys read, %3 cents RMS off. To revisit: %4.")
        .arg(readings.size())
        .arg(chart.rows.compass().size())
        .arg(display::number(miss->value, 1))
        .arg(toRevisit);
}

} // namespace

ResultPanel::ResultPanel(Bench& bench) {
    Plot* plot = livePlot("result", bench, [&bench] {
        return PianoPlots::result(bench.curves.scale(), bench.curves.chart(),
                                  bench.document.session().readings);
    });
    plot->follow(bench.selection);
    QLabel* summary = parts::paragraph();
    auto* list = new QListWidget;
    list->setAccessibleName(tr("Keys to revisit"));
    list->setToolTip(tr("Keys left beyond the tolerances of a tuning exam: 1 cent in the middle, up to 6 at "
                        "the ends. The worst comes first."));
    list->setFlow(QListView::LeftToRight);
    list->setWrapping(true);
    list->setResizeMode(QListView::Adjust);
    list->setGridSize({96, 24});
    list->setFixedHeight(78);
    QPushButton* anew = parts::button(tr("Begin a new pass"), [&bench] {
        bench.document.edit(tr("Begin a new pass"), [](Project& project) {
            project.session().readings.clear();
            project.session().targetsHeld = false;
        });
    });
    setLayout(parts::column({{plot, 1}, parts::row({{summary, 1}, anew}), list}));

    for (const auto signal : {&QListWidget::itemClicked, &QListWidget::itemActivated}) {
        connect(list, signal, this, [&bench](const QListWidgetItem* item) {
            bench.selection.choose(Key{item->data(Qt::UserRole).toInt()});
        });
    }
    onEveryChange(this, bench, [=, &bench] {
        const std::optional<Chart>& chart = bench.curves.chart();
        const Readings& readings = bench.document.session().readings;
        list->clear();
        for (const Key key : chart ? keysToRevisit(*chart, readings) : std::vector<Key>()) {
            (new QListWidgetItem(display::key(key) + "  " +
                                     display::offset(interval(chart->rows[key].aim(), readings.at(key))),
                                 list))
                ->setData(Qt::UserRole, key.midi);
        }
        summary->setText(chart ? summaryOf(*chart, readings, list->count()) : QString());
        anew->setEnabled(bench.document.session().targetsHeld);
    });
}

} // namespace railsback
