#pragma once

#include "core/live/reading_keeper.h"
#include "ui/models/bench.h"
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

signals:
    void fullScreenChanged(bool fullScreen);

private:
    void makeFullScreenButton(const QList<QWidget*>& extras);
    void start();
    void toggleTone();
    void playTone();
    void sendAims();
    void sendFollowing();
    void showReadings(const std::vector<LiveReading>& readings);
    void keepReading(const std::optional<KeptReading>& kept);
    void keepTake(Take take);
    [[nodiscard]] QList<Strobe::Fact> facts() const;
    void refresh();

    Bench& m_bench;
    std::shared_ptr<TuningOrders> m_orders = std::make_shared<TuningOrders>();
    ReadingKeeper m_keeper;
    /// The last few keys that were read, which name the recorder's takes.
    QList<LiveReading> m_heard;
    bool m_trackerIsChoosing = false;
    bool m_tonePlays = false;
    Strobe* m_strobe;
    UnisonPanel* m_unison;
    ReadingControls* m_controls;
    QPushButton* m_listen;
    QPushButton* m_fullScreen = nullptr;
    QPushButton* m_tone;
    QPushButton* m_update;
    QComboBox* m_following;
};

} // namespace railsback
