#pragma once

#include "core/live/heard_interval.h"
#include "core/recognise/hear.h"
#include "core/scale/scale.h"
#include "core/synthesis/demo_piano.h"

#include <QStringList>

namespace railsback::test {

[[nodiscard]] const DemoPiano& demo(std::string_view name = "upright");
[[nodiscard]] NoteRecipe singleString(Key key, std::string_view piano = "upright");
/// Exact measurements of a demo piano, with no sound in between.
[[nodiscard]] Measurements exactMeasurements(const DemoPiano& piano,
                                             const std::vector<Key>& keys = Compass{}.keys());

/// All the notes in a sound, cut and heard as on import.
[[nodiscard]] std::vector<Note> notesIn(const Sound& sound, const NoteLimits& limits = {},
                                        const NoteOnsetLimits& onsets = {});

[[nodiscard]] Sound load(const QString& path);
/// As 24-bit WAV, or in any of libsndfile's formats with these channels.
void save(const QString& path, const Sound& sound);
void save(const QString& path, const std::vector<Sound>& channels, int format);

/// In the format of the path's extension.
void saveWithFfmpeg(const QString& path, const Sound& sound);

[[nodiscard]] Sound sine(Hertz frequency, Seconds length, float amplitude = 0.3F);
[[nodiscard]] Sound noise(Seconds length, Decibels level, std::uint64_t seed = 1);
/// Let go after `held`, and silenced by its damper within a tenth of a second or two.
[[nodiscard]] Sound damped(Sound sound, Seconds held);
/// The files' notes, each struck as the last is damped, in a quiet room.
[[nodiscard]] Sound inTurn(const QStringList& files, Seconds each = Seconds{1.5});
/// Keys of a recorded or a demo piano, played in that way.
[[nodiscard]] Sound scaleOf(const QString& piano, const std::vector<Key>& played, Seconds each = Seconds{1.5});
/// Adds `other` from `start` on, and lengthens `sound` if need be.
void mixInto(Sound& sound, const Sound& other, Seconds start = {}, float gain = 1);

/// Two keys struck at once, each at half its level.
[[nodiscard]] Sound together(const Sound& low, const Sound& high, Seconds length);
/// What the live display shows of two keys at the sound's end.
[[nodiscard]] std::optional<HeardInterval> lastIntervalIn(const Sound& sound, const Aims& aims);

} // namespace railsback::test
