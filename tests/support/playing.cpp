#include "tests/support/playing.h"

#include "core/base/statistics.h"
#include "core/dsp/resample.h"
#include "core/live/reading_keeper.h"
#include "tests/support/rooms.h"
#include "tests/support/sounds.h"

namespace railsback::test {

Sound fromTheBlow(Sound note) {
    const float peak = std::abs(std::ranges::max(note.samples, {}, [](float each) { return std::abs(each); }));
    const auto blow =
        std::ranges::find_if(note.samples, [&](float each) { return std::abs(each) > peak / 10; });
    note.samples.erase(note.samples.begin(), blow - std::min<std::ptrdiff_t>(100, blow - note.samples.begin()));
    return amplified(std::move(note), 0.3F / peak);
}

Sound bent(const Sound& note, Cents by) {
    return resampled(note.view(), note.rate, by);
}

Sound pulled(const Sound& note, Cents by, Seconds start, Seconds time) {
    Sound moved{{}, note.rate};
    const double finalRatio = frequencyRatio(by);
    for (double place = 0; place + 1 < static_cast<double>(note.samples.size());) {
        const auto index = static_cast<std::size_t>(place);
        moved.samples.push_back(std::lerp(note.samples[index], note.samples[index + 1],
                                          static_cast<float>(place - std::floor(place))));
        const double done = ramp(place / note.rate.value, start.value, (start + time).value);
        place += done == 0 ? 1 : done == 1 ? finalRatio : frequencyRatio(by * done);
    }
    return moved;
}

Sound stringAt(Key key, Cents offset, std::uint64_t seed) {
    return fromTheBlow(
        synthesise({.string = {transposed(equalTempered(key), offset), demo().inharmonicity(key)},
                    .length = Seconds{3},
                    .seed = seed}));
}

Performance& Performance::strike(const Sound& note, Seconds gap, float gain, bool held) {
    constexpr Seconds keyReturn{0.06};
    mixInto(m_notes, held ? note : damped(note, gap - keyReturn), m_end, gain);
    m_end += gap;
    return *this;
}

Sound Performance::sound() const {
    Sound room = noise(m_end, Decibels{-70});
    const std::size_t length = room.samples.size();
    mixInto(room, m_notes);
    room.samples.resize(length);
    return room;
}

std::vector<LiveReading> Performance::readings(const Aims& aims, const ReadingOptions& options) const {
    Tracker tracker(m_notes.rate, aims);
    tracker.setOptions(options);
    return tracker.feed(sound().samples);
}

const LiveReading& readingAt(const std::vector<LiveReading>& readings, Seconds time) {
    return readings.at(std::lround(time / liveHop) - 1);
}

Readings keptFrom(const std::vector<LiveReading>& readings) {
    ReadingKeeper keeper;
    Readings kept;
    const auto store = [&](const std::optional<KeptReading>& each) {
        if (each) {
            kept[each->key] = each->firstPartial;
        }
    };
    for (const LiveReading& reading : readings) {
        store(keeper.add(reading));
    }
    store(keeper.finish());
    return kept;
}

} // namespace railsback::test
