#pragma once

#include "core/visit/music_summary.h"
#include "ui/services/bench.h"

#include <QFrame>

class QLabel;

namespace railsback {

/// What music says of the piano, in plain words.
class MusicPanel : public QFrame {
    Q_OBJECT

public:
    explicit MusicPanel(Bench& bench);

    void setSummary(const MusicSummary& music);

private:
    QLabel* m_pitch;
    QLabel* m_findings;
    QLabel* m_doubts;
    QLabel* m_limits;
};

} // namespace railsback
