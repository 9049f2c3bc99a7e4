#pragma once

#include "ui/services/bench.h"

#include <QFrame>

class QFormLayout;

namespace railsback {

/// The temperament, the stretch at the ends, and the settings behind a style.
class ShapePanel : public QFrame {
    Q_OBJECT

public:
    explicit ShapePanel(Bench& bench);

private:
    void add(QWidget* field, const QString& tip);
    /// Calls `show` now, and whenever the document changes.
    void follow(const std::function<void(const TuningSettings&)>& show);
    void addTemperament();
    void addEnd(const QString& name, Key outermost, Cents EndStretch::*end);
    void addEntropySettings();
    void addTrebleOctaves();
    void chooseTemperament(int index);
    void openTemperament();

    Bench& m_bench;
    /// The form that add() fills.
    QFormLayout* m_form;
};

} // namespace railsback
