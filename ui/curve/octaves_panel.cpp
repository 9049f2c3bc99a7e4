#include "ui/curve/octaves_panel.h"

#include "core/words/stretch_text.h"
#include "core/words/text.h"
#include "ui/style/display.h"
#include "ui/views/live_plots.h"
#include "ui/widgets/key_table.h"
#include "ui/widgets/parts.h"

#include <QHeaderView>

namespace railsback {

namespace {

struct OctaveWords {
    Q_DECLARE_TR_FUNCTIONS(OctaveWords)
};

QStringList cellsOf(const RegisterOctaves& octaves) {
    QStringList cells{StretchText::of(octaves.where), display::range(octaves.lowerKeys),
                      StretchText::typeOf(octaves)};
    std::ranges::transform(octaves.beats, std::back_inserter(cells), display::beat);
    return cells;
}

} // namespace

QWidget* makeOctavesPanel(Bench& bench) {
    QStringList headings{OctaveWords::tr("Register"), OctaveWords::tr("Lower keys"),
                         OctaveWords::tr("Octave type")};
    constexpr std::array wordColumnWidths{90, 80, 165};
    for (int order = 1; order <= widestOctaveOrder; ++order) {
        headings << Text::of(intervals::octave.at(order));
    }
    auto* table = new TextTable(OctaveWords::tr("The octaves of each register"), headings);
    for (int column = 0; column < std::ssize(wordColumnWidths); ++column) {
        table->horizontalHeader()->setSectionResizeMode(column, QHeaderView::Fixed);
        table->setColumnWidth(column, wordColumnWidths.at(column));
    }
    QLabel* legend = parts::paragraph(
        OctaveWords::tr("The numbers show how many times a second a typical octave in each register beats, at "
                        "each pair of partials. + means wide, and − means narrow."),
        "muted");
    QLabel* limits = parts::paragraph({}, "doubt");
    QWidget* side = parts::scrolling(OctaveWords::tr("About these octaves"),
                                     parts::panel(parts::column({limits, legend, parts::Stretch{}})));
    side->setFixedWidth(270);
    QWidget* panel = parts::holding(parts::row({{table, 1}, side}));
    onEveryChange(panel, bench, [=, &bench] {
        const std::optional<Chart>& chart = bench.curves.chart();
        QList<QStringList> rows;
        if (chart) {
            std::ranges::transform(octavesOf(bench.curves.aimedScale(), *chart), std::back_inserter(rows),
                                   cellsOf);
        }
        table->setRows(rows);
        limits->setText(chart ? StretchText::limitsOf(*chart).join(' ') : QString());
        limits->setVisible(!limits->text().isEmpty());
    });
    return panel;
}

} // namespace railsback
