#pragma once

#include "ui/services/bench.h"

#include <QWidget>

class QComboBox;
class QLabel;
class QPushButton;

namespace railsback {

/// Which piano and which visit the window shows.
class PianoHeader : public QWidget {
    Q_OBJECT

public:
    explicit PianoHeader(Bench& bench);

private:
    void refresh();
    [[nodiscard]] QString summary() const;

    Bench& m_bench;
    QLabel* m_summary;
    QPushButton* m_pitch;
    QPushButton* m_piano;
    QComboBox* m_visits;
};

} // namespace railsback
