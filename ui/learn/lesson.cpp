#include "ui/learn/lesson.h"

#include "ui/plots/plot.h"
#include "ui/style/display.h"
#include "ui/widgets/parts.h"
#include "ui/widgets/when_visible.h"

#include <QCheckBox>
#include <QShortcut>
#include <QSlider>

namespace railsback {

Lesson::Lesson(Player& player, const QString& title, const QString& text, Piano piano)
    : m_player(player), m_usesPiano(piano == Piano::Used), m_controls(parts::column({})),
      m_buttons(parts::row({})), m_stage(parts::column({})), m_reading(parts::paragraph({}, "reading")) {
    m_reading->setObjectName("reading");
    QWidget* scrolled = parts::scrolling(
        title, parts::holding(parts::column({parts::paragraph(title, "title"), parts::paragraph(text, "lesson"),
                                             m_controls, m_reading, parts::Stretch{}})));
    QWidget* words = parts::panel(parts::column({{scrolled, 1}, m_buttons}));
    m_controls->setContentsMargins(0, 8, 0, 8);
    setLayout(parts::row({{words, 3}, {m_stage, 7}}));
    m_request = whenVisible(this, [this] { startDrawing(); });
    connect(&player, &Player::playingChanged, this, [this](bool playing) {
        if (!playing) {
            stopPlaying();
        }
    });
}

void Lesson::setPiano(PianoSource piano) {
    m_piano = std::move(piano);
    if (m_usesPiano) {
        restart();
    }
}

QSlider* Lesson::addSlider(const QString& name, int least, int most, int value,
                           const std::function<QString(int)>& describe) {
    auto* slider = new QSlider(Qt::Horizontal);
    slider->setAccessibleName(name);
    slider->setRange(least, most);
    slider->setValue(value);
    slider->setPageStep(std::max(1, (most - least) / 10));
    QLabel* figure = parts::label(describe(value), "heading");
    connect(slider, &QSlider::valueChanged, this, [this, figure, describe](int now) {
        figure->setText(describe(now));
        refresh();
    });
    QLayout* block =
        parts::column({parts::row({parts::label(name, "muted"), parts::Stretch{}, figure}), slider});
    block->setSpacing(2);
    addControls(block);
    return slider;
}

QSlider* Lesson::addKeySlider(const QString& name, Compass range, Key key) {
    return addSlider(name, range.lowest.midi, range.highest.midi, key.midi,
                     [](int midi) { return display::key(Key{midi}); });
}

QComboBox* Lesson::addChoice(const QString& name, const QStringList& items) {
    QComboBox* box = parts::choice(name, items, [this](int) { restart(); });
    addControls(parts::labelled(box));
    return box;
}

QCheckBox* Lesson::addSwitch(const QString& name) {
    auto* box = new QCheckBox(name);
    connect(box, &QCheckBox::toggled, this, &Lesson::restart);
    m_controls->addWidget(box);
    return box;
}

void Lesson::addControls(QLayout* controls) {
    m_controls->addLayout(controls);
}

void Lesson::beginAdvancedControls() {
    QBoxLayout* everyday = std::exchange(m_controls, parts::column({}));
    everyday->addWidget(parts::advanced(m_controls));
}

void Lesson::addHearButton(const QString& text, const std::function<Play()>& play, const PianoSource& piano) {
    const bool first = m_buttons->isEmpty();
    QPushButton* button = parts::button(
        text, [] {}, first ? "primary" : nullptr, first ? Qt::Key_Space : QKeySequence());
    button->setProperty("idleText", text);
    connect(button, &QPushButton::clicked, this, [this, button, play, piano] {
        const bool stop = button == m_playingButton;
        stopPlaying();
        if (stop) {
            m_player.stop();
            return;
        }
        m_playingButton = button;
        m_playing = play;
        m_playingPiano = piano;
        button->setText(tr("Stop"));
        m_player.play(render());
    });
    m_buttons->addWidget(button);
}

void Lesson::addPlots(int count) {
    QBoxLayout* lowerRow = parts::row({});
    for (int i = 0; i < count; ++i) {
        m_plots << new Plot(QString("lesson-%1").arg(i + 1));
        i == 0 ? m_stage->addWidget(m_plots.back(), 3) : lowerRow->addWidget(m_plots.back());
    }
    addStage(lowerRow, count > 1 ? 2 : 0);
}

void Lesson::addStage(QLayout* stage, int share) {
    m_stage->addLayout(stage, share);
}

void Lesson::setReading(const QString& reading) {
    m_reading->setText(reading);
}

void Lesson::refresh() {
    m_outdated = true;
    m_request();
}

void Lesson::restart() {
    m_worker.cancel();
    m_drawing = false;
    setReading(tr("Computing…"));
    refresh();
}

PianoSource Lesson::chosenPiano() const {
    if (m_usesPiano) {
        return m_piano;
    }
    return [](const Job&) { return std::make_shared<const LessonPiano>(); };
}

void Lesson::startDrawing() {
    if (m_drawing) {
        return;
    }
    m_outdated = false;
    m_drawing = true;
    m_worker.enqueue([this, draw = draw(), source = chosenPiano()](const Job& job) {
        if (const std::shared_ptr<const LessonPiano> piano = source(job)) {
            job.post([this, view = draw(piano, job)] { showView(view); });
        }
    });
    if (m_playing) {
        m_player.switchTo(render());
    }
}

void Lesson::showView(LessonView view) {
    view.plots.resize(m_plots.size());
    for (qsizetype i = 0; i < m_plots.size(); ++i) {
        m_plots[i]->setContent(std::move(view.plots[i]));
    }
    setReading(view.reading);
    m_drawing = false;
    if (m_outdated) {
        m_request();
    }
}

Player::Render Lesson::render() const {
    return [play = m_playing(), source = m_playingPiano ? m_playingPiano : chosenPiano()](const Job& job) {
        const std::shared_ptr<const LessonPiano> piano = source(job);
        return piano ? play(*piano) : Sound{};
    };
}

void Lesson::stopPlaying() {
    if (QPushButton* button = std::exchange(m_playingButton, nullptr)) {
        button->setText(button->property("idleText").toString());
    }
    m_playing = {};
    m_playingPiano = {};
}

void Lesson::silence() {
    if (m_playing) {
        m_player.stop();
        stopPlaying();
    }
}

void Lesson::hideEvent(QHideEvent* /*event*/) {
    silence();
}

} // namespace railsback
