#pragma once

#include "ui/models/key_selection.h"
#include "ui/models/notices.h"

namespace railsback {

/// The models that all workspaces share.
struct Bench {
    Document document;
    Notices notices;
    CurveKeeper curves{document};
    KeyTableModel keys{document, curves};
    KeySelection selection{keys};
};

} // namespace railsback
