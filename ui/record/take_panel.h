#pragma once

#include "ui/models/bench.h"

#include <QFrame>

class QLabel;
class QListWidget;

namespace railsback {

/// The selected key's takes, and what can be done with them.
class TakePanel : public QFrame {
    Q_OBJECT

public:
    explicit TakePanel(Bench& bench);

signals:
    void retakeRequested();

private:
    void refresh();
    [[nodiscard]] std::optional<Take> chosenTake() const;
    void play();
    void askForKey();
    void moveChosenTake(int semitones);
    void moveAllTakes(int semitones);
    void remove();

    Bench& m_bench;
    QLabel* m_title;
    QListWidget* m_list;
    QList<QWidget*> m_needATake;
};

} // namespace railsback
