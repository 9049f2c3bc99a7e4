#pragma once

#include "ui/services/bench.h"

#include <QFrame>

class QLabel;
class QPushButton;

namespace railsback {

/// Says which pass is under way and what to do next, and begins the next one.
class PassBar : public QFrame {
    Q_OBJECT

public:
    explicit PassBar(Bench& bench);

private:
    [[nodiscard]] QString guidance(const Chart& chart, const PitchAdvice& advice) const;
    void refresh();

    Bench& m_bench;
    QLabel* m_name;
    QLabel* m_guidance;
    QPushButton* m_rename = nullptr;
    QPushButton* m_update;
    QPushButton* m_keepPitch;
    QPushButton* m_rough;
    QPushButton* m_fine;
};

} // namespace railsback
