#pragma once

#include "ui/plots/plot.h"
#include "ui/services/bench.h"

namespace railsback {

/// The selected key's spectrum, computed on a worker from its recording.
class SpectrumView : public Plot {
    Q_OBJECT

public:
    explicit SpectrumView(Bench& bench);

private:
    void refresh();

    Bench& m_bench;
    QUuid m_shownRecording;
    QString m_shownTitle;
    Worker m_worker;
};

} // namespace railsback
