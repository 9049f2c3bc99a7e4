#include "ui/window/status_bar.h"

#include "ui/style/display.h"
#include "ui/widgets/parts.h"

#include <QFileInfo>
#include <QProgressBar>

namespace railsback {

StatusBar::StatusBar(Bench& bench, RecordingImporter& importer) {
    constexpr int messageMs = 8000;
    setSizeGripEnabled(false);
    addImportProgress(importer);
    addSavingState(bench.store);
    connect(&bench.notices, &Notices::mentioned, this,
            [this](const QString& text) { showMessage(text, messageMs); });
}

void StatusBar::addImportProgress(RecordingImporter& importer) {
    auto* bar = new QProgressBar;
    bar->setAccessibleName(tr("Progress of the import"));
    bar->setTextVisible(false);
    bar->setFixedWidth(220);
    QPushButton* cancel = parts::button(tr("Cancel"), [&importer] { importer.cancel(); });
    cancel->setStyleSheet("padding: 0 10px");
    QWidget* measuring = parts::holding(parts::row({parts::label(tr("Measuring")), bar, cancel}));
    addPermanentWidget(measuring);
    measuring->hide();
    connect(&importer, &RecordingImporter::progressed, bar, [&importer, bar, measuring](double done) {
        parts::show(bar, done);
        measuring->setVisible(importer.isBusy());
    });
}

void StatusBar::addSavingState(const ProjectStore& store) {
    QLabel* label = parts::label();
    label->setContentsMargins(0, 0, 10, 0);
    addPermanentWidget(label);
    const auto refresh = [&store, label] {
        label->setToolTip(display::literal(store.path()));
        label->setText(store.isDemo()           ? tr("Demo pianos are not saved")
                       : store.hasFailed()      ? tr("Not saved")
                       : store.isSaving()       ? tr("Saving…")
                       : store.path().isEmpty() ? QString()
                                                : tr("Saved in %1").arg(QFileInfo(store.path()).fileName()));
    };
    connect(&store, &ProjectStore::stateChanged, label, refresh);
    refresh();
}

} // namespace railsback
