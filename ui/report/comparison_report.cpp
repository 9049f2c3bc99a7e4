#include "ui/report/comparison_report.h"

#include "core/export/write_file.h"
#include "ui/plots/compare_plots.h"
#include "ui/report/pages.h"
#include "ui/style/display.h"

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
    constexpr int plotHeight = 255;
    Pages pages(device, "Railsback " RAILSBACK_VERSION);
    pages.title(
        Comparison::tr("Comparison"),
        display::counted(comparison.titles.size(), Comparison::tr("1 visit"), Comparison::tr("%1 visits")));
    for (const QString& title : comparison.titles) {
        pages.write(pages.take(20), Qt::AlignLeft, title, fontOfSize(11), Ink::Muted);
    }
    for (const QString& line : comparison.overview()) {
        pages.paragraph(line);
    }
    for (const Finding& finding : comparison.findings) {
        pages.paragraph(comparison.describe(finding));
    }
    pages.take(8);
    for (const auto make : {ComparePlots::inharmonicity, ComparePlots::ratios, ComparePlots::driftByKey,
                            ComparePlots::driftByDate}) {
        if (const PlotContent plot = make(comparison); !plot.series.empty()) {
            pages.plot(plot, plotHeight);
        }
    }
    constexpr int headingHeight = 40;
    if (pages.room().height() < headingHeight + plotHeight) {
        pages.newPage();
    }
    pages.write(pages.take(headingHeight), Qt::AlignLeft, Comparison::tr("Advanced: the contra octave"),
                fontOfSize(15, QFont::DemiBold));
    if (const PlotContent plot = ComparePlots::twoPartials(comparison); !plot.series.empty()) {
        pages.plot(plot, plotHeight);
    }
    paintTable(pages, ComparePlots::contraMeans(comparison));
    paintTable(pages, ComparePlots::twoTones(comparison));
    pages.take(8);
    pages.paragraph(
        Comparison::tr(
            "MAFE and MACE (mean aliquot frequency error and cent error) are the average distance, in hertz "
            "and in cents, between the partials of two keys that should coincide, with the piano as found. "
            "These measures and the published values are from Milivojević, Rajković and Milosavljević."),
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
