#pragma once

#include "core/jobs/worker.h"
#include "core/synthesis/demo_piano.h"
#include "core/tuning/checks.h"
#include "core/visit/visit.h"

#include <memory>

namespace railsback {

/// A measured and tuned piano for the lessons to work on.
struct LessonPiano {
    Visit visit;
    Scale scale;
    Curve curve;

    [[nodiscard]] Hertz a4() const { return visit.tuning().settings.a4; }
    /// With those offsets from equal temperament.
    [[nodiscard]] Pitches pitchesAt(const Curve& offsets) const;
    /// The nearest key that has `room` semitones of keyboard above it.
    [[nodiscard]] Key within(Key key, int room = 0) const;
};

/// May be slow, so it runs in a job. Null if that job is cancelled.
using PianoSource = std::function<std::shared_ptr<const LessonPiano>(const Job&)>;

/// The demo piano is synthesised, measured and tuned at the first call, and kept.
[[nodiscard]] PianoSource sourceOf(const DemoPiano& demo);

} // namespace railsback
