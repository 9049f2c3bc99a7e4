#include "ui/record/music_listener.h"

#include "core/from_music/chord_finder.h"
#include "core/import/music_scan.h"
#include "core/visit/filing.h"
#include "core/words/music_text.h"
#include "ui/record/waterfall.h"

namespace railsback {

namespace {
/// The music is measured again once it has grown by this many chords and by this share, so that measuring
/// keeps up with a long piece.
constexpr std::size_t fewestNewChords = 10;
constexpr double leastShareOfNewChords = 0.03;
/// If this many chords have given no key, the user is told why.
constexpr std::size_t chordsBeforeARefusal = 80;
} // namespace

class MusicListener::MusicEar : public Ear {
public:
    MusicEar(MusicListener* listener, std::shared_ptr<Run> run) : m_listener(listener), m_run(std::move(run)) {}

    void hear(const InputBlock& block, const Job& job) override {
        if (const std::optional<QByteArray> row = m_rows.feed(block.sound)) {
            job.post([listener = m_listener, row] { listener->m_waterfall.addRow(*row); });
        }
        if (!m_finder) {
            m_finder.emplace(block.sound.rate);
        }
        if (std::vector<Chord> chords = m_finder->feed(block.sound.samples); !chords.empty()) {
            job.post([listener = m_listener, run = m_run, chords = std::move(chords)] {
                listener->hear(run, chords);
            });
        }
    }

    void finish(const Job& job) override {
        job.post([listener = m_listener, run = m_run] { listener->measure(run); });
    }

private:
    MusicListener* m_listener;
    std::shared_ptr<Run> m_run;
    WaterfallRows m_rows;
    std::optional<ChordFinder> m_finder;
};

MusicListener::MusicListener(Bench& bench, Waterfall& waterfall) : m_bench(bench), m_waterfall(waterfall) {
    connect(&bench.document, &Document::aboutToBeReplaced, this, [this] {
        m_bench.devices.abandon(this);
        m_worker.cancel();
        m_refusal.reset();
    });
    connect(&bench.document, &Document::changed, this, &MusicListener::stopIfUndone);
}

/// After an undo the listening stops, or its next result would bring back the recordings that were just
/// removed.
void MusicListener::stopIfUndone() {
    const std::shared_ptr<Run> run = m_run.lock();
    if (run && !run->recordings.isEmpty() &&
        std::ranges::none_of(m_bench.document.visit().recordings, [&](const Recording& recording) {
            return run->recordings.contains(recording.id);
        })) {
        m_bench.devices.abandon(this);
        m_worker.cancel();
    }
}

void MusicListener::start() {
    if (m_bench.store.isDemo()) {
        m_bench.store.startNew();
    }
    m_bench.visit.open();
    m_bench.notices.withdraw("curve");
    m_bench.notices.withdraw("music");
    m_bench.devices.player().stop();
    m_refusal.reset();
    const auto run = std::make_shared<Run>(Run{.number = ++m_runs,
                                               .visit = m_bench.document.visit().id,
                                               .meter = MusicMeter(musicHintsFor(m_bench.document.project()))});
    m_run = run;
    m_bench.devices.listen(this, [this, run] { return std::make_unique<MusicEar>(this, run); });
}

void MusicListener::hear(const std::shared_ptr<Run>& run, const std::vector<Chord>& chords) {
    // What the program plays itself is not the piano.
    if (m_bench.devices.player().isPlaying()) {
        return;
    }
    m_worker.enqueue(
        [run, chords](const Job& job) { run->meter.add(chords, [&](double) { return !job.isCancelled(); }); });
    run->chords += chords.size();
    const std::size_t fresh = run->chords - run->chordsMeasured;
    if (!run->measuring && fresh >= fewestNewChords &&
        static_cast<double>(fresh) >= leastShareOfNewChords * static_cast<double>(run->chords)) {
        measure(run);
    }
}

void MusicListener::measure(const std::shared_ptr<Run>& run) {
    if (std::exchange(run->chordsMeasured, run->chords) == run->chords) {
        return;
    }
    run->measuring = true;
    m_worker.enqueue([this, run](const Job& job) {
        job.post([this, run, music = run->meter.measure([&](double) { return !job.isCancelled(); })] {
            run->measuring = false;
            keep(*run, music);
        });
    });
}

void MusicListener::keep(Run& run, const HeardMusic& music) {
    m_refusal =
        music.keys.empty() && run.chords >= chordsBeforeARefusal ? std::optional(music.refusal) : std::nullopt;
    // The user may have gone to another visit, or begun to tune, since the music stopped.
    const Visit& visit = m_bench.document.visit();
    if (visit.id == run.visit && (run.recordings.isEmpty() ? !music.keys.empty() : !visit.tuningHasBegun()) &&
        m_bench.visit.mayKeep()) {
        const QList<Recording> recordings = recordingsOf(music);
        const QList<QUuid> replaced = std::exchange(run.recordings, idsOf(recordings));
        constexpr int runsToldApart = 128;
        bool beganAVisit = false;
        m_bench.document.edit(
            tr("Listen to music"),
            [&](Project& project) {
                beganAVisit = fileRecordings(project, recordings, m_bench.visit.day(), replaced);
            },
            gestureOf(Gesture::Music, Key{run.number % runsToldApart}));
        run.visit = m_bench.document.visit().id;
        if (beganAVisit) {
            m_bench.notices.post("music", {MusicText::beganAVisit()});
        }
    }
    emit measured();
}

} // namespace railsback
