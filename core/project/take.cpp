#include "core/project/take.h"

#include "core/performance/pooling.h"

#include <QCoreApplication>

#include <mutex>

namespace railsback {

struct TakeSound::Place {
    std::mutex mutex;
    Source source;
};

TakeSound::TakeSound(Source source) : m_place(std::make_shared<Place>()) {
    m_place->source = std::move(source);
}

TakeSound::TakeSound(Sound sound)
    : TakeSound([held = std::make_shared<const Sound>(std::move(sound))] { return *held; }) {}

Result<Sound> TakeSound::load() const {
    if (!m_place) {
        return failure(QCoreApplication::translate(
            "Take", "this piano has measurements, but no sound was kept with them"));
    }
    std::unique_lock lock(m_place->mutex);
    const Source source = m_place->source;
    lock.unlock();
    return source();
}

void TakeSound::moveTo(Source source) const {
    const std::scoped_lock lock(m_place->mutex);
    m_place->source = std::move(source);
}

Result<Strike> Take::strike() const {
    return sound.load().map([this](Sound loaded) {
        return Strike{std::move(loaded), lead, start, note.flaw == Flaw::Interrupted};
    });
}

const Take* bestAmong(const QList<Take>& takes, Key key, std::initializer_list<Take::When> times) {
    // Smaller than the step from a flawed take to a flawless one.
    constexpr double sameQuality = 0.05;
    const Take* best = nullptr;
    const Take* fromMusic = nullptr;
    double highest = 0;
    for (const Take& take : takes) {
        if (take.key != key || std::ranges::count(times, take.when()) == 0) {
            continue;
        }
        if (take.isFromMusic()) {
            fromMusic = &take;
            continue;
        }
        const double quality = take.note.quality();
        if (quality >= highest - (take.note.flaw == Flaw::None ? sameQuality : 0)) {
            best = &take;
        }
        highest = std::max(highest, quality);
    }
    return fromMusic == nullptr || (best != nullptr && best->note.isUsable()) ? best : fromMusic;
}

Measurement measurementOf(const Take& take, const QList<Take>& takes) {
    std::optional<Measurement> sum;
    for (const Take& other : take.isFromMusic() ? std::span(takes) : std::span<const Take>()) {
        if (other.isFromMusic() && other.key == take.key && other.when() == take.when()) {
            sum = sum ? pooled(*sum, other.note.measurement) : other.note.measurement;
        }
    }
    return sum.value_or(take.note.measurement);
}

} // namespace railsback
