#pragma once

#include "ui/record/recording_ear.h"
#include "ui/services/bench.h"

#include <QWidget>

class QCheckBox;
class QLabel;
class QPushButton;
class QStackedWidget;

namespace railsback {

struct Admission;
class MusicListener;
class MusicPanel;
class Waterfall;

/// Records a piano hands-free: each blow is recognised, measured and kept. It also listens to music.
class RecordWorkspace : public QWidget {
    Q_OBJECT

public:
    explicit RecordWorkspace(Bench& bench);

    void start();
    void listenToMusic();
    /// Whether it is listening, to single notes or to music.
    [[nodiscard]] bool isListening() const;

private:
    enum class Tone { Plain, Warning };

    [[nodiscard]] std::optional<Key> chosenKey() const;
    void accept(const Recording& recording);
    void showRejected(const Recording& recording, Key heardAs);
    void showKept(const Recording& recording, const Admission& admission);
    void showInstructions();
    void showVerdict(const QString& key, const QString& verdict, const QString& detail, Tone tone);
    void showRefusal(Refusal refusal);
    void showRoom(const RoomSound& room);
    void noticeTexture(Texture texture);
    void showMusic();
    void refresh();

    Bench& m_bench;
    std::shared_ptr<RecordingOrders> m_orders = std::make_shared<RecordingOrders>();
    std::optional<Key> m_retake;
    /// The recordings recorded since the playing last sounded like single notes.
    QList<QUuid> m_recentRecordings;
    QPushButton* m_listen;
    QCheckBox* m_byHand;
    QLabel* m_key;
    QLabel* m_verdict;
    QLabel* m_detail;
    QLabel* m_refusal;
    QLabel* m_advice;
    QLabel* m_next;
    QLabel* m_room;
    Waterfall* m_waterfall;
    MusicListener* m_music;
    QPushButton* m_listenToMusic;
    MusicPanel* m_musicPanel;
    QLabel* m_musicKeys;
    QLabel* m_musicState;
    QLabel* m_musicDetail;
    /// Each has a page for single notes, and one for music.
    QStackedWidget* m_side;
    QStackedWidget* m_stage;
};

} // namespace railsback
