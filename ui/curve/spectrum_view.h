#pragma once

#include "ui/models/bench.h"
#include "ui/plots/plot.h"

namespace railsback {

/// The selected key's spectrum, computed on a worker from its take.
class SpectrumView : public Plot {
    Q_OBJECT

public:
    explicit SpectrumView(Bench& bench);

private:
    void refresh();

    Bench& m_bench;
    QUuid m_shownTake;
    QString m_shownTitle;
    Worker m_worker;
};

} // namespace railsback
