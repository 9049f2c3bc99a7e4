#include "app/commands.h"
#include "app/console.h"
#include "app/inputs.h"
#include "app/sound_input.h"
#include "app/tuning_options.h"
#include "core/formats/table.h"
#include "core/formats/text.h"
#include "core/live/tracker.h"

namespace railsback {

namespace {

Aims aimsFor(const Call& call) {
    const TuningSettings settings = withOptions({}, call);
    if (!call.has("piano")) {
        return equalAims(settings.a4);
    }
    Project project = loadInputs(call, call.texts("piano"));
    const Tuned tuned = settleTuning(call, project);
    return aimsOf(tuned.scale, tuned.chart, project.session().readings);
}

void follow(const Call& call) {
    const std::optional<Key> locked = call.key("key");
    const Aims aims = aimsFor(call);
    SoundInput input(call.operands().front());
    Tracker tracker(input.rate(), aims);
    if (locked) {
        tracker.follow(Following::Locked, *locked);
    }
    print("time_s,midi,hz,note,cents,partial,state\n");
    bool any = false;
    input.listen([&](std::span<const float> block) {
        QByteArray rows;
        for (const LiveReading& reading : tracker.feed(block)) {
            if (reading.hasFigure()) {
                rows +=
                    csvLine({figure(reading.time, 3), figure(reading.key.midi), figure(reading.firstPartial, 5),
                             Text::of(reading.key), figure(reading.offset, 2),
                             figure(reading.bands.empty() ? 1 : reading.bands.front().partial),
                             QString(reading.state == LiveReading::State::Live ? "live" : "held")});
                any = true;
            }
        }
        print(rows);
    });
    if (!any) {
        input.reject(locked ? Call::tr("that key was not heard in it")
                            : Call::tr("no piano note was found in it"));
    }
}

} // namespace

Command followCommand() {
    return {.name = "follow",
            .operands = "FILE",
            .summary = Call::tr("Show what the live display would, a hundred times a second."),
            .example = "pulling-a4.wav --piano hall.piano --key A4",
            .options =
                QList<QCommandLineOption>{
                    {"piano", Call::tr("Read against this piano's chart, not equal temperament."), "INPUT"},
                    {"key", Call::tr("Lock on this key."), "KEY"}} +
                tuningOptions() + inputOptions(),
            .run = follow};
}

} // namespace railsback
