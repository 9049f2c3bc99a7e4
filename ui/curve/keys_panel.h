#pragma once

#include "ui/services/bench.h"

#include <QWidget>

namespace railsback {

/// The table of the keys, and what can be done to the selected ones.
class KeysPanel : public QWidget {
    Q_OBJECT

public:
    explicit KeysPanel(Bench& bench);

private:
    enum class LockAt { Target, PresentPitch };

    void lock(LockAt where);
    void unlock();
    void toggleExclusion();

    Bench& m_bench;
};

} // namespace railsback
