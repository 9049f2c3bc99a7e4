#include "ui/record/record_workspace.h"

#include "core/measure/key_pitch.h"
#include "core/visit/filing.h"
#include "core/visit/music_visits.h"
#include "core/visit/pitches.h"
#include "core/visit/semitone.h"
#include "core/words/music_text.h"
#include "core/words/text.h"
#include "core/words/visit_text.h"
#include "ui/record/music_listener.h"
#include "ui/record/music_panel.h"
#include "ui/record/recording_panel.h"
#include "ui/record/waterfall.h"
#include "ui/style/display.h"
#include "ui/views/live_plots.h"
#include "ui/widgets/level_meter.h"
#include "ui/widgets/microphone_bar.h"
#include "ui/widgets/parts.h"

#include <QCheckBox>
#include <QStackedWidget>

namespace railsback {

namespace {
constexpr Decibels loudRoom{-45};
} // namespace

RecordWorkspace::RecordWorkspace(Bench& bench)
    : m_bench(bench), m_byHand(new QCheckBox(tr("Record only the selected key"))),
      m_key(parts::label({}, "figure")), m_verdict(parts::paragraph({}, "title")),
      m_detail(parts::paragraph({}, "muted")), m_refusal(parts::paragraph()), m_advice(parts::paragraph()),
      m_next(parts::paragraph()), m_room(parts::paragraph({}, "muted")), m_waterfall(new Waterfall),
      m_music(new MusicListener(bench, *m_waterfall)), m_musicPanel(new MusicPanel(bench)),
      m_musicKeys(parts::label({}, "figure")), m_musicState(parts::paragraph({}, "title")),
      m_musicDetail(parts::paragraph()), m_side(new QStackedWidget), m_stage(new QStackedWidget) {
    m_music->setParent(this);
    m_listenToMusic = parts::button(
        {}, [this] { m_music->isListening() ? m_bench.devices.stopListening() : listenToMusic(); });
    m_listenToMusic->setObjectName("listen-to-music");
    m_listenToMusic->setMinimumWidth(130);
    m_listen = parts::button(
        {}, [this] { m_bench.devices.isListening(this) ? m_bench.devices.stopListening() : start(); },
        "primary");
    parts::addShortcut(m_listen, Qt::Key_Space,
                       [this] { (m_music->isListening() ? m_listenToMusic : m_listen)->click(); });
    m_listen->setObjectName("record");
    m_listen->setMinimumWidth(140);
    m_byHand->setToolTip(tr("Use this if a key is named wrongly. Select one key on "
                            "the screen and play it; Railsback then recognises the other keys correctly."));
    auto* recordings = new RecordingPanel(bench);
    QWidget* verdict = parts::panel(parts::column({parts::row({m_key, {m_verdict, 1}}), m_detail, m_refusal,
                                                   parts::Stretch{}, m_advice, m_next, m_byHand}));
    m_side->addWidget(verdict);
    m_side->addWidget(parts::panel(
        parts::column({parts::row({m_musicKeys, {m_musicState, 1}}), m_musicDetail, parts::Stretch{}})));
    m_stage->addWidget(m_waterfall);
    m_stage->addWidget(m_musicPanel);
    QWidget* side = parts::holding(parts::column({{m_side, 3}, {recordings, 2}}));
    side->setFixedWidth(370);
    setLayout(parts::column(
        {parts::row({m_listen,
                     m_listenToMusic,
                     new LevelMeter(bench.devices),
                     {m_room, 1},
                     new MicrophoneBar(bench.devices)}),
         {parts::row({side,
                      {parts::column(
                           {{m_stage, 1},
                            {parts::row({{liveStretchPlot(bench), 3}, {liveInharmonicityPlot(bench), 2}}), 1}}),
                       1}}),
          1}}));

    connect(recordings, &RecordingPanel::retakeRequested, this, [this] {
        if (!m_bench.devices.isListening(this)) {
            start();
        }
        m_retake = m_bench.selection.key();
        refresh();
    });
    connect(&bench.selection, &KeySelection::keyChanged, this, [this] {
        m_retake.reset();
        refresh();
    });
    connect(&bench.document, &Document::aboutToBeReplaced, this, [this] {
        m_bench.devices.abandon(this);
        m_retake.reset();
        showInstructions();
    });
    connect(m_byHand, &QCheckBox::toggled, this, &RecordWorkspace::refresh);
    connect(&bench.devices, &SoundDevices::stateChanged, this, &RecordWorkspace::refresh);
    connect(&bench.curves, &CurveKeeper::surveyChanged, this, &RecordWorkspace::refresh);
    onEveryChange(this, bench, [this] {
        const std::optional<Chart>& chart = m_bench.curves.chart();
        const PitchAdvice advice = chart ? adviseOnPitch(*chart) : PitchAdvice{};
        m_advice->setText(advice.tooFewKeys || chart->tuningHasBegun ? QString() : VisitText::of(advice));
        m_advice->setVisible(!m_advice->text().isEmpty());
        showMusic();
    });
    connect(m_music, &MusicListener::measured, this, &RecordWorkspace::showMusic);
    connect(&bench.devices, &SoundDevices::stateChanged, this, &RecordWorkspace::showMusic);
    connect(&bench.devices.player(), &Player::playingChanged, this,
            [this](bool playing) { m_orders->paused = playing; });
    showInstructions();
}

void RecordWorkspace::start() {
    if (m_bench.store.isDemo()) {
        m_bench.store.startNew();
    }
    m_bench.visit.open();
    m_bench.notices.withdraw("curve");
    m_recentRecordings.clear();
    m_bench.devices.listen(this, [this, orders = m_orders, compass = m_bench.document.compass(),
                                  known = pitchesStanding(m_bench.document.visit())] {
        return std::make_unique<RecordingEar>(
            orders, compass, known,
            RecordingEar::Receivers{.waterfallRow = [this](const QByteArray& row) { m_waterfall->addRow(row); },
                                    .texture = [this](Texture texture) { noticeTexture(texture); },
                                    .room = [this](const RoomSound& room) { showRoom(room); },
                                    .recording = [this](const Recording& recording) { accept(recording); },
                                    .refusal = [this](Refusal refusal) { showRefusal(refusal); }});
    });
}

void RecordWorkspace::listenToMusic() {
    m_music->start();
}

bool RecordWorkspace::isListening() const {
    return m_bench.devices.isListening(this) || m_music->isListening();
}

void RecordWorkspace::noticeTexture(Texture texture) {
    if (texture == Texture::SingleNotes) {
        m_recentRecordings.clear();
        m_bench.notices.withdraw("music");
        return;
    }
    const auto changeToMusic = [this] {
        m_bench.devices.abandon(this);
        m_bench.document.editVisit(tr("Remove the poor recordings made during music"), [this](Visit& visit) {
            removeScrapsOfMusic(visit, std::exchange(m_recentRecordings, {}));
        });
        listenToMusic();
    };
    m_bench.notices.post("music", {.text = tr("That sounds like music, but Railsback is listening for single "
                                              "notes. It would measure few keys, and measure them wrongly."),
                                   .actionName = tr("Measure it as music"),
                                   .action = changeToMusic});
}

void RecordWorkspace::showMusic() {
    const std::optional<Chart>& chart = m_bench.curves.chart();
    const std::optional<MusicSummary> music =
        chart ? musicSummaryOf(m_bench.document.project(), *chart) : std::nullopt;
    const bool listening = m_music->isListening();
    const bool recording = m_bench.devices.isListening(this);
    const std::optional<MusicRefusal> refusal = m_music->refusal();
    m_side->setCurrentIndex(!recording && (listening || music || refusal) ? 1 : 0);
    m_stage->setCurrentIndex(music && !recording && !listening ? 1 : 0);
    m_musicKeys->setText(QString::number(music ? music->musicKeys : 0));
    const bool oneKey = music && music->musicKeys == 1;
    m_musicState->setText(
        listening ? (oneKey ? tr("key so far. Listening to music…") : tr("keys so far. Listening to music…"))
                  : (oneKey ? tr("key measured from music") : tr("keys measured from music")));
    QStringList lines;
    if (refusal) {
        lines << tr("No key could be measured from the music: %1.").arg(MusicText::of(*refusal));
    }
    if (music) {
        m_musicPanel->setSummary(*music);
        lines << (listening ? MusicText::pitchOf(*music) : tr("Notes heard: %1.").arg(music->blows))
              << MusicText::unheardIn(*music);
    } else if (!refusal) {
        lines << tr("Play anything, for a few minutes and over as much of the keyboard as you can. The pedal "
                    "does no harm.");
    }
    m_musicDetail->setText(lines.join("\n\n").trimmed());
}

std::optional<Key> RecordWorkspace::chosenKey() const {
    return m_byHand->isChecked() ? m_bench.selection.key() : m_retake;
}

void RecordWorkspace::accept(const Recording& recording) {
    if (!m_bench.visit.mayKeep()) {
        return;
    }
    const bool chosen = !recording.namedBySound;
    const bool retake = chosen && m_retake == recording.key;
    const Flaw flaw = recording.note.flaw;
    Project filed = m_bench.document.project();
    const Admission admission =
        fileNote(filed, recording, retake ? Retake::Yes : Retake::No, m_bench.visit.day());
    const QString key = display::key(admission.key);
    if (!admission.kept) {
        showRejected(recording, admission.key);
        return;
    }
    if (retake && flaw == Flaw::None) {
        m_retake.reset();
    }
    m_bench.document.edit(tr("Record %1").arg(key), [&](Project& project) { project = filed; });
    m_recentRecordings << recording.id;
    if (admission.showedTuning) {
        m_bench.notices.post("tuned", {tr("The pitch of %1 has changed, so Railsback assumes that tuning has "
                                          "begun. Keys played from now on are not saved as the pitch as found. "
                                          "If you have not turned a tuning pin, choose Edit, Undo.")
                                           .arg(key)});
    }
    if (!chosenKey()) {
        m_bench.selection.choose(admission.key);
    }
    showKept(recording, admission);
}

void RecordWorkspace::showRejected(const Recording& recording, Key heardAs) {
    const Flaw flaw = recording.note.flaw;
    const bool chosen = !recording.namedBySound;
    const QString why = flaw != Flaw::None ? Text::of(flaw)
                        : chosen           ? tr("that was not %1").arg(display::key(recording.key))
                                           : tr("this piano has no such key");
    QString advice =
        flaw == Flaw::None && !chosen
            ? tr("Check the concert pitch, and the lowest and highest key, in the piano's details.")
            : Text::remedyFor(flaw);
    if (flaw != Flaw::None && flaw != Flaw::TwoKeys && !chosen) {
        advice.prepend(tr("The earlier recording of this key is better.") + ' ');
    }
    showVerdict(flaw == Flaw::TwoKeys ? "?" : display::key(heardAs), tr("Not saved: %1").arg(why), advice,
                Tone::Warning);
}

void RecordWorkspace::showKept(const Recording& recording, const Admission& admission) {
    const QString key = display::key(admission.key);
    const QString renamed =
        admission.renamedOthers
            ? ' ' + tr("Earlier recordings were moved to other keys, now that the piano's pitch is clearer.")
            : QString();
    if (const Flaw flaw = recording.note.flaw; flaw != Flaw::None) {
        showVerdict(key, tr("Poor recording: %1").arg(Text::of(flaw)), Text::remedyFor(flaw) + renamed,
                    Tone::Warning);
        return;
    }
    const Measurement& measured = recording.note.measurement;
    const Cents offset = interval(equalTempered(admission.key, m_bench.document.settings().a4),
                                  pitchOf(admission.key, measured));
    const QString figures =
        tr("%1, %2 cents from equal temperament.\n%3 measured.")
            .arg(display::frequency(pitchOf(admission.key, measured)), display::offset(offset),
                 display::counted(std::ssize(measured.partials), tr("1 partial"), tr("%1 partials")));
    showVerdict(key, tr("Good recording"), figures + renamed, Tone::Plain);
}

void RecordWorkspace::showInstructions() {
    showVerdict({},
                keyToAskFor(m_bench.document.visit())
                    ? tr("Play %1 first, then the other keys").arg(display::key(keys::A4))
                    : tr("Play the keys one after another"),
                tr("Hold each key for a second and a half, with the pedal up. Any order will do, and every key "
                   "is saved at once."),
                Tone::Plain);
}

void RecordWorkspace::showVerdict(const QString& key, const QString& verdict, const QString& detail,
                                  Tone tone) {
    m_refusal->hide();
    m_key->setText(key);
    m_key->setVisible(!key.isEmpty());
    m_verdict->setText(verdict);
    parts::setRole(m_verdict, tone == Tone::Plain ? "title" : "poor");
    m_detail->setText(detail);
    refresh();
}

void RecordWorkspace::showRefusal(Refusal refusal) {
    m_refusal->setText(tr("Ignored: %1. %2").arg(Text::of(refusal), Text::remedyFor(refusal)));
    m_refusal->show();
}

void RecordWorkspace::showRoom(const RoomSound& room) {
    if (room.noSignal) {
        m_room->setText(tr("No signal: is the microphone muted?"));
    } else if (room.noise) {
        m_room->setText((*room.noise > loudRoom ? tr("Noisy room (%1 dB): move the microphone closer")
                                                : tr("Room noise: %1 dB"))
                            .arg(display::number(room.noise->value, 0)));
    } else {
        m_room->clear();
    }
}

void RecordWorkspace::refresh() {
    const std::optional<Key> chosen = chosenKey();
    m_orders->expected = chosen ? chosen->midi : 0;
    m_listen->setText(m_bench.devices.isListening(this) ? tr("Stop recording") : tr("Start recording"));
    if (!m_bench.devices.isListening(this)) {
        m_room->clear();
    }
    m_listenToMusic->setText(m_music->isListening() ? tr("Stop listening") : tr("Listen to music"));
    const std::optional<Key> suggested = m_bench.curves.survey().suggestedKey;
    m_next->setText(chosen      ? tr("Waiting for %1.").arg(display::key(*chosen))
                    : suggested ? tr("Play %1 next.").arg(display::key(*suggested))
                                : tr("Every key is recorded."));
}

} // namespace railsback
