#pragma once

#include "ui/services/bench.h"

#include <QWidget>

namespace railsback {

/// The stretch curve, with what it was made from.
class CurveWorkspace : public QWidget {
    Q_OBJECT

public:
    explicit CurveWorkspace(Bench& bench);
};

} // namespace railsback
