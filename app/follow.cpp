#include "app/commands.h"
#include "app/console.h"
#include "app/inputs.h"
#include "app/tuning_options.h"
#include "core/audio/sound_file.h"
#include "core/formats/table.h"
#include "core/formats/text.h"
#include "core/tuning/tracker.h"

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
    const QString path = call.operands().front();
    const auto named = [&](const QString& cause) { return path + ": " + cause; };
    const std::optional<Key> locked = call.key("key");
    const Aims aims = aimsFor(call);
    SoundReader reader = orAbort(SoundReader::open(path).map_error(named));
    Tracker tracker(reader.rate(), aims);
    if (locked) {
        tracker.follow(Following::Locked, *locked);
    }
    print("time_s,midi,hz,note,cents,partial,state\n");
    bool any = false;
    for (std::span<const float> block; !(block = orAbort(reader.next().map_error(named))).empty();) {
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
    }
    if (!any) {
        throw Abort{ExitStatus::UnusableInput, named(locked ? Call::tr("that key was not heard in it")
                                                            : Call::tr("no piano note was found in it"))};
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
