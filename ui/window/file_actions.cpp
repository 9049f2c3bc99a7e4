#include "ui/window/file_actions.h"

#include "core/formats/chart_table.h"
#include "core/formats/text.h"
#include "core/formats/write_file.h"
#include "ui/widgets/parts.h"
#include "ui/window/file_dialogs.h"

#include <QDialog>
#include <QMenu>
#include <QPlainTextEdit>

namespace railsback {

FileActions::FileActions(Bench& bench, QWidget& window) : m_bench(bench), m_window(window), m_importer(bench) {
    connect(&m_importer, &RecordingImporter::remarksRequested, this, &FileActions::showRemarks);
}

void FileActions::fill(QMenu& menu) {
    menu.addAction(tr("&New piano"), QKeySequence::New, this, [this] { m_bench.document.replace({}); });
    QMenu* demos = menu.addMenu(tr("&Demo piano"));
    for (const DemoPiano& piano : DemoPiano::all()) {
        demos->addAction(tr("Demo %1").arg(Text::of(piano.name)), this, [this, &piano] { openDemo(piano); });
    }
    menu.addSeparator();
    menu.addAction(tr("&Import a folder…"), QKeySequence("Ctrl+I"), this, &FileActions::chooseFolder)
        ->setObjectName("import-folder");
    menu.addAction(tr("Import &files…"), QKeySequence("Ctrl+Shift+I"), this, &FileActions::chooseFiles);
    QAction* exporting =
        menu.addAction(tr("&Export the chart…"), QKeySequence("Ctrl+E"), this, &FileActions::chooseExport);
    exporting->setObjectName("export");
    exporting->setEnabled(false);
    connect(&m_bench.curves, &CurveKeeper::chartChanged, exporting,
            [this, exporting] { exporting->setEnabled(m_bench.curves.isSettled()); });
    menu.addSeparator();
    menu.addAction(tr("&Quit"), QKeySequence("Ctrl+Q"), &m_window, &QWidget::close);
}

void FileActions::openPaths(const QStringList& paths) {
    if (!paths.isEmpty()) {
        m_importer.importPaths(paths);
    }
}

void FileActions::openDemo(const DemoPiano& piano) {
    m_bench.document.replace({});
    m_importer.importDemo(piano);
}

void FileActions::chooseFolder() {
    openPaths(askForFolder(m_window, tr("Import a folder of recordings")));
}

void FileActions::chooseFiles() {
    openPaths(askForFiles(m_window, tr("Import recordings"),
                          {tr("Sound (*.wav *.flac *.aif *.aiff *.ogg *.opus *.mp3)"), tr("All files (*)")}));
}

void FileActions::chooseExport() {
    const Chart chart = *m_bench.curves.chart();
    const QString path = askWhereToSave(m_window, tr("Export the chart"), m_bench.document.instrument().title(),
                                        {tr("Chart (*.csv)")});
    if (path.isEmpty()) {
        return;
    }
    m_bench.notices.withdraw("export");
    if (const Result<> written = writeFile(path, chartTable(chart).toCsv())) {
        emit m_bench.notices.mentioned(tr("Exported to %1").arg(path));
    } else {
        m_bench.notices.post("export", {written.error(), true});
    }
}

void FileActions::showRemarks(const QStringList& remarks) {
    auto* dialog = new QDialog(&m_window);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setWindowTitle(tr("Remarks"));
    auto* text = new QPlainTextEdit(remarks.join("\n\n"));
    text->setReadOnly(true);
    text->setAccessibleName(tr("Remarks"));
    dialog->setLayout(parts::column(
        {text, parts::row({parts::Stretch{}, parts::button(tr("Close"), [dialog] { dialog->close(); })})}));
    dialog->layout()->setContentsMargins(12, 12, 12, 12);
    dialog->resize(760, 400);
    dialog->show();
}

} // namespace railsback
