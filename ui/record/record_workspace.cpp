#include "ui/record/record_workspace.h"

#include "core/formats/music_text.h"
#include "core/formats/text.h"
#include "core/formats/visit_text.h"
#include "core/jobs/recorder.h"
#include "core/performance/music_watch.h"
#include "core/visit/admission.h"
#include "core/visit/music_visits.h"
#include "core/visit/pitches.h"
#include "ui/record/music_listener.h"
#include "ui/record/music_panel.h"
#include "ui/record/take_panel.h"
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
/// About a quarter of a minute of music.
constexpr std::size_t chordsThatShowMusic = 60;
} // namespace

class RecordWorkspace::RecordingEar : public Ear {
public:
    RecordingEar(RecordWorkspace* workspace, std::shared_ptr<Orders> orders, Compass compass, Readings known)
        : m_workspace(workspace), m_orders(std::move(orders)), m_compass(compass), m_known(std::move(known)) {
        m_recorder.know(m_compass, m_known);
    }

    void hear(const InputBlock& block, const Job& job) override {
        if (const std::optional<QByteArray> row = m_rows.feed(block.sound)) {
            job.post([workspace = m_workspace, row] { workspace->m_waterfall->addRow(*row); });
        }
        if (m_orders->deaf) {
            finish(job);
            m_recorder = Recorder();
            m_recorder.know(m_compass, m_known);
            return;
        }
        if (!m_watch) {
            m_watch.emplace(block.sound.rate, chordsThatShowMusic);
        }
        if (const Texture texture = m_watch->feed(block.sound.samples); texture != Texture::Unknown) {
            job.post([workspace = m_workspace, texture] { workspace->noticeTexture(texture); });
        }
        const int expected = m_orders->expected;
        m_recorder.expect(expected != 0 ? std::optional(Key{expected}) : std::nullopt);
        deliver(m_recorder.feed(block), job);
        if (const Room room{m_recorder.hasNoSignal(), m_recorder.roomNoise()};
            std::exchange(m_room, room) != room) {
            job.post([workspace = m_workspace, room] { workspace->showRoom(room.first, room.second); });
        }
    }

    void finish(const Job& job) override { deliver(m_recorder.finish(), job); }

private:
    /// Whether there is no signal, and the level of the noise.
    using Room = std::pair<bool, std::optional<Decibels>>;

    void deliver(const std::vector<Take>& takes, const Job& job) {
        for (const Take& take : takes) {
            job.post([workspace = m_workspace, take] { workspace->accept(take); });
        }
        if (const std::optional<Refusal> refusal = m_recorder.takeRefusal()) {
            job.post([workspace = m_workspace, refusal] { workspace->showRefusal(*refusal); });
        }
    }

    RecordWorkspace* m_workspace;
    std::shared_ptr<Orders> m_orders;
    Compass m_compass;
    Readings m_known;
    Recorder m_recorder;
    WaterfallRows m_rows;
    std::optional<MusicWatch> m_watch;
    std::optional<Room> m_room;
};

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
    m_byHand->setToolTip(tr("For a piano more than half a semitone off: after one key chosen by hand, the rest "
                            "are named from it."));
    auto* takes = new TakePanel(bench);
    QWidget* verdict = parts::panel(parts::column({parts::row({m_key, {m_verdict, 1}}), m_detail, m_refusal,
                                                   parts::Stretch{}, m_advice, m_next, m_byHand}));
    m_side->addWidget(verdict);
    m_side->addWidget(parts::panel(
        parts::column({parts::row({m_musicKeys, {m_musicState, 1}}), m_musicDetail, parts::Stretch{}})));
    m_stage->addWidget(m_waterfall);
    m_stage->addWidget(m_musicPanel);
    QWidget* side = parts::holding(parts::column({{m_side, 3}, {takes, 2}}));
    side->setFixedWidth(340);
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

    connect(takes, &TakePanel::retakeRequested, this, [this] {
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
        showVerdict({}, {}, {}, true);
    });
    connect(m_byHand, &QCheckBox::toggled, this, &RecordWorkspace::refresh);
    connect(&bench.devices, &SoundDevices::stateChanged, this, &RecordWorkspace::refresh);
    connect(&bench.curves, &CurveKeeper::surveyChanged, this, &RecordWorkspace::refresh);
    onEveryChange(this, bench, [this] {
        const std::optional<Chart>& chart = m_bench.curves.chart();
        const PitchAdvice advice = chart ? adviseOnPitch(*chart) : PitchAdvice{};
        m_advice->setText(advice.tooFewKeys || chart->pinsTurned ? QString() : VisitText::of(advice));
        m_advice->setVisible(!m_advice->text().isEmpty());
        showMusic();
    });
    connect(m_music, &MusicListener::measured, this, &RecordWorkspace::showMusic);
    connect(&bench.devices, &SoundDevices::stateChanged, this, &RecordWorkspace::showMusic);
    connect(&bench.devices.player(), &Player::playingChanged, this,
            [this](bool playing) { m_orders->deaf = playing; });
    showVerdict({}, {}, {}, true);
}

void RecordWorkspace::start() {
    if (m_bench.store.isDemo()) {
        m_bench.store.startNew();
    }
    m_bench.visit.open();
    m_bench.notices.withdraw("curve");
    m_recentTakes.clear();
    m_bench.devices.listen(this, [this, orders = m_orders, compass = m_bench.document.compass(),
                                  known = pitchesStanding(m_bench.document.session())] {
        return std::make_unique<RecordingEar>(this, orders, compass, known);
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
        m_recentTakes.clear();
        m_bench.notices.withdraw("music");
        return;
    }
    const auto changeToMusic = [this] {
        m_bench.devices.abandon(this);
        Session session = m_bench.document.session();
        removeScrapsOfMusic(session, std::exchange(m_recentTakes, {}));
        if (session.takes.size() != m_bench.document.session().takes.size()) {
            m_bench.document.edit(tr("Remove the scraps of music"),
                                  [&](Project& project) { project.session() = session; });
        }
        listenToMusic();
    };
    m_bench.notices.post(
        "music", {tr("That sounds like music. Taken for single notes, it gives few keys and wrong figures."),
                  false, tr("Measure it as music"), changeToMusic});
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
    m_musicState->setText(listening ? tr("keys so far. Listening to music…") : tr("keys measured from music"));
    QStringList lines;
    if (refusal) {
        lines << tr("The music gives no key: %1.").arg(MusicText::of(*refusal));
    }
    if (music) {
        m_musicPanel->setSummary(*music);
        lines << (listening ? MusicText::pitchOf(*music) : tr("Blows heard: %1.").arg(music->blows))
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

void RecordWorkspace::accept(const Take& take) {
    if (!m_bench.visit.isOpen()) {
        return;
    }
    const bool chosen = !take.namedBySound;
    const bool retake = chosen && m_retake == take.key;
    const Flaw flaw = take.note.flaw;
    Session session = m_bench.document.session();
    const Admission admission = admitTake(session, m_bench.document.compass(), take, retake);
    const QString key = display::key(admission.key);
    if (!admission.kept) {
        const QString why = flaw != Flaw::None ? Text::of(flaw)
                            : chosen           ? tr("that was not %1").arg(display::key(take.key))
                                               : tr("not on this keyboard");
        const bool hasBetter = flaw != Flaw::None && flaw != Flaw::TwoKeys && !chosen;
        showVerdict(flaw == Flaw::TwoKeys ? "?" : key, tr("Not kept: %1").arg(why),
                    (hasBetter ? tr("The earlier take is better. ") : QString()) +
                        (flaw == Flaw::None && !chosen
                             ? tr("Check the concert pitch and the keys in the piano's details.")
                             : Text::remedyFor(flaw)),
                    false);
        return;
    }
    if (retake && flaw == Flaw::None) {
        m_retake.reset();
    }
    m_bench.document.edit(tr("Record %1").arg(key), [&](Project& project) { project.session() = session; });
    m_recentTakes << take.id;
    if (admission.showedTuning) {
        m_bench.notices.post(
            "tuned", {tr("%1 shows that the piano has been tuned, so keys that are played from now on no "
                         "longer count as found. If no pin was turned, choose Undo.")
                          .arg(key)});
    }
    if (!chosenKey()) {
        m_bench.selection.choose(admission.key);
    }
    const Hertz pitch = take.note.measurement.firstPartial;
    const QString figures =
        tr("%1, %2 cents; %3 partials.")
            .arg(display::frequency(pitch),
                 display::offset(interval(equalTempered(admission.key, m_bench.document.settings().a4), pitch)))
            .arg(take.note.measurement.partials.size());
    showVerdict(key, flaw == Flaw::None ? tr("Good take") : tr("Poor take: %1").arg(Text::of(flaw)),
                (flaw == Flaw::None ? figures : Text::remedyFor(flaw)) +
                    (admission.renamedOthers
                         ? tr(" Earlier takes were given other keys, now that the piano's pitch is clearer.")
                         : QString()),
                flaw == Flaw::None);
}

void RecordWorkspace::showVerdict(const QString& key, const QString& verdict, const QString& detail,
                                  bool good) {
    m_refusal->hide();
    m_key->setText(key);
    m_key->setVisible(!key.isEmpty());
    m_verdict->setText(verdict.isEmpty() ? tr("Play the keys one after another") : verdict);
    parts::setRole(m_verdict, good ? "title" : "poor");
    m_detail->setText(verdict.isEmpty() ? tr("Hold each for a second and a half, with the pedal up. Any order "
                                             "will do, and every key is saved as it comes.")
                                        : detail);
    refresh();
}

void RecordWorkspace::showRefusal(Refusal refusal) {
    m_refusal->setText(tr("Passed over: %1. %2").arg(Text::of(refusal), Text::remedyFor(refusal)));
    m_refusal->show();
}

void RecordWorkspace::showRoom(bool noSignal, std::optional<Decibels> noise) {
    m_room->setText(
        noSignal ? tr("No signal: is the microphone muted?")
        : !noise ? QString()
                 : (*noise > loudRoom ? tr("Room %1 dB: loud, move the microphone closer") : tr("Room %1 dB"))
                       .arg(display::number(noise->value, 0)));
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
