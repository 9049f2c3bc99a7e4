#pragma once

#include "ui/models/bench.h"

#include <QFrame>

namespace railsback {

/// The temperament, and the settings behind a style.
class ShapePanel : public QFrame {
    Q_OBJECT

public:
    explicit ShapePanel(Bench& bench);

private:
    void chooseTemperament(int index);

    Bench& m_bench;
};

} // namespace railsback
