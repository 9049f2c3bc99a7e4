#include "app/commands.h"
#include "app/console.h"
#include "app/inputs.h"
#include "app/outputs.h"
#include "app/tuning_options.h"
#include "core/audio/sound_file.h"
#include "core/export/preview.h"
#include "core/export/write_file.h"
#include "core/words/text.h"

namespace railsback {

namespace {

constexpr Seconds longestPassage{1200};

Passage passageOf(const Call& call) {
    const QString text = call.has("play") ? call.text("play") : "chords";
    const std::optional<double> seconds = call.number("seconds", 0.3, 10);
    if (text == "chords" || text == "thirds") {
        return text == "chords" ? cadence(call.key("from").value_or(keys::C4))
                                : runOfThirds(call.key("from").value_or(Key{53}));
    }
    std::vector<std::vector<Key>> groups;
    if (text == "scale") {
        for (const Key key : Compass{}.keys()) {
            groups.push_back({key});
        }
        return inTurn(groups, Seconds{seconds.value_or(1.5)});
    }
    for (const QString& group : text.split(',')) {
        groups.emplace_back();
        for (const QString& name : group.split('+')) {
            const std::optional<Key> key = Text::toKey(name.trimmed());
            if (!key) {
                call.reject("play", Call::tr("chords, thirds, scale, or keys such as A3,A4,F3+A3"));
            }
            groups.back().push_back(*key);
        }
    }
    return inTurn(groups, Seconds{seconds.value_or(4)});
}

void render(const Call& call) {
    if (!call.has("output")) {
        throw Abort{ExitStatus::WrongCall,
                    Call::tr("render needs a file to write. Add one, such as -o preview.wav")};
    }
    const QString output = call.text("output");
    const bool flac = output.endsWith(".flac", Qt::CaseInsensitive);
    if (!flac && !output.endsWith(".wav", Qt::CaseInsensitive)) {
        call.reject("output", Call::tr("a file name that ends in .wav or .flac"));
    }
    const QStringList versions{"tuning", "found", "equal"};
    const QString& version = versions[call.choice("as", versions)];
    const Passage passage = passageOf(call);
    if (passage.back().start > longestPassage) {
        throw Abort{ExitStatus::WrongCall,
                    Call::tr("That would play for over %1 minutes. Give fewer keys, or fewer --seconds.")
                        .arg(longestPassage.value / 60)};
    }
    checkTuningOptions(call);
    refuseToReplaceInputs(call, {output});
    orAbort(mayWriteSoundTo(output));

    Project project = loadInputs(call, call.operands());
    const auto [scale, aimed, chart] = settleTuning(call, project);
    const Pitches pitches = version == "found"   ? pitchesAsFound(scale)
                            : version == "equal" ? equalPitches(scale.compass(), chart.a4)
                                                 : pitchesOf(chart);
    ProgressLine line(Call::tr("Making the preview"));
    orAbort(writePreview(output, flac ? SoundFormat::Flac24 : SoundFormat::Wav24, project.visit(), pitches,
                         passage, [&](double done) { return line.show(done); }));
}

} // namespace

Command renderCommand() {
    return {
        .name = "render",
        .operands = "INPUT...",
        .mostOperands = anyNumber,
        .summary =
            Call::tr("Make a sound file of how the piano will sound once tuned, from its own recordings."),
        .example = "hall.piano --play thirds --temperament vallotti -o thirds.wav",
        .options =
            Options{
                {{"o", "output"}, Call::tr("The .wav or .flac file to write."), "FILE"},
                {{"play"},
                 Call::tr("What to play: chords (the default), thirds, scale, or a list of keys such as "
                          "A3,A4,F3+A3, where + joins keys that sound together."),
                 "WHAT"},
                {{"from"},
                 Call::tr(
                     "The key note of the chords (C4 by default), or the lower key of the first third (F3)."),
                 "KEY"},
                {{"seconds"}, Call::tr("How long each step of a scale or of a list of keys lasts."), "N"},
                {{"as"},
                 Call::tr("Which pitches to play: tuning (the targets; the default), found (the piano as it "
                          "was found) or equal (equal temperament with no stretch)."),
                 "WHICH"}} +
            tuningOptions() + inputOptions(),
        .run = render};
}

} // namespace railsback
