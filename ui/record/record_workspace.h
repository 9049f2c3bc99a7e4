#pragma once

#include "core/performance/texture.h"
#include "core/recognise/recognition.h"
#include "ui/models/bench.h"

#include <QWidget>

class QCheckBox;
class QLabel;
class QPushButton;
class QStackedWidget;

namespace railsback {

class MusicListener;
class MusicPanel;
class Waterfall;

/// Records a piano hands-free: each strike is recognised, measured and kept. It also listens to music.
class RecordWorkspace : public QWidget {
    Q_OBJECT

public:
    explicit RecordWorkspace(Bench& bench);

    void start();
    void listenToMusic();
    /// To single notes or to music.
    [[nodiscard]] bool isListening() const;

private:
    class RecordingEar;

    /// What the window tells the microphone's thread.
    struct Orders {
        /// A MIDI number, or 0 for any key.
        std::atomic<int> expected = 0;
        /// While a take is played back.
        std::atomic<bool> deaf = false;
    };

    [[nodiscard]] std::optional<Key> chosenKey() const;
    void accept(const Take& take);
    void showVerdict(const QString& key, const QString& verdict, const QString& detail, bool good);
    void showRefusal(Refusal refusal);
    void showRoom(bool noSignal, std::optional<Decibels> noise);
    void noticeTexture(Texture texture);
    void showMusic();
    void refresh();

    Bench& m_bench;
    std::shared_ptr<Orders> m_orders = std::make_shared<Orders>();
    std::optional<Key> m_retake;
    /// Those recorded since the playing last sounded like single notes.
    QList<QUuid> m_recentTakes;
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
