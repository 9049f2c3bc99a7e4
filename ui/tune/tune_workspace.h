#pragma once

#include "ui/services/bench.h"
#include "ui/tune/strobe.h"
#include "ui/tune/tuning_ear.h"

#include <QWidget>

class QComboBox;
class QPushButton;

namespace railsback {

class ReadingControls;
class UnisonPanel;

/// What a technician watches with the lever in hand.
class TuneWorkspace : public QWidget {
    Q_OBJECT

public:
    explicit TuneWorkspace(Bench& bench);

    void start();

signals:
    void fullScreenChanged(bool fullScreen);

private:
    void makeFullScreenButton(const QList<QWidget*>& extras);

    void sendAims();
    void sendFollowing();
    void showHeard(const Listener::Heard& heard);
    void followKey(const LiveReading& reading);
    void refresh();

    Bench& m_bench;
    std::shared_ptr<TuningOrders> m_orders = std::make_shared<TuningOrders>();
    bool m_trackerIsChoosing = false;
    /// The overpull that the display aims with. The chart has it only once the key is saved.
    std::optional<Cents> m_overpull;

    Strobe* m_strobe;
    UnisonPanel* m_unison;
    ReadingControls* m_controls;
    QPushButton* m_listen;
    QPushButton* m_fullScreen = nullptr;

    QComboBox* m_following;
};

} // namespace railsback
