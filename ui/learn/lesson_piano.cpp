#include "ui/learn/lesson_piano.h"

#include "core/jobs/import.h"
#include "core/jobs/optimise.h"
#include "core/visit/targets.h"

#include <mutex>

namespace railsback {

Pitches LessonPiano::pitchesAt(const Curve& offsets) const {
    Pitches pitches(scale.compass());
    for (const Key key : scale.compass().keys()) {
        pitches[key] = transposed(equalTempered(key, a4()), offsets[key]);
    }
    return pitches;
}

Key LessonPiano::within(Key key, int room) const {
    return std::clamp(key, scale.compass().lowest, scale.compass().highest - room);
}

std::shared_ptr<const LessonPiano> lessonPianoOf(const DemoPiano& demo) {
    static std::mutex mutex;
    static std::map<std::string_view, std::shared_ptr<const LessonPiano>> kept;
    const std::scoped_lock lock(mutex);
    if (!kept.contains(demo.name)) {
        const Session session{.takes = importDemo(demo, [](double) { return true; }).takes};
        const Scale scale = scaleOf({}, session);
        kept[demo.name] =
            std::make_shared<LessonPiano>(LessonPiano{session, scale, computeCurve(scale, session).value()});
    }
    return kept[demo.name];
}

} // namespace railsback
