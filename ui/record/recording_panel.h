#pragma once

#include "ui/services/bench.h"

#include <QFrame>

class QLabel;
class QListWidget;

namespace railsback {

/// The selected key's recordings, and what can be done with them.
class RecordingPanel : public QFrame {
    Q_OBJECT

public:
    explicit RecordingPanel(Bench& bench);

signals:
    void retakeRequested();

private:
    void refresh();
    [[nodiscard]] std::optional<Recording> chosenRecording() const;
    void play();
    void askForKey();
    void moveChosenRecording(int semitones);
    void moveAllRecordings(int semitones);
    void remove();

    Bench& m_bench;
    QLabel* m_title;
    QListWidget* m_list;
    QList<QWidget*> m_needARecording;
};

} // namespace railsback
