#pragma once

#include "ui/services/bench.h"

#include <QWidget>

class QComboBox;
class QMenu;
class QLabel;
class QProgressBar;
class QPushButton;

namespace railsback {

/// Which of the visit's tunings is shown, its main settings, and the optimiser's state.
class TuningBar : public QWidget {
    Q_OBJECT

public:
    explicit TuningBar(Bench& bench);

private:
    [[nodiscard]] QMenu* makeMenu();
    void refresh();

    Bench& m_bench;
    QComboBox* m_tunings;
    QComboBox* m_method;
    QComboBox* m_style;
    QProgressBar* m_progress;
    QLabel* m_pitchName;
    QPushButton* m_run;
};

} // namespace railsback
