#include "ui/curve/tunings_panel.h"

#include "ui/plots/piano_plots.h"
#include "ui/style/display.h"
#include "ui/views/live_plots.h"
#include "ui/widgets/key_table.h"
#include "ui/widgets/parts.h"

namespace railsback {
namespace {

struct TuningsWords {
    Q_DECLARE_TR_FUNCTIONS(TuningsWords)
};

QString centsOrDash(const std::optional<Cents>& figure) {
    return figure ? display::number(figure->value, 2) : QStringLiteral("–");
}

QStringList intervalCells(const TuningFigures& figures) {
    if (!figures.isComparable) {
        return {TuningsWords::tr("too few keys were heard"), {}, {}};
    }
    return {centsOrDash(figures.purity), centsOrDash(figures.thirdsStep), centsOrDash(figures.worstFifth)};
}

QStringList entropyCells(const TuningFigures& figures) {
    return {figures.entropy ? display::number(*figures.entropy, 4) : QStringLiteral("–")};
}

/// A row for each tuning: its name, and then the cells that `cellsFor` makes of its figures on a worker.
class FiguresTable : public TextTable {
public:
    FiguresTable(Bench& bench, const QString& name, const QStringList& headings,
                 QStringList (*cellsFor)(const TuningFigures&))
        : TextTable(name, headings) {
        onEveryChange(this, bench, [this, &bench, cellsFor] {
            m_worker.replace([this, cellsFor, scale = bench.curves.scale(), versions = bench.curves.versions(),
                              settings = bench.document.settings()](const Job& job) {
                QList<QStringList> rows;
                for (const Version& version : scale.measuredCount() > 0 ? versions : std::vector<Version>()) {
                    rows << QStringList{version.name} +
                                cellsFor(figuresOf(scale, version.pitches, settings.a4, settings.levels));
                }
                job.post([this, rows] { setRows(rows); });
            });
        });
    }

private:
    Worker m_worker;
};

} // namespace

QWidget* makeTuningsPanel(Bench& bench) {
    return new FiguresTable(bench, TuningsWords::tr("The tunings compared"),
                            {TuningsWords::tr("Tuning\n(lower numbers are better)"),
                             TuningsWords::tr("Octaves and twelfths, average\ncents from pure at all partials"),
                             TuningsWords::tr("Unevenness of the thirds,\ncents from one to the next (RMS)"),
                             TuningsWords::tr("Worst fifth,\ncents from pure")},
                            intervalCells);
}

QWidget* makeEntropyPanel(Bench& bench) {
    QLabel* text = parts::paragraph(
        TuningsWords::tr("Entropy says how well the partials of all keys agree: the lower, the better. Its "
                         "unit is the nat.\n\nThe Entropy method first fits the intervals. Then it tries small "
                         "random moves of the keys (a Monte Carlo search) to lower the entropy."),
        "muted");
    QWidget* about = parts::scrolling(TuningsWords::tr("About entropy"),
                                      parts::panel(parts::column({text, parts::Stretch{}})));
    Plot* trace =
        livePlot("entropy", bench, [&bench] { return PianoPlots::entropy(bench.curves.entropyTrace()); });
    auto* table =
        new FiguresTable(bench, TuningsWords::tr("The entropy of each tuning"),
                         {TuningsWords::tr("Tuning"), TuningsWords::tr("Entropy (nats)")}, entropyCells);
    return parts::holding(parts::row({{about, 1}, {trace, 1}, {table, 1}}));
}

} // namespace railsback
