#pragma once

#include "core/from_music/music_meter.h"
#include "ui/services/bench.h"

namespace railsback {

class Waterfall;

/// Measures the piano from music at the microphone, and updates the visit's recordings as more is heard.
class MusicListener : public QObject {
    Q_OBJECT

public:
    MusicListener(Bench& bench, Waterfall& waterfall);

    void start();
    [[nodiscard]] bool isListening() const { return m_bench.devices.isListening(this); }
    /// Why this listening has given no key so far; empty while it is too early to say.
    [[nodiscard]] std::optional<MusicRefusal> refusal() const { return m_refusal; }

signals:
    void measured();

private:
    class MusicEar;

    /// One listening, from its start to its stop.
    struct Run {
        int number = 0;
        QUuid visit;
        /// Only the worker touches it.
        MusicMeter meter;
        std::size_t chords = 0;
        std::size_t chordsMeasured = 0;
        bool measuring = false;
        /// Its recordings in the visit, which its next result replaces.
        QList<QUuid> recordings;
    };

    void hear(const std::shared_ptr<Run>& run, const std::vector<Chord>& chords);
    void measure(const std::shared_ptr<Run>& run);
    void stopIfUndone();
    void keep(Run& run, const HeardMusic& music);

    Bench& m_bench;
    Waterfall& m_waterfall;
    int m_runs = 0;
    std::weak_ptr<Run> m_run;
    std::optional<MusicRefusal> m_refusal;
    Worker m_worker;
};

} // namespace railsback
