#include "ui/tune/tune_workspace.h"

#include "core/synthesis/reference_tone.h"
#include "ui/style/display.h"
#include "ui/tune/devices_dialog.h"
#include "ui/tune/pitch_raise_panel.h"
#include "ui/tune/result_panel.h"
#include "ui/tune/strobe.h"
#include "ui/tune/unison_panel.h"
#include "ui/widgets/level_meter.h"
#include "ui/widgets/parts.h"

#include <QScopedValueRollback>

namespace railsback {

namespace {
constexpr Seconds toneTime{30};
}

TuneWorkspace::TuneWorkspace(Bench& bench)
    : m_bench(bench), m_strobe(new Strobe), m_unison(new UnisonPanel(bench)) {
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
    m_update = parts::button(tr("Update the targets"), [this] { m_bench.curves.optimiseAgain(); });
    m_update->setToolTip(
        tr("Keys have been measured since this pass began. The targets stay as they are until you ask."));
    QWidget* tabs = parts::tabs(tr("Beside the strobe"), {{tr("Result"), new ResultPanel(bench)},
                                                          {tr("Unison"), m_unison},
                                                          {tr("Pitch raise"), new PitchRaisePanel(bench)}});
    setLayout(parts::column({parts::row({m_listen, new LevelMeter(bench.devices), parts::labelled(m_following),
                                         m_tone, parts::Stretch{}, m_update,
                                         parts::button(tr("Devices and calibration…"),
                                                       [this] { editDevices(m_bench.devices, this); })}),
                             {parts::row({{m_strobe, 6}, {tabs, 5}}), 1}}));

    connect(&bench.curves, &CurveKeeper::chartChanged, this, &TuneWorkspace::sendAims);
    connect(&bench.curves, &CurveKeeper::chartChanged, this, [this] {
        // The tone would be that of a target which no longer holds.
        if (m_tonePlays) {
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
        keepReading();
        m_strobe->clear();
        sendAims();
        sendFollowing();
        refresh();
    });
    connect(&bench.devices.player(), &Player::playingChanged, this, [this](bool playing) {
        m_tonePlays &= playing;
        m_strobe->clear();
        refresh();
    });
    connect(&bench.document, &Document::aboutToBeReplaced, this, [this] {
        m_steady.reset();
        m_heard.clear();
        m_bench.devices.abandon(this);
    });
    refresh();
}

void TuneWorkspace::start() {
    const TuningEar::Listeners listeners{
        [this](const std::vector<LiveReading>& readings) { showReadings(readings); },
        [this](const Take& take) { keepTake(take); }};
    m_bench.devices.listen(
        this, [orders = m_orders, listeners] { return std::make_unique<TuningEar>(orders, listeners); });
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
        m_bench.devices.player().play(
            [target = chart->rows[key].aim(), strings = m_bench.curves.scale().keys[key]] {
                return referenceTone(target, &strings, toneTime);
            });
    }
}

void TuneWorkspace::sendAims() {
    if (m_bench.curves.isSettled() && m_bench.devices.isListening(this)) {
        Aims aims =
            aimsOf(m_bench.curves.scale(), *m_bench.curves.chart(), m_bench.document.session().readings);
        const std::scoped_lock lock(m_orders->mutex);
        m_orders->aims = std::move(aims);
    } else if (!m_bench.curves.chart() && m_bench.devices.isListening(this)) {
        m_bench.devices.stopListening();
    }
}

void TuneWorkspace::sendFollowing() {
    const std::scoped_lock lock(m_orders->mutex);
    m_orders->following = {static_cast<Following>(m_following->currentIndex()), m_bench.selection.key()};
}

void TuneWorkspace::showReadings(const std::vector<LiveReading>& readings) {
    if (!m_bench.devices.isListening(this) || m_orders->deaf) {
        return;
    }
    for (const LiveReading& reading : readings) {
        // A top note has no live stage: its one held value is the reading.
        const bool sounding = reading.state == LiveReading::State::Live;
        if (reading.interval) {
            // What was read before the second key showed was of neither.
            m_steady.reset();
            m_heard.clear();
        }
        if (m_steady && (!reading.hasFigure() || reading.key != m_steady->key)) {
            keepReading();
        }
        if (!reading.hasFigure() && !reading.interval) {
            continue;
        }
        const auto following = static_cast<Following>(m_following->currentIndex());
        if (reading.key != m_bench.selection.key() &&
            (reading.interval ? following == Following::Automatic : following != Following::Locked)) {
            const QScopedValueRollback choosing(m_trackerIsChoosing, true);
            m_bench.selection.choose(reading.key);
        }
        if (reading.steady && (sounding || reading.bands.empty())) {
            m_steady = reading;
        }
        if (reading.hasFigure() && (m_heard.isEmpty() || m_heard.front().key != reading.key)) {
            m_heard = QList{reading} + m_heard.mid(0, 2);
        }
    }
    m_strobe->addReadings(readings);
}

void TuneWorkspace::keepReading() {
    if (const std::optional<LiveReading> last = std::exchange(m_steady, std::nullopt)) {
        m_bench.document.edit(
            tr("Tune %1").arg(display::key(last->key)),
            [&](Project& project) {
                project.session().readings[last->key] = last->firstPartial;
                project.session().targetsHeld = true;
            },
            gestureOf(Gesture::Reading, last->key));
    }
}

void TuneWorkspace::keepTake(Take take) {
    const Hertz pitch = take.note.measurement.firstPartial;
    const auto heard = std::ranges::find_if(m_heard, [&](const LiveReading& reading) {
        return abs(interval(reading.firstPartial, pitch)) < Cents{45};
    });
    if (heard == m_heard.end() || !take.note.isUsable()) {
        return;
    }
    take.key = heard->key;
    m_unison->showTake(take);
    // During a pitch raise the keys ahead have already sagged, and would change the overpull.
    const Take* known = m_bench.document.session().bestTake(take.key);
    if (take.note.flaw == Flaw::None && (known == nullptr || known->note.measurement.earlier) &&
        !m_bench.document.settings().overpull) {
        m_bench.document.edit(tr("Measure %1").arg(display::key(take.key)), [&](Project& project) {
            project.session().takes << take;
            project.session().targetsHeld = true;
            project.session().outdateTunings();
        });
    }
}

void TuneWorkspace::refresh() {
    const std::optional<Chart>& chart = m_bench.curves.chart();
    const Key key = m_bench.selection.key();
    const bool listening = m_bench.devices.isListening(this);
    QString caption;
    if (chart && chart->rows.compass().contains(key)) {
        const ChartRow& row = chart->rows[key];
        caption = tr("Target %1 cents, partial %2 at %3")
                      .arg(display::offset(row.targetOffset))
                      .arg(row.partial)
                      .arg(display::frequency(row.partialTarget * (row.aim() / row.target)));
        caption += '\n' + (row.overpull ? (row.overpullCapped ? tr("With %1 cents of overpull, capped")
                                                              : tr("With %1 cents of overpull"))
                                              .arg(display::offset(*row.overpull))
                           : row.measured ? QString()
                                          : tr("Not recorded: it is measured as you tune it"));
    }
    m_strobe->setKey(key, caption);
    m_strobe->setHint(
        !chart ? tr("There are no targets yet. Record a key in each octave first, or import recordings.")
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
        m_strobe->setKey(key, tr("Computing the targets…"));
    }
    m_listen->setText(listening ? tr("Stop tuning") : tr("Start tuning"));
    m_listen->setEnabled(chart.has_value());
    m_tone->setText(m_tonePlays ? tr("Stop the tone") : tr("Reference tone"));
    m_tone->setEnabled(m_bench.curves.isSettled());
    m_update->setVisible(m_bench.document.session().targetsHeld &&
                         m_bench.document.session().tuning().outdated);
}

} // namespace railsback
