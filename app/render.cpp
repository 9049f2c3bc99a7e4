#include "app/commands.h"
#include "app/console.h"
#include "app/inputs.h"
#include "app/outputs.h"
#include "app/tuning_options.h"
#include "core/audio/sound_file.h"
#include "core/formats/text.h"
#include "core/formats/write_file.h"
#include "core/jobs/preview.h"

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
    const QString output = call.text("output");
    const bool flac = output.endsWith(".flac", Qt::CaseInsensitive);
    if (!flac && !output.endsWith(".wav", Qt::CaseInsensitive)) {
        call.reject("output", Call::tr("a name that ends in .wav or .flac"));
    }
    const QStringList versions{"tuning", "found", "equal"};
    const QString& version = versions[call.choice("as", versions)];
    const Passage passage = passageOf(call);
    if (passage.back().start > longestPassage) {
        call.reject("play", Call::tr("at most %1 minutes").arg(longestPassage.value / 60));
    }
    std::ignore = withOptions({}, call);
    refuseToReplaceInputs(call, {output});

    Project project = loadInputs(call, call.operands());
    const auto [scale, aimed, chart] = settleTuning(call, project);
    const Pitches pitches = version == "found"   ? pitchesAsFound(scale)
                            : version == "equal" ? equalPitches(scale.compass(), chart.a4)
                                                 : pitchesOf(chart);
    ProgressLine line(Call::tr("Rendering"));
    const Sound sound = orAbort(
        renderPreview(project.session(), pitches, passage, [&](double done) { return line.show(done); }));
    orAbort(
        writeFile(output, orAbort(encodeSound(sound.view(), flac ? SoundFormat::Flac24 : SoundFormat::Wav24))));
}

} // namespace

Command renderCommand() {
    return {
        .name = "render",
        .operands = "INPUT...",
        .mostOperands = anyNumber,
        .summary = Call::tr("Write how the piano will sound, by repitching its own recordings."),
        .example = "hall.piano --play thirds --temperament vallotti -o thirds.wav",
        .options =
            QList<QCommandLineOption>{
                {{"o", "output"}, Call::tr("A .wav or .flac file."), "OUT"},
                {"play", Call::tr("chords (the default), thirds, scale, or keys such as A3,A4,F3+A3."), "WHAT"},
                {"from", Call::tr("The chords' key note, or the lowest third."), "KEY"},
                {"seconds", Call::tr("For each step of a scale or a list of keys."), "N"},
                {"as", Call::tr("tuning (the default), found or equal."), "WHICH"}} +
            tuningOptions() + inputOptions(),
        .run = render};
}

} // namespace railsback
