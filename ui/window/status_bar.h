#pragma once

#include "ui/services/importer.h"

#include <QStatusBar>

namespace railsback {

/// Shows passing messages, the progress of an import, and whether the piano is saved.
class StatusBar : public QStatusBar {
    Q_OBJECT

public:
    StatusBar(Bench& bench, RecordingImporter& importer);

private:
    void addImportProgress(RecordingImporter& importer);
    void addSavingState(const ProjectStore& store);
};

} // namespace railsback
