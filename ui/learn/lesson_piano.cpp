#include "ui/learn/lesson_piano.h"

#include "core/import/import.h"
#include "core/visit/optimise.h"
#include "core/visit/recordings.h"
#include "core/visit/targets.h"

#include <mutex>

namespace railsback {

namespace {

std::shared_ptr<const LessonPiano> measureAndTune(const DemoPiano& demo, const Job& job) {
    Visit visit;
    addRecordings(visit, importDemo(demo, [&](double) { return !job.isCancelled(); }).recordings);
    if (job.isCancelled()) {
        return nullptr;
    }
    const Scale scale = scaleOf({}, visit);
    return std::make_shared<LessonPiano>(LessonPiano{visit, scale, computeCurve(scale, visit).value()});
}

} // namespace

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

PianoSource sourceOf(const DemoPiano& demo) {
    return [&demo](const Job& job) -> std::shared_ptr<const LessonPiano> {
        static std::mutex mutex;
        static std::map<std::string_view, std::shared_ptr<const LessonPiano>> kept;
        // Another lesson's job may hold the lock for seconds, and this one must still notice that it is
        // cancelled.
        std::unique_lock lock(mutex, std::defer_lock);
        while (!lock.try_lock()) {
            if (job.isCancelled()) {
                return nullptr;
            }
            QThread::msleep(2);
        }
        std::shared_ptr<const LessonPiano>& piano = kept[demo.name];
        if (!piano) {
            piano = measureAndTune(demo, job);
        }
        return piano;
    };
}

} // namespace railsback
