#include "tests/support/sounds.h"

#include "core/audio/sound_file.h"
#include "core/dsp/random.h"
#include "core/live/tracker.h"
#include "core/theory/typical_piano.h"
#include "tests/support/program.h"
#include "tests/support/suite.h"

#include <sndfile.h>

#include <mutex>
#include <utility>

namespace railsback::test {

const DemoPiano& demo(std::string_view name) {
    return *DemoPiano::named(name);
}

NoteRecipe singleString(Key key, std::string_view piano) {
    NoteRecipe recipe = demo(piano).recipe(key);
    recipe.unison = {UnisonString{}};
    recipe.phantoms.reset();
    recipe.alongside.clear();
    return recipe;
}

Measurements exactMeasurements(const DemoPiano& piano, const std::vector<Key>& keys) {
    Measurements all;
    for (const Key key : keys) {
        const StiffString string{piano.recipe(key).string.firstPartial, piano.inharmonicity(key)};
        Measurement measured{string.firstPartial, Cents{0.05}, string.inharmonicity, 0.002, {}, Decibels{60}};
        for (int n = 1; n <= highestPartial && typical::partialLevel(key.midi, n) > Decibels{-60}; ++n) {
            measured.partials.push_back(
                {n, string.partial(n), typical::partialLevel(key.midi, n), Cents{0.15}});
        }
        all[key] = measured;
    }
    return all;
}

std::vector<Note> notesIn(const Sound& sound, const NoteLimits& limits, const NoteOnsetLimits& onsets) {
    NoteSplitter splitter(sound.rate, Seconds{10}, onsets);
    std::vector<Blow> blows = splitter.feed(sound.samples);
    if (std::optional<Blow> last = splitter.finish()) {
        blows.push_back(std::move(*last));
    }
    std::vector<Note> notes;
    for (const Blow& blow : blows) {
        if (const auto note = hearNote(blow, {}, limits)) {
            notes.push_back(*note);
        }
    }
    return notes;
}

Sound load(const QString& path) {
    return SoundReader::open(path).value().read(Seconds{0}, Seconds{3600}).value();
}

void save(const QString& path, const Sound& sound) {
    write(path, encodeSound(sound.view(), SoundFormat::Wav24).value());
}

void save(const QString& path, const std::vector<Sound>& channels, int format) {
    SF_INFO info{.samplerate = static_cast<int>(channels[0].rate.value),
                 .channels = static_cast<int>(channels.size()),
                 .format = format};
    static std::mutex opening;
    std::unique_lock lock(opening);
    SNDFILE* file = sf_open(QFile::encodeName(path), SFM_WRITE, &info);
    lock.unlock();
    QVERIFY2(file != nullptr, sf_strerror(nullptr));
    std::vector<float> frames;
    for (std::size_t i = 0; i < channels[0].samples.size(); ++i) {
        for (const Sound& channel : channels) {
            frames.push_back(std::clamp(channel.samples[i], -1.0F, 1.0F));
        }
    }
    sf_write_float(file, frames.data(), std::ssize(frames));
    sf_close(file);
}

void saveWithFfmpeg(const QString& path, const Sound& sound) {
    save(path + ".wav", sound);
    QCOMPARE(runProgram("ffmpeg", {"-nostdin", "-y", "-i", path + ".wav", path}).status, 0);
    QFile::remove(path + ".wav");
}

Sound sine(Hertz frequency, Seconds length, float amplitude) {
    Sound sound;
    sound.samples.resize(static_cast<std::size_t>(length.value * sound.rate.value));
    const std::array modes{Mode{{0, turn * frequency.value}, {0, -amplitude}}};
    addModes(sound.samples, sound.rate, modes);
    return sound;
}

Sound noise(Seconds length, Decibels level, std::uint64_t seed) {
    // Drawing the numbers is slow, and most calls in a row have one seed. So the last seed's are kept.
    static std::mutex mutex;
    static std::uint64_t lastSeed = seed;
    static Random random(seed);
    static std::vector<double> drawn;
    const std::scoped_lock lock(mutex);
    if (std::exchange(lastSeed, seed) != seed) {
        random = Random(seed);
        drawn.clear();
    }
    Sound sound;
    sound.samples.resize(static_cast<std::size_t>(length.value * sound.rate.value));
    while (drawn.size() < sound.samples.size()) {
        drawn.push_back(random.normal());
    }
    std::ranges::transform(
        std::span(drawn).first(sound.samples.size()), sound.samples.begin(),
        [size = amplitudeOf(level)](double each) { return static_cast<float>(size * each); });
    return sound;
}

Sound damped(Sound sound, Seconds held) {
    const auto release = static_cast<std::size_t>(held.value * sound.rate.value);
    sound.samples.resize(
        std::min(sound.samples.size(), release + static_cast<std::size_t>(0.3 * sound.rate.value)));
    for (std::size_t i = release; i < sound.samples.size(); ++i) {
        sound.samples[i] *=
            static_cast<float>(std::exp(-static_cast<double>(i - release) / (0.035 * sound.rate.value)));
    }
    return sound;
}

Sound inTurn(const QStringList& files, Seconds each) {
    Seconds start{0.5};
    Sound scale = noise(each * static_cast<double>(files.size()) + Seconds{1}, Decibels{-75});
    for (const QString& file : files) {
        mixInto(scale, damped(load(file), each), start, 0.5F);
        start += each;
    }
    return scale;
}

Sound scaleOf(const QString& piano, const std::vector<Key>& played, Seconds each) {
    QStringList files;
    for (const Key key : played) {
        files << noteFileOf(piano, key.midi);
    }
    return inTurn(files, each);
}

void mixInto(Sound& sound, const Sound& other, Seconds start, float gain) {
    const auto first = static_cast<std::size_t>(start.value * sound.rate.value);
    sound.samples.resize(std::max(sound.samples.size(), first + other.samples.size()));
    const std::span<float> mix = std::span(sound.samples).subspan(first);
    std::ranges::transform(other.samples, mix, mix.begin(),
                           [gain](float added, float sample) { return sample + gain * added; });
}

Sound together(const Sound& low, const Sound& high, Seconds length) {
    Sound mix;
    mixInto(mix, low, {}, 0.5F);
    mixInto(mix, high, {}, 0.5F);
    mix.samples.resize(static_cast<std::size_t>(length.value * mix.rate.value));
    return mix;
}

std::optional<HeardInterval> lastIntervalIn(const Sound& sound, const Aims& aims) {
    return Tracker(sound.rate, aims).feed(sound.samples).back().interval;
}

} // namespace railsback::test
