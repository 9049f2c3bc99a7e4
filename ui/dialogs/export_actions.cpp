#include "ui/dialogs/export_actions.h"

#include "core/export/chart_table.h"
#include "core/words/visit_text.h"
#include "ui/dialogs/file_dialogs.h"
#include "ui/report/exports.h"
#include "ui/report/music_report.h"
#include "ui/report/pages.h"
#include "ui/report/printing.h"
#include "ui/report/tuning_report.h"

#include <QClipboard>
#include <QGuiApplication>
#include <QMenu>
#include <QPrintDialog>
#include <QPrinter>
#include <QSettings>

namespace railsback {

QPageSize::PageSizeId chosenPaper() {
    return QSettings().value("report/letter", usualPaper() == QPageSize::Letter).toBool() ? QPageSize::Letter
                                                                                          : QPageSize::A4;
}

void saveMusicReport(Bench& bench, QWidget& window) {
    const ChartRecord now{bench.document.project(), bench.curves.scale(), *bench.curves.chart()};
    const QString path =
        askWhereToSave(window, ExportActions::tr("Save the music report"),
                       ExportActions::tr("%1 - music").arg(VisitText::reportNameOf(now.project)),
                       {ExportActions::tr("Report (*.pdf)")});
    if (!path.isEmpty()) {
        bench.exporter.write(
            path, [path, now, paper = chosenPaper()] { return exportMusicReport(path, now, paper); });
    }
}

void ExportActions::fill(QMenu& menu) {
    const QList<QAction*> actions{
        menu.addAction(tr("&Export the chart…"), QKeySequence("Ctrl+E"), this,
                       [this] {
                           QStringList filters{tr("Spreadsheet (*.csv)"),
                                               tr("JSON (*.json)"),
                                               tr("Plots as a picture (*.png)"),
                                               tr("Scala scale, with a .kbm keyboard mapping (*.scl)"),
                                               tr("AnaMark (*.tun)"),
                                               tr("MIDI Tuning Standard (*.syx)")};
                           if (canWriteSvg()) {
                               filters << tr("Plots as a drawing (*.svg)");
                           }
                           exportAs(tr("Export the chart"), filters);
                       }),
        menu.addAction(tr("&Copy the chart"), QKeySequence("Ctrl+Shift+C"), this,
                       [this] {
                           QGuiApplication::clipboard()->setText(
                               QString::fromUtf8(chartTable(record().chart).toCsv('\t')));
                           emit m_bench.notices.mentioned(tr("The chart is on the clipboard."));
                       }),
        menu.addAction(tr("Save the repor&t as PDF…"), QKeySequence("Ctrl+R"), this,
                       [this] { exportAs(tr("Save the report"), {tr("Report (*.pdf)")}); }),
        menu.addAction(tr("&Print the report…"), QKeySequence::Print, this, &ExportActions::print)};
    actions.front()->setObjectName("export");
    const auto refresh = [this, actions] {
        for (QAction* action : actions) {
            action->setEnabled(m_bench.curves.isSettled() && !m_bench.document.visit().isEmpty());
        }
    };
    connect(&m_bench.curves, &CurveKeeper::chartChanged, this, refresh);
    refresh();

    QAction* letter = menu.addAction(tr("Use US &Letter paper"), this,
                                     [](bool on) { QSettings().setValue("report/letter", on); });
    letter->setCheckable(true);
    letter->setChecked(chosenPaper() == QPageSize::Letter);
}

ChartRecord ExportActions::record() const {
    return {m_bench.document.project(), m_bench.curves.scale(), *m_bench.curves.chart()};
}

void ExportActions::exportAs(const QString& title, const QStringList& filters) {
    // Taken first: keys may go on arriving while the dialog is open.
    const ChartRecord now = record();
    const QString path = askWhereToSave(m_window, title, VisitText::reportNameOf(now.project), filters);
    const std::optional<QString> companion = companionOf(path);
    if (!path.isEmpty() && (!companion || mayReplace(m_window, *companion))) {
        m_bench.exporter.write(path,
                               [path, now, paper = chosenPaper()] { return exportChart(path, now, paper); });
    }
}

void ExportActions::print() {
    const ChartRecord now = record();
    const auto printer = std::make_shared<QPrinter>();
    // Qt falls back on PDF, for which Windows and macOS show no dialog at all.
    if (printer->outputFormat() != QPrinter::NativeFormat) {
        m_bench.notices.post(
            "export", {.text = tr("No printer is set up on this computer. Save the report as PDF instead."),
                       .isError = true});
        return;
    }
    printer->setPageSize(QPageSize(chosenPaper()));
    printer->setDocName(VisitText::reportNameOf(now.project));
    // The dialog of Qt 6.4 refuses every list of pages unless the printer has a range already.
    printer->setFromTo(1, 2);
    if (QPrintDialog(printer.get(), &m_window).exec() != QDialog::Accepted) {
        return;
    }
    printer->setPageOrientation(QPageLayout::Portrait);
    printer->setFullPage(true);
    const auto work = [printer, now] {
        return printPages(*printer, [&](SinglePage page) { return paintTuningReport(*printer, now, page); });
    };
    // The dialog also offers to print to a PDF file.
    if (printer->outputFormat() == QPrinter::PdfFormat) {
        m_bench.exporter.write(printer->outputFileName(), work);
    } else {
        m_bench.exporter.print(work);
    }
}

} // namespace railsback
