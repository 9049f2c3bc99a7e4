#include "app/commands.h"
#include "app/console.h"
#include "app/inputs.h"
#include "app/interruption.h"
#include "app/recorded_pass.h"
#include "app/sound_input.h"
#include "app/tuning_options.h"
#include "core/export/table.h"
#include "core/visit/targets.h"
#include "core/words/text.h"

namespace railsback {

namespace {

Aims aimsFor(const Call& call) {
    const TuningSettings settings = withTuningOptions({}, call);
    if (!call.has("piano")) {
        return equalAims(settings.a4);
    }
    Project project = loadInputs(call, call.texts("piano"));
    const Tuned tuned = settleTuning(call, project);
    return aimsOf(project.visit(), tuned.aimed, tuned.chart);
}

/// Nobody has been asked to play a key, so only the options can say where a piano stands that has not been
/// heard.
Aims withKnownPitch(Aims aims, const Call& call) {
    aims.asked = call.key("first-key");
    if (aims.asked && !aims.compass().contains(*aims.asked)) {
        call.reject("first-key", Call::tr("a key that this piano has"));
    }
    if (const std::optional<Hertz> found = foundPitchOf(call); found && !aims.firstHeard) {
        const double ratio = *found / aims[keys::A4].target;
        for (const Key key : aims.compass().keys()) {
            aims[key].expected = aims[key].expected * ratio;
        }
        aims.firstHeard = {keys::A4, *found};
    }
    return aims;
}

ReadingOptions readingOptionsOf(const Call& call) {
    constexpr std::array steadiness{Steadiness::Normal, Steadiness::Quick, Steadiness::Steady};
    return {steadiness.at(call.choice("steadiness", {"normal", "quick", "steady"})),
            call.wholeNumber("partial", 1, highestBand)};
}

QByteArray readingRow(const LiveReading& reading) {
    return csvLine({figure(reading.time, 3), figure(reading.key.midi), figure(reading.firstPartial, 5),
                    Text::of(reading.key), figure(reading.offset, 2), figure(reading.mainBand.partial),
                    QString(reading.state == LiveReading::State::Live ? "live" : "held"),
                    figure(reading.steady ? 1 : 0), figure(reading.beating ? 1 : 0), figure(reading.blow),
                    reading.marks.empty() ? Cell{} : figure(reading.marks.back().offset, 2),
                    figure(reading.fall, 2),
                    QString(reading.steadyTone      ? "steady-tone"
                            : reading.maybeTwoKeys  ? "maybe-two-keys"
                            : reading.rival         ? "maybe-another-key"
                            : reading.untunedString ? "untuned-string"
                                                    : ""),
                    QString(reading.warning == LiveReading::Warning::Stop       ? "stop"
                            : reading.warning == LiveReading::Warning::WrongPin ? "wrong-pin"
                                                                                : ""),
                    figure(reading.overpull, 2), figure(reading.flatterString, 0)});
}

/// Such as "4:2", "4:2-6:3", "<2:1" or ">10:5".
Cell widthCell(const std::optional<IntervalWidth>& width) {
    if (!width) {
        return {};
    }
    const QString type = Text::of(width->type);
    return QStringList{type, type + '-' + Text::of(width->nextType()), '<' + type, '>' + type}.at(
        static_cast<int>(width->fit));
}

QByteArray intervalRow(const LiveReading& reading) {
    const HeardInterval& heard = *reading.interval;
    return csvLine({figure(reading.time, 3), figure(heard.low.midi), figure(heard.high().midi),
                    Text::of(heard.low), Text::of(heard.high()), Text::of(heard.type),
                    heard.beat ? figure(heard.beat->rate, 2) : Cell{},
                    heard.beat ? figure(heard.beat->uncertainty, 2) : Cell{}, figure(heard.planned, 2),
                    widthCell(heard.width), widthCell(heard.plannedWidth)});
}

void follow(const Call& call) {
    const std::optional<Key> onlyKey = call.key("key");
    const ReadingOptions options = readingOptionsOf(call);
    const bool intervals = call.has("intervals");
    std::optional<RecordedPass> pass = RecordedPass::askedBy(call);
    const Aims aims = withKnownPitch(pass ? pass->aims() : aimsFor(call), call);
    SoundInput input(call.operands().front());
    if (pass) {
        catchInterruptions();
    }
    // The readings are saved even if the rows cannot be printed.
    std::optional<Abort> unprinted;
    const auto printRows = [&](const QByteArray& rows) {
        try {
            print(unprinted ? QByteArray() : rows);
        } catch (const Abort& abort) {
            if (!pass) {
                throw;
            }
            unprinted = abort;
        }
    };
    Listener listener(input.rate(), aims);
    Tracker& tracker = listener.tracker();
    tracker.setOptions(options);
    if (onlyKey) {
        tracker.follow(Following::ThisKeyOnly, *onlyKey);
    }
    printRows(intervals
                  ? "time_s,low_midi,high_midi,low_note,high_note,partials,beat_hz,beat_uncertainty_hz,"
                    "planned_beat_hz,width,planned_width\n"
                  : "time_s,midi,hz,note,cents,partial,state,steady,beating,blow,mark_cents,fall_cents,doubt,"
                    "warning,overpull_cents,flatter_string_cents\n");
    bool anyReading = false;
    bool anyInterval = false;
    bool tooQuiet = false;
    bool steadyTone = false;
    const Seconds length = input.listen([&](std::span<const float> block) {
        QByteArray rows;
        const Listener::Heard heard =
            pass ? listener.feed({{block, input.rate()}}) : Listener::Heard{tracker.feed(block)};
        if (pass && pass->hear(heard)) {
            tracker.setAims(pass->aims());
        }
        for (const LiveReading& reading : heard.readings) {
            if (intervals ? reading.interval.has_value() : reading.hasFigure()) {
                rows += intervals ? intervalRow(reading) : readingRow(reading);
            }
            anyReading |= reading.hasFigure();
            anyInterval |= reading.interval && (intervals || !onlyKey || *onlyKey == reading.interval->low ||
                                                *onlyKey == reading.interval->high());
            steadyTone |= reading.steadyTone;
            tooQuiet |= reading.state == LiveReading::State::TooQuiet;
        }
        printRows(rows);
    });
    if (pass && wasInterrupted()) {
        say(Call::tr("Stopped %1 s into the recording.").arg(Figure{length.value, 0}.text()));
        pass->save(listener.finish());
        endIfInterrupted();
    }
    if (intervals && !anyInterval) {
        input.reject(Call::tr("no two keys were heard together in it"));
    }
    if (!intervals && anyInterval) {
        warn({Call::tr("two keys sounded together at times, and those moments have no rows. Add --intervals to "
                       "see their beats")});
    }
    if (steadyTone) {
        warn({Call::tr("the file has %1. Its pitch is shown, but does not count as a key's reading")
                  .arg(Text::of(Refusal::SteadyTone))});
    }
    if (!anyReading && !anyInterval) {
        input.reject(tooQuiet
                         ? Call::tr("its notes are too quiet against the noise. Record closer to the strings")
                     : onlyKey ? Call::tr("%1 was not heard in it").arg(Text::of(*onlyKey))
                               : Call::tr("no piano note was found in it"));
    }
    if (pass) {
        pass->save(listener.finish());
    }
    if (unprinted) {
        throw Abort(*unprinted);
    }
}

} // namespace

Command followCommand() {
    return {
        .name = "follow",
        .operands = "FILE",
        .summary = Call::tr(
            "Run a recording through the live tuning display, and print its readings as CSV, 100 a second."),
        .example = "pulling-a4.wav --piano hall.piano --key A4",
        .options =
            Options{
                {{"piano"},
                 Call::tr("Show cents from this piano's targets, instead of from equal temperament. Give a "
                          "project, or any other input that tune takes."),
                 "INPUT"},
                {{"key"}, Call::tr("Listen to this key only."), "KEY"},
                {{"steadiness", "figure"},
                 Call::tr("How much the reading is smoothed: quick, normal (the default) or steady."),
                 "WORD"},
                {{"partial"}, Call::tr("Read only this partial, from 1 to 12, on keys that sound it."), "N"},
                {{"intervals"},
                 Call::tr("Show the beats of two keys that sound together, instead of single keys.")}} +
            RecordedPass::options() + tuningOptions() + inputOptions(),
        .run = follow};
}

} // namespace railsback
