#include "core/export/preview.h"

#include "core/base/statistics.h"
#include "core/dsp/resample.h"
#include "core/measure/key_pitch.h"

#include <QCoreApplication>

namespace railsback {

namespace {

constexpr Hertz rate{48000};
/// This much of each recording before its onset is played, so that the attack is whole.
constexpr Seconds lead{0.02};
constexpr Seconds damping{0.12};
constexpr Seconds opening{0.1};

const Recording* nearestRecording(const Visit& visit, Key key) {
    for (int distance = 0; distance < 128; ++distance) {
        for (const Key other : {key + distance, key - distance}) {
            if (const Recording* recording = visit.recordingInUse(other);
                recording != nullptr && recording->sound.exists()) {
                return recording;
            }
        }
    }
    return nullptr;
}

float peakOf(std::span<const float> samples) {
    float peak = 1e-9F;
    for (const float sample : samples) {
        peak = std::max(peak, std::abs(sample));
    }
    return peak;
}

void addNote(Sound& mix, const Sound& note, Seconds start) {
    const auto first = static_cast<std::size_t>((opening + start).value * rate.value);
    mix.samples.resize(std::max(mix.samples.size(), first + note.samples.size()));
    const double gain = 1 / peakOf(note.samples);
    for (std::size_t i = 0; i < note.samples.size(); ++i) {
        const double rise = ramp(static_cast<double>(i), 0, 0.004 * rate.value);
        const double fall = ramp(static_cast<double>(note.samples.size() - i), 0, damping.value * rate.value);
        mix.samples[first + i] += static_cast<float>(note.samples[i] * gain * rise * fall * fall);
    }
}

} // namespace

Result<Sound> renderPreview(const Visit& visit, const Pitches& pitches, const Passage& passage,
                            const Progress& progress) {
    Sound mix{.rate = rate};
    double done = 0;
    for (const PlayedKey& played : passage) {
        if (progress && !progress(done++ / static_cast<double>(passage.size()))) {
            return failure(QCoreApplication::translate("Preview", "the preview was stopped"));
        }
        if (!pitches.compass().contains(played.key)) {
            continue;
        }
        const Recording* recording = nearestRecording(visit, played.key);
        const Result<Sound> sound = recording != nullptr ? recording->sound.load() : RecordingSound().load();
        if (!sound) {
            return failure(sound.error());
        }
        const std::optional<Hertz>& wanted = pitches[played.key];
        const Cents shift = wanted ? interval(pitchOf(recording->key, recording->note.measurement), *wanted)
                                   : Cents{100.0 * (played.key - recording->key)};
        addNote(mix,
                resampled(
                    sound->view().part(recording->lead - lead, (played.held + damping) * frequencyRatio(shift)),
                    rate, shift),
                played.start);
    }
    if (mix.samples.empty()) {
        return failure(
            QCoreApplication::translate("Preview", "none of the keys to be played is on this keyboard"));
    }
    const float gain = 0.8F / peakOf(mix.samples);
    for (float& sample : mix.samples) {
        sample *= gain;
    }
    return mix;
}

} // namespace railsback
