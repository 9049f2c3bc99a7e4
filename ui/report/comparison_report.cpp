#include "ui/report/comparison_report.h"

#include "core/formats/write_file.h"
#include "ui/plots/compare_plots.h"
#include "ui/report/pages.h"

#include <QPainter>

namespace railsback {

namespace {

void paintTable(Pages& pages, const QList<QStringList>& rows) {
    pages.take(12);
    const auto others = static_cast<int>(rows.front().size()) - 1;
    for (qsizetype i = 0; i < rows.size(); ++i) {
        const QRect line = pages.take(18);
        const int width = std::min(110, line.width() * 3 / 4 / others);
        const int first = line.width() - others * width;
        pages.painter().fillRect(line, colourOf(i % 2 == 0 ? Ink::Ground : Ink::Panel, Theme::Light));
        for (int column = 0; column < rows[i].size(); ++column) {
            const QRect cell(line.left() + (column == 0 ? 4 : first + (column - 1) * width), line.top(),
                             (column == 0 ? first : width) - 4, line.height());
            pages.write(cell, column == 0 ? Qt::AlignLeft : Qt::AlignRight, rows[i][column],
                        fontOfSize(11, i == 0 ? QFont::DemiBold : QFont::Normal));
        }
    }
}

void paintComparison(QPagedPaintDevice& device, const Comparison& comparison) {
    Pages pages(device, "Railsback " RAILSBACK_VERSION);
    pages.title(Comparison::tr("Comparison"), Comparison::tr("%1 sessions").arg(comparison.titles.size()));
    for (const QString& title : comparison.titles) {
        pages.paragraph(title, Ink::Muted, 1);
    }
    for (const QString& line : comparison.overview()) {
        pages.paragraph(line);
    }
    for (const Finding& finding : comparison.findings) {
        pages.paragraph(comparison.describe(finding));
    }
    pages.take(8);
    for (const auto make : {ComparePlots::inharmonicity, ComparePlots::ratios, ComparePlots::driftByKey,
                            ComparePlots::driftByDate, ComparePlots::twoPartials}) {
        if (const PlotContent plot = make(comparison); !plot.series.empty()) {
            pages.plot(plot, 255);
        }
    }
    paintTable(pages, ComparePlots::contraMeans(comparison));
    paintTable(pages, ComparePlots::twoTones(comparison));
    pages.take(8);
    pages.paragraph(Comparison::tr("The published means, and the mean aliquot frequency and cent errors (MAFE, "
                                   "MACE), are after Milivojević, Rajković and Milosavljević."),
                    Ink::Muted);
}

} // namespace

Result<> exportComparison(const QString& path, const Comparison& comparison, QPageSize::PageSizeId paper) {
    if (!path.endsWith(".pdf", Qt::CaseInsensitive)) {
        return writeFile(path, comparison.keyTable().toCsv());
    }
    return writeFile(path, pdfOf(Comparison::tr("Comparison"), paper,
                                 [&](QPagedPaintDevice& device) { paintComparison(device, comparison); }));
}

} // namespace railsback
