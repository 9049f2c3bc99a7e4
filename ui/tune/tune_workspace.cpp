#include "ui/tune/tune_workspace.h"

#include "core/visit/semitone.h"
#include "core/visit/targets.h"
#include "ui/style/display.h"
#include "ui/tune/devices_dialog.h"
#include "ui/tune/pass_bar.h"
#include "ui/tune/pitch_raise_panel.h"
#include "ui/tune/reading_controls.h"
#include "ui/tune/reference_tone_button.h"
#include "ui/tune/result_panel.h"
#include "ui/tune/target_facts.h"
#include "ui/tune/unison_panel.h"
#include "ui/widgets/level_meter.h"
#include "ui/widgets/parts.h"

#include <QScopedValueRollback>
#include <QShortcut>

namespace railsback {

TuneWorkspace::TuneWorkspace(Bench& bench)
    : m_bench(bench), m_strobe(new Strobe), m_unison(new UnisonPanel(bench)), m_controls(new ReadingControls) {
    m_listen = parts::button(
        {}, [this] { m_bench.devices.isListening(this) ? m_bench.devices.stopListening() : start(); },
        "primary", Qt::Key_Space);
    m_listen->setMinimumWidth(140);
    m_following = parts::choice(tr("Follow"), {tr("Any key"), tr("Nearby keys only"), tr("This key only")},
                                [this](int) { sendFollowing(); });
    m_following->setToolTip(
        tr("Which keys the display follows as you play. With Nearby keys only, it moves by at most two "
           "semitones. With This key only, it stays until you select another key, and reads a new or slack "
           "string from far below."));
    auto* tone = new ReferenceToneButton(bench);
    connect(tone, &QPushButton::clicked, this, &TuneWorkspace::refresh);
    QWidget* tabs =
        parts::tabs(tr("Beside the strobe"),
                    {{tr("Result"), new ResultPanel(bench)},
                     {tr("Unison"), m_unison},
                     {tr("Pitch raise"), parts::scrolling(tr("Pitch raise"), new PitchRaisePanel(bench))}});
    QWidget* side = parts::holding(parts::column({{tabs, 1}, m_controls}));
    QWidget* tools =
        parts::button(tr("Devices and calibration…"), [this] { editDevices(m_bench.devices, this); });
    auto* passes = new PassBar(bench);

    makeFullScreenButton({side, tools, passes});
    setLayout(parts::column({parts::row({m_listen, new LevelMeter(bench.devices), parts::labelled(m_following),
                                         tone, parts::Stretch{}, tools, m_fullScreen}),
                             passes,
                             {parts::row({{m_strobe, 6}, {side, 5}}), 1}}));

    // A click on a control must not take the focus from the on-screen keyboard, which handles the arrow keys.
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
    connect(&bench.curves, &CurveKeeper::chartChanged, this, &TuneWorkspace::refresh);
    connect(&bench.selection, &KeySelection::keyChanged, this, [this] {
        m_overpull.reset();
        if (!m_trackerIsChoosing && m_bench.devices.isListening(this)) {
            const std::scoped_lock lock(m_orders->mutex);
            m_orders->chosen = m_bench.selection.key();
            if (m_orders->following) {
                m_orders->following->second = m_bench.selection.key();
            }
        }
        refresh();
    });
    connect(&bench.devices, &SoundDevices::stateChanged, this, [this] {
        // Each resume makes a new tracker, which knows nothing yet.

        m_strobe->clear();
        sendAims();
        sendFollowing();
        refresh();
    });
    connect(&bench.devices.player(), &Player::playingChanged, this, [this] {
        m_strobe->clear();
        refresh();
    });
    connect(&bench.document, &Document::aboutToBeReplaced, this, [this] {
        m_bench.devices.abandon(this);
        m_following->setCurrentIndex(static_cast<int>(Following::AnyKey));
    });
    refresh();
}

void TuneWorkspace::makeFullScreenButton(const QList<QWidget*>& extras) {
    m_fullScreen = parts::button(
        tr("Full screen"), [] {}, nullptr, Qt::Key_F11);
    m_fullScreen->setCheckable(true);
    // The on-screen keyboard is hidden in full screen, so shortcuts handle the arrow keys.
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
        return std::make_unique<TuningEar>(orders, [this](const Listener::Heard& heard) { showHeard(heard); });
    });
}

void TuneWorkspace::sendAims() {
    m_overpull.reset();
    if (m_bench.curves.isSettled() && m_bench.devices.isListening(this)) {
        Aims aims = aimsOf(m_bench.document.visit(), m_bench.curves.aimedScale(), *m_bench.curves.chart());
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

void TuneWorkspace::showHeard(const Listener::Heard& heard) {
    if (!m_bench.devices.isListening(this) || m_orders->deaf) {
        return;
    }
    for (const LiveReading& reading : heard.readings) {

        followKey(reading);
    }
    m_strobe->addReadings(heard.readings);
    if (const LiveReading& shown = m_strobe->reading();
        shown.hasFigure() && std::exchange(m_overpull, shown.overpull) != shown.overpull) {
        m_strobe->setFacts(targetFacts(m_bench, m_overpull));
    }
    for (const HeardBlow& blow : heard.blows) {
        m_unison->showRecording(blow.recording);
    }
    m_bench.visit.hear(heard);
}

void TuneWorkspace::followKey(const LiveReading& reading) {
    const auto following = static_cast<Following>(m_following->currentIndex());
    const Key chosen = m_bench.selection.key();
    if (reading.key != chosen &&
        (reading.interval ? following == Following::AnyKey && reading.interval->high() != chosen
                          : reading.hasFigure() && following != Following::ThisKeyOnly)) {
        const QScopedValueRollback choosing(m_trackerIsChoosing, true);
        m_bench.selection.choose(reading.key);
    }
}

void TuneWorkspace::refresh() {
    const std::optional<Chart>& chart = m_bench.curves.chart();
    const bool listening = m_bench.devices.isListening(this);
    m_strobe->setKey(m_bench.selection.key());
    m_strobe->setFacts(targetFacts(m_bench, m_overpull));
    m_strobe->setHint(
        !chart && !m_bench.curves.isBusy() ? tr("There are no targets. Press Optimise in the Curve workspace.")
        : m_bench.devices.player().isPlaying() ? tr("The display is paused while the speaker plays.")
        : listening && keyToAskFor(m_bench.document.visit())
            ? tr("Play %1, the A above middle C.").arg(display::key(keys::A4))
        : listening ? tr("Play a key. The pattern moves right if the key is sharp, and left if it is flat. "
                         "Play two keys together to see their beat rate.")
                    : tr("Press Start tuning, or the space bar."));
    // The optimiser's intermediate curves must not be tuned to.
    const bool unsettled =
        m_bench.curves.isBusy() && m_bench.document.visit().needsCurve(m_bench.document.compass());
    m_orders->deaf = unsettled || m_bench.devices.player().isPlaying();
    if (unsettled) {
        m_strobe->clear();
        m_strobe->setFacts({{tr("Target"), tr("Being computed…")}});
    }
    m_listen->setText(listening ? tr("Stop tuning") : tr("Start tuning"));
    m_listen->setEnabled(chart || m_bench.curves.isBusy());
}

} // namespace railsback
