#pragma once

#include "core/synthesis/demo_piano.h"

#include <QWidget>

namespace railsback {

/// What an empty project offers to do next.
class WelcomePage : public QWidget {
    Q_OBJECT

public:
    WelcomePage();

signals:
    void recordRequested();
    void importRequested();
    void lessonsRequested();
    void demoRequested(const railsback::DemoPiano* piano);
};

} // namespace railsback
