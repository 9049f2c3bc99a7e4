#include "tests/support/music.h"

#include "core/base/parallel.h"
#include "core/dsp/random.h"
#include "core/dsp/resample.h"
#include "tests/support/pianos.h"
#include "tests/support/program.h"
#include "tests/support/sounds.h"

#include <QFile>

namespace railsback::test {

namespace {

constexpr Seconds beatTime{0.45};
constexpr int beatsInABar = 4;
constexpr Seconds longestHeld{2.4};

Sound readyToPlay(const Sound& note, Cents shift = {}) {
    const float peak = std::ranges::max(note.samples);
    const auto blow =
        std::ranges::find_if(note.samples, [&](float sample) { return std::abs(sample) > peak / 10; });
    const Seconds start{static_cast<double>(blow - note.samples.begin()) / note.rate.value};
    return resampled(note.view().part(start - Seconds{0.002}, longestHeld), musicRate, shift);
}

Key degreeOf(int tonic, int degree) {
    constexpr std::array major{0, 2, 4, 5, 7, 9, 11};
    return Key{tonic + 12 * (degree / 7) + major.at(degree % 7)};
}

} // namespace

Score improvisation(Seconds length, Pedal pedal, std::uint64_t seed) {
    Random random(seed);
    Score score;
    int tonic = 0;
    int tune = 42;
    for (Seconds bar; bar + beatTime * beatsInABar < length; bar += beatTime * beatsInABar) {
        const auto play = [&](Key key, double beat, double beats, double force) {
            const Seconds start = bar + beatTime * beat + Seconds{random.uniform(0, 0.02)};
            score.push_back({key, start,
                             pedal == Pedal::Down ? bar + beatTime * beatsInABar : start + beatTime * beats,
                             force * random.uniform(0.7, 1)});
        };
        tonic = random.uniform() < 0.3 ? (tonic + 5) % 6 : tonic;
        const int root = random.below(7);
        play(degreeOf(tonic, 21 + root), 0, 1, 0.9);
        play(degreeOf(tonic, 21 + (root + 4) % 7), 2, 1, 0.9);
        for (const int beat : {1, 3}) {
            for (const int third : {0, 2, 4}) {
                play(degreeOf(tonic, 29 + (root + third + 6) % 7), beat, 0.8, 0.6);
            }
        }
        for (int half = 0; half < 2 * beatsInABar; ++half) {
            tune = std::clamp(tune + random.below(7) - 3, 36, 47);
            play(degreeOf(tonic, tune), half / 2.0, 0.6, 1);
        }
    }
    return score;
}

Score slowArpeggios(Seconds length, Key tonic) {
    constexpr std::array roots{0, 5, 3, 4, 1, 2};
    constexpr int notesInABar = 9;
    constexpr Seconds barTime = beatTime * notesInABar;
    Score score;
    for (int bar = 0; barTime * (bar + 1) < length; ++bar) {
        const int root = roots.at(bar % roots.size());
        const Seconds start = barTime * bar;
        for (const int degree : {root, root + 7}) {
            score.push_back({degreeOf(tonic.midi, degree), start, start + barTime, 0.9});
        }
        for (int note = 0; note < notesInABar; ++note) {
            score.push_back({degreeOf(tonic.midi, 14 + (root + 2 * (note % 3)) % 7), start + beatTime * note,
                             start + barTime, 0.7});
        }
    }
    return score;
}

Score scoreIn(const QString& path) {
    Score score;
    for (const QByteArray& line : contentsOf(path).split('\n')) {
        if (const QList<QByteArray> fields = line.split('\t'); fields.size() == 4 && !line.startsWith('#')) {
            score.push_back({Key{fields[2].toInt()}, Seconds{fields[0].toDouble()},
                             Seconds{fields[1].toDouble()}, fields[3].toDouble() / 127});
        }
    }
    return score;
}

std::map<Key, int> blowsOf(const Score& score) {
    std::map<Key, int> blows;
    for (const ScoreNote& note : score) {
        ++blows[note.key];
    }
    return blows;
}

Strings keysOf(const QString& piano, const std::function<Cents(Key)>& detuning) {
    return keysIn(folderOf(piano), detuning);
}

Strings keysIn(const QString& folder, const std::function<Cents(Key)>& detuning) {
    return [folder, detuning](Key key) {
        const QString path = QString("%1/%2.flac").arg(folder).arg(key.midi, 3, 10, QChar('0'));
        return QFile::exists(path) ? readyToPlay(load(path), detuning ? detuning(key) : Cents{})
                                   : Sound{.rate = musicRate};
    };
}

Strings keysFrom(const std::function<NoteRecipe(Key)>& recipe) {
    return [recipe](Key key) {
        NoteRecipe brief = recipe(key);
        brief.length = longestHeld;
        brief.rate = musicRate;
        return readyToPlay(synthesise(brief));
    };
}

Strings struckSoftly(const Strings& strings) {
    return [strings](Key key) {
        Sound note = strings(key);
        // Two low-pass filters of one pole each.
        const Hertz corner = std::max(Hertz{500}, equalTempered(key) * 2);
        const auto share = static_cast<float>(1 - std::exp(-turn * (corner / note.rate)));
        float once = 0;
        float twice = 0;
        for (float& sample : note.samples) {
            once += share * (sample - once);
            twice += share * (once - twice);
            sample = twice;
        }
        return note;
    };
}

Sound performed(const Score& score, const Strings& strings) {
    std::vector<std::pair<Key, Sound>> notes;
    for (const auto& [key, blows] : blowsOf(score)) {
        notes.emplace_back(key, Sound{});
    }
    forEachInParallel(notes.size(), [&](std::size_t i) { notes[i].second = strings(notes[i].first); });

    constexpr Seconds damper{0.08};
    const Seconds end = std::ranges::max(score, std::less{}, &ScoreNote::end).end + musicOpening + longestHeld;
    Sound music{std::vector<float>(static_cast<std::size_t>(end.value * musicRate.value)), musicRate};
    const auto samplesIn = [](Seconds time) { return static_cast<std::size_t>(time.value * musicRate.value); };
    const auto damping = static_cast<float>(std::exp(-1 / (damper.value * musicRate.value)));
    for (const ScoreNote& note : score) {
        const std::vector<float>& sound =
            std::ranges::find(notes, note.key, &std::pair<Key, Sound>::first)->second.samples;
        const std::size_t held = samplesIn(std::min(note.end - note.start, longestHeld - damper * 5));
        const std::size_t first = samplesIn(note.start + musicOpening);
        auto gain = static_cast<float>(std::pow(note.force, 1.5));
        for (std::size_t i = 0; i < std::min(sound.size(), held + samplesIn(damper * 6)); ++i) {
            gain *= i > held ? damping : 1;
            music.samples[first + i] += gain * sound[i];
        }
    }
    const float peak = std::ranges::max(music.samples);
    Random random(1);
    for (float& sample : music.samples) {
        sample = 0.6F * sample / peak + static_cast<float>(amplitudeOf(Decibels{-65}) * random.normal());
    }
    return music;
}

} // namespace railsback::test
