#include "app/commands.h"
#include "app/console.h"
#include "app/sound_input.h"
#include "core/export/table.h"
#include "core/voices/pitch_finder.h"
#include "core/words/text.h"

namespace railsback {

namespace {

/// Several voices need a longer window, because the partials of two low notes lie closer than those of one.
constexpr Seconds windowForOne{0.186};
constexpr Seconds windowForSeveral{0.372};

/// Every setting but the window and the hop, whose defaults depend on the file's rate.
PitchSettings settingsOf(const Call& call) {
    PitchSettings settings;
    settings.transform = call.choice("transform", {"fan-chirp", "stft"}) == 0
                             ? PitchSettings::Transform::FanChirp
                             : PitchSettings::Transform::Fourier;
    settings.salience = call.choice("salience", {"deviation", "classic"}) == 0
                            ? PitchSettings::Salience::Deviation
                            : PitchSettings::Salience::Classic;
    settings.voices = static_cast<int>(call.wholeNumber("voices", 1, 6).value_or(1));
    settings.range = {Hertz{call.number("lowest", 20, 8000).value_or(settings.range.lowest.value)},
                      Hertz{call.number("highest", 20, 8000).value_or(settings.range.highest.value)}};
    if (settings.range.lowest >= settings.range.highest) {
        throw Abort{ExitStatus::WrongCall, Call::tr("--lowest (%1 Hz) must be below --highest (%2 Hz).")
                                               .arg(settings.range.lowest.value)
                                               .arg(settings.range.highest.value)};
    }
    return settings;
}

QByteArray rowsOf(const std::vector<PitchFrame>& frames) {
    QByteArray rows;
    for (const PitchFrame& frame : frames) {
        int number = 0;
        for (const Voice& voice : frame.voices) {
            const Hertz pitch = voice.string.firstPartial;
            const Key key = nearestKey(pitch * (standardPitch / frame.reference));
            rows += csvLine({figure(frame.time, 6), figure(++number), figure(pitch, 4), figure(key.midi),
                             Text::of(key), figure(interval(equalTempered(key, frame.reference), pitch), 2),
                             figure(frame.reference, 2), figure(voice.string.inharmonicity, 3, 'e'),
                             figure(frame.chirp, 3), figure(voice.salience, 2)});
        }
    }
    return rows;
}

void pitch(const Call& call) {
    PitchSettings settings = settingsOf(call);
    const std::optional<qint64> window = call.wholeNumber("window", 128, 1 << 17);
    const std::optional<qint64> hop = call.wholeNumber("hop", 1, 1 << 24);
    SoundInput input(call.operands().front());
    const Seconds usualWindow = settings.voices == 1 ? windowForOne : windowForSeveral;
    settings.window =
        window.value_or(qint64{1} << std::lround(std::log2(usualWindow.value * input.rate().value)));
    settings.hop = hop.value_or(settings.window / 4);

    const QString lowest = Figure{settings.lowestAt(input.rate()).value}.text();
    if (call.has("lowest") && settings.lowestAt(input.rate()) > settings.range.lowest) {
        warn(
            {Call::tr("pitches under %1 Hz cannot be found with so short a window. Raise --window to find them")
                 .arg(lowest)});
    }
    PitchFinder finder(input.rate(), settings);
    bool any = false;
    const auto write = [&](const std::vector<PitchFrame>& frames) {
        if (const QByteArray rows = rowsOf(frames); !rows.isEmpty()) {
            print(std::exchange(any, true)
                      ? rows
                      : "time_s,voice,hz,midi,note,cents,reference_hz,inharmonicity,chirp_rate,salience\n" +
                            rows);
        }
    };
    const Seconds heard = input.listen([&](std::span<const float> block) { write(finder.feed(block)); });
    write(finder.finish());
    if (!any) {
        const bool tooShort = heard.value * input.rate().value < static_cast<double>(settings.window);
        input.reject(tooShort ? Call::tr("it is too short. Use a longer recording, or a smaller --window")
                              : Call::tr("no pitch from %1 Hz up was found in it").arg(lowest));
    }
}

} // namespace

Command pitchCommand() {
    return {
        .name = "pitch",
        .operands = "FILE",
        .summary = Call::tr(
            "Track a pitch that moves, such as a singer's, or several at once, and print them as CSV."),
        .example = "third.wav --voices 2",
        .options =
            Options{{{"voices"}, Call::tr("How many pitches to look for at once, up to 6; 1 by default."), "N"},
                    {{"lowest"}, Call::tr("The lowest pitch to look for; 26 Hz by default."), "HZ"},
                    {{"highest"}, Call::tr("The highest pitch to look for; 4400 Hz by default."), "HZ"}} +
            under(Topic::Advanced,
                  {{{"window"},
                    Call::tr("How many samples each reading covers. At 44.1 or 48 kHz the default is 8192 for "
                             "one voice and 16384 for more. Try 1024 for a vibrato."),
                    "N"},
                   {{"hop"},
                    Call::tr("Samples from one reading to the next; a quarter of the window by default."),
                    "N"},
                   {{"transform"},
                    Call::tr("How the spectrum is computed: fan-chirp (the default), which follows a gliding "
                             "pitch, or stft, the short-time Fourier transform."),
                    "NAME"},
                   {{"salience"},
                    Call::tr("How a possible pitch is scored: deviation (the default), by how well its "
                             "partials line up, or classic, by how loud they are."),
                    "NAME"}}),
        .run = pitch};
}

} // namespace railsback
