#pragma once

#include "core/jobs/player.h"
#include "ui/learn/lesson_piano.h"
#include "ui/plots/plot_content.h"

#include <QWidget>

class QBoxLayout;
class QCheckBox;
class QComboBox;
class QLabel;
class QPushButton;
class QSlider;

namespace railsback {

class Plot;

/// What a lesson shows for one position of its controls.
struct LessonView {
    /// The first is the large one.
    std::vector<PlotContent> plots;
    /// What the plots show, in a sentence or two.
    QString reading;
};

/// One screen: a few sentences and some controls, beside plots that follow them.
class Lesson : public QWidget {
    Q_OBJECT

public:
    /// Both run on a worker, so they hold copies of the controls' values.
    using Draw = std::function<LessonView(const std::shared_ptr<const LessonPiano>&, const Job&)>;
    using Play = std::function<Result<Sound>(const LessonPiano&)>;

    void setPiano(PianoSource piano);
    [[nodiscard]] bool usesPiano() const { return m_usesPiano; }
    /// The plots are those of the controls as they stand.
    [[nodiscard]] bool isSettled() const { return !m_drawing && !m_outdated; }

protected:
    /// Whether the lesson works on the piano that the user chooses.
    enum class Piano { Used, NotUsed };

    Lesson(Player& player, const QString& title, const QString& text, Piano piano);

    /// `describe` gives the value in words, beside the name.
    QSlider* addSlider(const QString& name, int least, int most, int value,
                       const std::function<QString(int)>& describe);
    QSlider* addKeySlider(const QString& name, Compass range, Key key);
    QComboBox* addChoice(const QString& name, const QStringList& items);
    QCheckBox* addSwitch(const QString& name);
    void addControls(QLayout* controls);
    /// Controls that are added after this go into a collapsed section.
    void beginAdvancedControls();
    /// While it plays, the sound follows the controls. It is played on `piano`, or else on the chosen one.
    void addHearButton(const QString& text, const std::function<Play()>& play, const PianoSource& piano = {});
    void addPlots(int count);
    void addStage(QLayout* stage, int share);
    void setReading(const QString& reading);

    [[nodiscard]] virtual Draw draw() = 0;
    /// After a slider has moved: the view being computed is finished first, so that the plots follow a drag.
    void refresh();
    /// After any other change: the view being computed is cancelled.
    void restart();
    /// Stops this lesson's sound, if it plays.
    void silence();

    void hideEvent(QHideEvent* event) override;

private:
    /// An empty piano for a lesson that uses none.
    [[nodiscard]] PianoSource chosenPiano() const;
    void startDrawing();
    void showView(LessonView view);
    [[nodiscard]] Player::Render render() const;
    void stopPlaying();

    Player& m_player;
    bool m_usesPiano;
    PianoSource m_piano;
    QBoxLayout* m_controls;
    QBoxLayout* m_buttons;
    QBoxLayout* m_stage;
    QLabel* m_reading;
    QList<Plot*> m_plots;
    std::function<void()> m_request;
    bool m_drawing = false;
    bool m_outdated = true;
    /// These are empty unless this lesson is playing.
    QPushButton* m_playingButton = nullptr;
    std::function<Play()> m_playing;
    PianoSource m_playingPiano;
    Worker m_worker;
};

} // namespace railsback
