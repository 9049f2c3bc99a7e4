#include "core/export/preview.h"

#include "core/base/parallel.h"
#include "core/base/statistics.h"
#include "core/dsp/resample.h"
#include "core/export/write_file.h"
#include "core/measure/key_pitch.h"

#include <QCoreApplication>

namespace railsback {

namespace {

constexpr Hertz rate{48000};
/// This much of each recording before its onset is played, so that the attack is whole.
constexpr Seconds lead{0.02};
constexpr Seconds damping{0.12};
constexpr Seconds opening{0.1};
constexpr float previewPeak = 0.8F;
/// They are made side by side, and held in memory together.
constexpr std::size_t notesAtOnce = 8;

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

/// As loud as every other note, and faded in and out.
Sound shaped(Sound note) {
    const double gain = 1 / peakOf(note.samples);
    for (std::size_t i = 0; i < note.samples.size(); ++i) {
        const double rise = ramp(static_cast<double>(i), 0, 0.004 * rate.value);
        const double fall = ramp(static_cast<double>(note.samples.size() - i), 0, damping.value * rate.value);
        note.samples[i] = static_cast<float>(note.samples[i] * gain * rise * fall * fall);
    }
    return note;
}

Result<Sound> noteOf(const PlayedKey& played, const Visit& visit, const Pitches& pitches) {
    const Recording* recording = nearestRecording(visit, played.key);
    return (recording != nullptr ? recording->sound.load() : RecordingSound().load())
        .map([&](const Sound& sound) {
            const std::optional<Hertz>& wanted = pitches[played.key];
            const Cents shift = wanted ? interval(pitchOf(recording->key, recording->note.measurement), *wanted)
                                       : Cents{100.0 * (played.key - recording->key)};
            return shaped(resampled(
                sound.view().part(recording->lead - lead, (played.held + damping) * frequencyRatio(shift)),
                rate, shift));
        });
}

/// Hands over each stretch once no further note can reach into it. Chords exceed full scale.
Result<> mix(const Visit& visit, const Pitches& pitches, Passage passage, const Progress& progress,
             const SoundSink& take) {
    std::erase_if(passage, [&](const PlayedKey& played) { return !pitches.compass().contains(played.key); });
    if (passage.empty()) {
        return failure(
            QCoreApplication::translate("Preview", "none of the keys to be played is on this keyboard"));
    }
    std::ranges::stable_sort(passage, std::less{}, &PlayedKey::start);
    std::vector<float> pending;
    std::size_t handedOver = 0;
    const auto stopped = [] {
        return failure(QCoreApplication::translate("Preview", "the preview was stopped"));
    };
    for (std::size_t done = 0; done < passage.size(); done += notesAtOnce) {
        if (progress && !progress(static_cast<double>(done) / static_cast<double>(passage.size()))) {
            return stopped();
        }
        std::vector<Result<Sound>> notes(std::min(notesAtOnce, passage.size() - done));
        forEachInParallel(notes.size(),
                          [&](std::size_t i) { notes[i] = noteOf(passage[done + i], visit, pitches); });
        for (std::size_t i = 0; i < notes.size(); ++i) {
            if (!notes[i]) {
                return failure(notes[i].error());
            }
            const auto first = static_cast<std::size_t>((opening + passage[done + i].start).value * rate.value);
            const std::size_t finished = first - handedOver;
            handedOver = first;
            const std::vector<float>& samples = notes[i]->samples;
            pending.resize(std::max(pending.size(), finished + samples.size()));
            if (!take(std::span(pending).first(finished))) {
                return stopped();
            }
            pending.erase(pending.begin(), pending.begin() + static_cast<std::ptrdiff_t>(finished));
            std::ranges::transform(samples, pending, pending.begin(), std::plus{});
        }
    }
    return take(pending) ? Result<>() : stopped();
}

void amplify(std::span<float> samples, float gain) {
    for (float& sample : samples) {
        sample *= gain;
    }
}

} // namespace

Result<Sound> renderPreview(const Visit& visit, const Pitches& pitches, const Passage& passage,
                            const Progress& progress) {
    Sound whole{.rate = rate};
    const auto append = [&](std::span<const float> block) {
        whole.samples.insert(whole.samples.end(), block.begin(), block.end());
        return true;
    };
    return mix(visit, pitches, passage, progress, append).map([&] {
        amplify(whole.samples, previewPeak / peakOf(whole.samples));
        return std::move(whole);
    });
}

Result<> writePreview(const QString& path, SoundFormat format, const Visit& visit, const Pitches& pitches,
                      const Passage& passage, const Progress& progress) {
    // It is mixed twice, the first time to find its peak.
    float peak = 0;
    const auto findPeak = [&](std::span<const float> block) {
        peak = std::max(peak, peakOf(block));
        return true;
    };
    const auto play = [&](const SoundSink& take) {
        return mix(
            visit, pitches, passage, [&](double done) { return progress((1 + done) / 2); },
            [&](std::span<const float> block) {
                std::vector<float> louder(block.begin(), block.end());
                amplify(louder, previewPeak / peak);
                return take(louder);
            });
    };
    return mix(
               visit, pitches, passage, [&](double done) { return progress(done / 2); }, findPeak)
        .and_then([&] {
            return writeSoundFile(path, {rate, play}, format, SoundTag::Preview);
        });
}

} // namespace railsback
