#include "core/visit/recording.h"

#include "core/from_music/pooling.h"

#include <QCoreApplication>

#include <mutex>

namespace railsback {

struct RecordingSound::Place {
    std::mutex mutex;
    Source source;
};

RecordingSound::RecordingSound(Source source) : m_place(std::make_shared<Place>()) {
    m_place->source = std::move(source);
}

RecordingSound::RecordingSound(Sound sound)
    : RecordingSound([held = std::make_shared<const Sound>(std::move(sound))] { return *held; }) {}

Result<Sound> RecordingSound::load() const {
    if (!m_place) {
        return failure(QCoreApplication::translate(
            "Visit", "this piano has measurements, but no sound was kept with them"));
    }
    std::unique_lock lock(m_place->mutex);
    const Source source = m_place->source;
    lock.unlock();
    return source();
}

void RecordingSound::moveTo(Source source) const {
    const std::scoped_lock lock(m_place->mutex);
    m_place->source = std::move(source);
}

QString withoutFolders(const QString& path) {
    return path.mid(std::max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
}

Result<Blow> Recording::blow() const {
    return sound.load().map([this](Sound loaded) {
        return Blow{std::move(loaded), lead, start, note.flaw == Flaw::Interrupted};
    });
}

const Recording* bestAmong(const QList<Recording>& recordings, Key key,
                           const std::function<bool(const Recording&)>& counts) {
    // Smaller than the step from a flawed recording to a flawless one.
    constexpr double sameQuality = 0.05;
    const Recording* best = nullptr;
    const Recording* fromMusic = nullptr;
    double highest = 0;
    for (const Recording& recording : recordings) {
        if (recording.key != key || !counts(recording)) {
            continue;
        }
        if (recording.isFromMusic()) {
            fromMusic = &recording;
            continue;
        }
        const double quality = recording.note.quality();
        if (quality >= highest - (recording.note.flaw == Flaw::None ? sameQuality : 0)) {
            best = &recording;
        }
        highest = std::max(highest, quality);
    }
    return fromMusic == nullptr || (best != nullptr && best->note.isUsable()) ? best : fromMusic;
}

QList<QUuid> idsOf(const QList<Recording>& recordings) {
    QList<QUuid> ids;
    std::ranges::transform(recordings, std::back_inserter(ids), &Recording::id);
    return ids;
}

Measurement measurementOf(const Recording& recording, const QList<Recording>& recordings) {
    std::optional<Measurement> sum;
    for (const Recording& other :
         recording.isFromMusic() ? std::span(recordings) : std::span<const Recording>()) {
        if (other.isFromMusic() && other.key == recording.key && other.isEarlier() == recording.isEarlier()) {
            sum = sum ? pooled(*sum, other.note.measurement) : other.note.measurement;
        }
    }
    Measurement measurement = sum.value_or(recording.note.measurement);
    measurement.clipped = recording.note.flaw == Flaw::Clipped;
    return measurement;
}

} // namespace railsback
