#include "ui/compare/compare_workspace.h"

#include "ui/compare/piano_library.h"
#include "ui/compare/visit_list.h"
#include "ui/dialogs/export_actions.h"
#include "ui/dialogs/file_dialogs.h"
#include "ui/plots/compare_plots.h"
#include "ui/plots/plot.h"
#include "ui/report/comparison_report.h"
#include "ui/widgets/key_table.h"
#include "ui/widgets/parts.h"
#include "ui/widgets/when_visible.h"

#include <QHeaderView>
#include <QListWidget>
#include <QTabWidget>

namespace railsback {

CompareWorkspace::CompareWorkspace(Bench& bench) : m_bench(bench), m_visits(new VisitList(bench)) {
    auto* library = new PianoLibrary;
    QWidget* side =
        parts::tabs(tr("What to compare"), {{tr("Visits"), m_visits}, {tr("Your pianos"), library}});
    side->setFixedWidth(290);
    side->setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Ignored);
    const auto both = [](QWidget* one, QWidget* other) {
        return parts::holding(parts::row({{one, 1}, {other, 1}}));
    };
    QWidget* tables = parts::holding(
        parts::column({{tableOf(tr("Mean inharmonicity of the contra octave"), ComparePlots::contraMeans), 3},
                       {tableOf(tr("Mismatch of partials in the contra octave"), ComparePlots::twoTones), 2}}));
    QLabel* about =
        parts::paragraph(tr("The lowest full octave (the contra octave), measured as by Milivojević, Rajković "
                            "and Milosavljević, beside their five instruments. MAFE and MACE are the average "
                            "distance between two keys' partials that should coincide, as found."),
                         "muted");
    QWidget* views = parts::tabs(
        tr("Views of the comparison"),
        {{tr("Inharmonicity"),
          both(plotOf("compared-b", ComparePlots::inharmonicity), plotOf("ratios", ComparePlots::ratios))},
         {tr("Pitch"),
          both(plotOf("drift", ComparePlots::driftByKey), plotOf("sections", ComparePlots::driftByDate))},
         {tr("Advanced"),
          parts::holding(
              parts::column({about, {both(plotOf("two-partials", ComparePlots::twoPartials), tables), 1}}))}});
    setLayout(parts::row({side, {parts::column({{views, 1}, makeFindings()}), 1}}));

    const auto request = whenVisible(this, [this] { compare(); });
    connect(m_visits, &VisitList::chosenChanged, this, request);
    connect(&bench.document, &Document::changed, this, request);
    connect(&bench.document, &Document::aboutToBeReplaced, this, [this] { m_worker.cancel(); });
    connect(library, &PianoLibrary::openRequested, this, &CompareWorkspace::openRequested);
    connect(library, &PianoLibrary::compareRequested, this, [this, side](const QStringList& paths) {
        m_visits->addFrom(paths);
        static_cast<QTabWidget*>(side)->setCurrentWidget(m_visits);
    });
}

QWidget* CompareWorkspace::plotOf(const QString& name, PlotContent (*make)(const Comparison&)) {
    auto* plot = new Plot(name);
    if (make(m_comparison).x.kind == Axis::Kind::Keys) {
        plot->follow(m_bench.selection);
    }
    connect(this, &CompareWorkspace::compared, plot,
            whenVisible(plot, [this, plot, make] { plot->setContent(make(m_comparison)); }));
    return plot;
}

QWidget* CompareWorkspace::tableOf(const QString& name, QList<QStringList> (*make)(const Comparison&)) {
    auto* table = new TextTable(name, make(m_comparison).front());
    table->horizontalHeader()->setSectionResizeMode(QHeaderView::ResizeToContents);
    table->horizontalHeader()->setSectionResizeMode(0, QHeaderView::Stretch);
    connect(this, &CompareWorkspace::compared, table, whenVisible(table, [this, table, make] {
                const QList<QStringList> rows = make(m_comparison);
                // The headings name notes, in the way that the user has chosen.
                table->setHorizontalHeaderLabels(rows.front());
                table->setRows(rows.mid(1));
            }));
    return table;
}

QWidget* CompareWorkspace::makeFindings() {
    auto* list = new QListWidget;
    list->setAccessibleName(tr("Findings"));
    list->setWordWrap(true);
    list->setSpacing(2);
    list->setFixedHeight(112);
    QPushButton* save = parts::button(tr("Export the comparison…"), [this] {
        const Comparison now = m_comparison;
        if (const QString path = askWhereToSave(*this, tr("Export the comparison"), tr("Comparison"),
                                                {tr("Report (*.pdf)"), tr("Spreadsheet (*.csv)")});
            !path.isEmpty()) {
            m_bench.exporter.write(
                path, [path, now, paper = chosenPaper()] { return exportComparison(path, now, paper); });
        }
    });
    connect(list, &QListWidget::currentItemChanged, this, [this](const QListWidgetItem* item) {
        if (item != nullptr && item->data(Qt::UserRole).isValid()) {
            m_bench.selection.choose(Key{item->data(Qt::UserRole).toInt()});
        }
    });
    connect(this, &CompareWorkspace::compared, list, [this, list, save] {
        list->clear();
        list->addItems(m_comparison.titles.size() > 1
                           ? m_comparison.overview()
                           : QStringList{tr("There is nothing to compare yet. Add another piano, or record "
                                            "another visit to this one.")});
        for (const Finding& finding : m_comparison.findings) {
            (new QListWidgetItem(m_comparison.describe(finding), list))
                ->setData(Qt::UserRole, finding.key.midi);
        }
        save->setEnabled(!m_comparison.visits.empty());
    });
    return parts::holding(
        parts::column({parts::row({parts::label(tr("Findings"), "heading"), parts::Stretch{}, save}), list}));
}

void CompareWorkspace::compare() {
    m_worker.replace([this, visits = m_visits->chosen()](const Job& job) {
        job.post([this, comparison = Comparison::of(visits)] {
            m_comparison = comparison;
            emit compared();
        });
    });
}

} // namespace railsback
