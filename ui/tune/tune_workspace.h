#pragma once

#include "ui/models/bench.h"
#include "ui/tune/tuning_ear.h"

#include <QWidget>

class QComboBox;
class QPushButton;

namespace railsback {

class Strobe;
class UnisonPanel;

/// What a technician watches with the lever in hand.
class TuneWorkspace : public QWidget {
    Q_OBJECT

public:
    explicit TuneWorkspace(Bench& bench);

private:
    void start();
    void toggleTone();
    void playTone();
    void sendAims();
    void sendFollowing();
    void showReadings(const std::vector<LiveReading>& readings);
    void keepReading();
    void keepTake(Take take);
    void refresh();

    Bench& m_bench;
    std::shared_ptr<TuningOrders> m_orders = std::make_shared<TuningOrders>();
    /// The last steady reading of the note that sounds; it is stored when the note ends.
    std::optional<LiveReading> m_steady;
    /// The last few keys that were read, which name the recorder's takes.
    QList<LiveReading> m_heard;
    bool m_trackerIsChoosing = false;
    bool m_tonePlays = false;
    Strobe* m_strobe;
    UnisonPanel* m_unison;
    QPushButton* m_listen;
    QPushButton* m_tone;
    QPushButton* m_update;
    QComboBox* m_following;
};

} // namespace railsback
