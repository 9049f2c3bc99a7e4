#include "ui/tune/tune_workspace.h"

#include "core/audio/calibration.h"
#include "core/formats/note_names.h"
#include "core/formats/text.h"
#include "core/synthesis/reference_tone.h"
#include "ui/style/display.h"
#include "ui/tune/devices_dialog.h"
#include "ui/tune/pass_bar.h"
#include "ui/tune/pitch_raise_panel.h"
#include "ui/tune/reading_controls.h"
#include "ui/tune/result_panel.h"
#include "ui/tune/unison_panel.h"
#include "ui/widgets/level_meter.h"
#include "ui/widgets/parts.h"

#include <QScopedValueRollback>
#include <QShortcut>

namespace railsback {

namespace {
constexpr Seconds toneTime{30};
}

TuneWorkspace::TuneWorkspace(Bench& bench)
    : m_bench(bench), m_strobe(new Strobe), m_unison(new UnisonPanel(bench)), m_controls(new ReadingControls) {
    m_listen = parts::button(
        {}, [this] { m_bench.devices.isListening(this) ? m_bench.devices.stopListening() : start(); },
        "primary", Qt::Key_Space);
    m_listen->setMinimumWidth(140);
    m_following = parts::choice(tr("Follow"), {tr("Any key"), tr("Stepwise"), tr("Locked")},
                                [this](int) { sendFollowing(); });
    m_following->setToolTip(
        tr("Stepwise moves by at most two semitones; Locked only when you choose another key."));
    m_tone = parts::button(
        {}, [this] { toggleTone(); }, nullptr, Qt::Key_T);
    QWidget* tabs = parts::tabs(tr("Beside the strobe"), {{tr("Result"), new ResultPanel(bench)},
                                                          {tr("Unison"), m_unison},
                                                          {tr("Pitch raise"), new PitchRaisePanel(bench)}});
    QWidget* side = parts::holding(parts::column({{tabs, 1}, m_controls}));
    QWidget* tools =
        parts::button(tr("Devices and calibration…"), [this] { editDevices(m_bench.devices, this); });
    auto* passes = new PassBar(bench);
    connect(passes, &PassBar::aboutToChangeTargets, this, &TuneWorkspace::keepAll);
    makeFullScreenButton({side, tools, passes});
    setLayout(parts::column({parts::row({m_listen, new LevelMeter(bench.devices), parts::labelled(m_following),
                                         m_tone, parts::Stretch{}, tools, m_fullScreen}),
                             passes,
                             {parts::row({{m_strobe, 6}, {side, 5}}), 1}}));

    // A click must leave the arrow keys with the keyboard.
    for (QWidget* control : findChildren<QComboBox*>()) {
        control->setFocusPolicy(Qt::TabFocus);
    }
    for (QWidget* control : findChildren<QPushButton*>()) {
        control->setFocusPolicy(Qt::TabFocus);
    }
    m_orders->options = m_controls->options();
    connect(m_controls, &ReadingControls::changed, this, [this] {
        const std::scoped_lock lock(m_orders->mutex);
        m_orders->options = m_controls->options();
    });
    connect(m_strobe, &Strobe::partialChosen, m_controls, &ReadingControls::choosePartial);
    connect(&bench.devices, &SoundDevices::choicesChanged, this, &TuneWorkspace::refresh);
    connect(&bench.curves, &CurveKeeper::chartChanged, this, &TuneWorkspace::sendAims);
    connect(&bench.curves, &CurveKeeper::chartChanged, this, [this] {
        // The tone would be that of a target which no longer holds.
        const std::optional<Chart>& chart = m_bench.curves.chart();
        const Key key = m_bench.selection.key();
        if (m_tonePlays &&
            (!chart || !chart->rows.compass().contains(key) || chart->rows[key].aim() != m_tonePitch)) {
            m_bench.devices.player().stop();
        }
        refresh();
    });
    connect(&bench.selection, &KeySelection::keyChanged, this, [this] {
        if (!m_trackerIsChoosing) {
            sendFollowing();
        }
        if (m_tonePlays) {
            playTone();
        }
        refresh();
    });
    connect(&bench.devices, &SoundDevices::stateChanged, this, [this] {
        // Each resume makes a new tracker, which knows nothing yet.
        keepAll();
        m_log = {};
        m_strobe->clear();
        sendAims();
        sendFollowing();
        refresh();
    });
    connect(&bench.devices.player(), &Player::playingChanged, this, [this](bool playing) {
        m_tonePlays &= playing;
        keepAll();
        m_strobe->clear();
        refresh();
    });
    connect(&bench.document, &Document::aboutToBeReplaced, this, [this] {
        m_log = {};
        m_bench.devices.abandon(this);
    });
    connect(&bench.document, &Document::changed, this, [this] {
        if (const QUuid session = m_bench.document.session().id; std::exchange(m_session, session) != session) {
            m_log.finish();
            m_log.discard();
        }
    });
    m_session = bench.document.session().id;
    refresh();
}

void TuneWorkspace::makeFullScreenButton(const QList<QWidget*>& extras) {
    m_fullScreen = parts::button(
        tr("Full screen"), [] {}, nullptr, Qt::Key_F11);
    m_fullScreen->setCheckable(true);
    // The keyboard is hidden then, so its arrow keys are taken over.
    QList<QShortcut*> shortcuts{new QShortcut(Qt::Key_Escape, this, m_fullScreen, &QPushButton::toggle)};
    for (const auto& [key, step] :
         {std::pair{Qt::Key_Left, -1}, {Qt::Key_Right, 1}, {Qt::Key_Down, -12}, {Qt::Key_Up, 12}}) {
        shortcuts << new QShortcut(
            key, this, this, [this, step = step] { m_bench.selection.choose(m_bench.selection.key() + step); });
    }
    const auto arrange = [this, extras, shortcuts](bool fullScreen) {
        for (QShortcut* shortcut : shortcuts) {
            shortcut->setEnabled(fullScreen);
        }
        for (QWidget* extra : extras) {
            extra->setHidden(fullScreen);
        }
        emit fullScreenChanged(fullScreen);
    };
    connect(m_fullScreen, &QPushButton::toggled, this, arrange);
    for (QShortcut* shortcut : shortcuts) {
        shortcut->setEnabled(false);
    }
}

void TuneWorkspace::start() {
    m_bench.visit.open();
    m_bench.devices.listen(this, [this, orders = m_orders] {
        return std::make_unique<TuningEar>(orders,
                                           [this](const TuningListener::Heard& heard) { showHeard(heard); });
    });
}

void TuneWorkspace::toggleTone() {
    m_tonePlays ? m_bench.devices.player().stop() : playTone();
    refresh();
}

void TuneWorkspace::playTone() {
    const Key key = m_bench.selection.key();
    if (const std::optional<Chart>& chart = m_bench.curves.chart();
        chart && chart->rows.compass().contains(key)) {
        m_tonePlays = true;
        m_tonePitch = chart->rows[key].aim();
        m_bench.devices.player().play(
            [target = chart->rows[key].aim(), strings = m_bench.curves.aimedScale().keys[key]] {
                return referenceTone(target, &strings, toneTime);
            });
    }
}

void TuneWorkspace::sendAims() {
    if (m_bench.curves.isSettled() && m_bench.devices.isListening(this)) {
        Aims aims = aimsOf(m_bench.curves.aimedScale(), *m_bench.curves.chart(),
                           m_bench.document.session().lastReadings());
        const std::scoped_lock lock(m_orders->mutex);
        m_orders->aims = std::move(aims);
    } else if (!m_bench.curves.chart() && !m_bench.curves.isBusy() && m_bench.devices.isListening(this)) {
        m_bench.devices.stopListening();
    }
}

void TuneWorkspace::sendFollowing() {
    const std::scoped_lock lock(m_orders->mutex);
    m_orders->following = {static_cast<Following>(m_following->currentIndex()), m_bench.selection.key()};
}

void TuneWorkspace::showHeard(const TuningListener::Heard& heard) {
    if (!m_bench.devices.isListening(this) || m_orders->deaf) {
        return;
    }
    for (const LiveReading& reading : heard.readings) {
        m_log.add(reading);
        followKey(reading);
    }
    m_strobe->addReadings(heard.readings);
    for (const Take& take : heard.takes) {
        if (const std::optional<Take> named = m_log.add(take)) {
            m_unison->showTake(*named);
        }
    }
    keep();
}

void TuneWorkspace::followKey(const LiveReading& reading) {
    const auto following = static_cast<Following>(m_following->currentIndex());
    const Key chosen = m_bench.selection.key();
    if (reading.key != chosen &&
        (reading.interval ? following == Following::Automatic && reading.interval->high() != chosen
                          : reading.hasFigure() && following != Following::Locked)) {
        const QScopedValueRollback choosing(m_trackerIsChoosing, true);
        m_bench.selection.choose(reading.key);
    }
}

void TuneWorkspace::keep() {
    const std::optional<Key> key = m_log.dueKey(m_bench.document.session());
    const std::optional<Chart>& chart = m_bench.curves.chart();
    if (!key || !chart || !m_bench.visit.isOpen() || m_bench.document.session().id != m_session) {
        return;
    }
    m_bench.document.edit(
        tr("Tune %1").arg(display::key(*key)),
        [&](Project& project) { m_log.writeTo(project.session(), *chart); }, gestureOf(Gesture::Reading, *key));
}

void TuneWorkspace::keepAll() {
    m_log.finish();
    keep();
}

QList<Strobe::Fact> TuneWorkspace::facts() const {
    const std::optional<Chart>& chart = m_bench.curves.chart();
    const Key key = m_bench.selection.key();
    if (!chart || !chart->rows.compass().contains(key)) {
        return {};
    }
    const ChartRow& row = chart->rows[key];
    const Temperament& temperament = m_bench.document.settings().temperament;
    const auto inCents = [](Cents offset, int decimals = 1) {
        return tr("%1 cents").arg(display::offset(offset, decimals));
    };
    QList<Strobe::Fact> facts{{chart->typical                                      ? tr("Target, typical curve")
                               : m_bench.curves.aimedScale().keys[key].measurement ? tr("Target")
                                                                                   : tr("Target, estimated"),
                               inCents(row.targetOffset), chart->typical}};
    if (row.overpull) {
        facts << Strobe::Fact{row.overpullCapped ? tr("Overpull, capped") : tr("Overpull"),
                              inCents(*row.overpull), true};
    }
    facts << Strobe::Fact{tr("Partial %1").arg(row.partial),
                          display::frequency(row.partialTarget * (row.aim() / row.target))}
          << Strobe::Fact{tr("Concert pitch"),
                          pitchClassNameOf(keys::A4) + QLocale().toString(chart->a4.value, 'g', 6),
                          chart->a4 != standardPitch}
          << Strobe::Fact{tr("Temperament"), Text::of(temperament),
                          temperament.degrees != Temperament{}.degrees};
    if (const Cents clock = clockErrorOf(Stream::Direction::Input, m_bench.devices.input()); clock != Cents{}) {
        facts << Strobe::Fact{tr("Clock"), inCents(clock, 2), true};
    }
    return facts;
}

void TuneWorkspace::refresh() {
    const std::optional<Chart>& chart = m_bench.curves.chart();
    const bool listening = m_bench.devices.isListening(this);
    m_strobe->setKey(m_bench.selection.key());
    m_strobe->setFacts(facts());
    m_strobe->setHint(
        !chart && !m_bench.curves.isBusy() ? tr("There are no targets. Press Optimise in the Curve workspace.")
        : m_bench.devices.player().isPlaying() ? tr("The display rests while the speaker sounds.")
        : listening ? tr("Play a key. The pattern moves right while it is sharp, and left while it is flat. "
                         "Two keys together show their beat.")
                    : tr("Press Space to start."));
    // The optimiser's passing steps are no targets.
    const bool unsettled =
        m_bench.curves.isBusy() && m_bench.document.session().needsCurve(m_bench.document.compass());
    m_orders->deaf = unsettled || m_bench.devices.player().isPlaying();
    if (unsettled) {
        m_strobe->clear();
        m_strobe->setFacts({{tr("Target"), tr("Being computed…")}});
    }
    m_listen->setText(listening ? tr("Stop tuning") : tr("Start tuning"));
    m_listen->setEnabled(chart || m_bench.curves.isBusy());
    m_tone->setText(m_tonePlays ? tr("Stop the tone") : tr("Reference tone"));
    m_tone->setEnabled(m_bench.curves.isSettled());
}

} // namespace railsback
