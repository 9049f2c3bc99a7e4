#pragma once

#include "ui/models/key_selection.h"
#include "ui/services/exporter.h"
#include "ui/services/project_store.h"
#include "ui/services/sound_devices.h"
#include "ui/services/visit_keeper.h"

namespace railsback {

/// The models that all workspaces share.
struct Bench {
    Document document;
    Notices notices;
    CurveKeeper curves{document};
    KeyTableModel keys{document, curves};
    KeySelection selection{keys};
    ProjectStore store{document, notices};
    SoundDevices devices{notices};
    VisitKeeper visit{document, notices, curves, devices};
    Exporter exporter{notices};
};

} // namespace railsback
