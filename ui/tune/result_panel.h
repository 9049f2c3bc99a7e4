#pragma once

#include "ui/services/bench.h"

#include <QWidget>

namespace railsback {

/// How far the pass has come: as found, target and as left, and the keys to revisit.
class ResultPanel : public QWidget {
    Q_OBJECT

public:
    explicit ResultPanel(Bench& bench);
};

} // namespace railsback
