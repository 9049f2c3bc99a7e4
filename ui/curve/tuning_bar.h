#pragma once

#include "ui/models/bench.h"

#include <QWidget>

class QComboBox;
class QDoubleSpinBox;
class QProgressBar;
class QPushButton;

namespace railsback {

/// The tuning's main settings, and the optimiser's state.
class TuningBar : public QWidget {
    Q_OBJECT

public:
    explicit TuningBar(Bench& bench);

private:
    void refresh();

    Bench& m_bench;
    QComboBox* m_method;

    QDoubleSpinBox* m_seed;
    QProgressBar* m_progress;
    QPushButton* m_run;
};

} // namespace railsback
