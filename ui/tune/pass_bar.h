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

signals:
    /// Sent first, so that the reading on the display can be saved against the old targets.
    void aboutToChangeTargets();

private:
    void changeTargets(const QString& name, const std::function<void(Visit&, const Chart&)>& change);
    void tuneWhereItStands();
    [[nodiscard]] QString guidance(const Chart& chart, const PitchAdvice& advice) const;
    void refresh();
    void tellOfDrift();

    Bench& m_bench;
    QLabel* m_name;
    QLabel* m_guidance;
    QPushButton* m_update;
    QPushButton* m_keepPitch;
    QPushButton* m_rough;
    QPushButton* m_fine;
    bool m_driftTold = false;
};

} // namespace railsback
