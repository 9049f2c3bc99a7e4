#pragma once

#include "ui/services/bench.h"

#include <QWidget>

namespace railsback {

/// How far off pitch the piano is, what to do about it, and the rules of the overpull.
class PitchRaisePanel : public QWidget {
    Q_OBJECT

public:
    explicit PitchRaisePanel(Bench& bench);
};

} // namespace railsback
