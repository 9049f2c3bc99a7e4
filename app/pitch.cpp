#include "app/commands.h"
#include "app/console.h"
#include "app/sound_input.h"
#include "core/formats/table.h"
#include "core/formats/text.h"
#include "core/recognise/pitch_finder.h"

namespace railsback {

namespace {

/// The partials of two low notes lie closer than those of one.
constexpr Seconds windowForOne{0.186};
constexpr Seconds windowForSeveral{0.372};

/// All but the window and the hop, whose defaults depend on the file's rate.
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
        call.reject(call.has("lowest") ? "lowest" : "highest",
                    Call::tr("a pitch that leaves a range to search"));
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
        warn({Call::tr("this window is too short for pitches under %1 Hz").arg(lowest)});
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
        input.reject(tooShort ? Call::tr("it is shorter than one window")
                              : Call::tr("no pitch from %1 Hz up was found in it").arg(lowest));
    }
}

} // namespace

Command pitchCommand() {
    return {
        .name = "pitch",
        .operands = "FILE",
        .summary = Call::tr("Follow pitches that move, or several that sound at once."),
        .example = "third.wav --voices 2",
        .options = {{"voices", Call::tr("How many pitches to look for, up to 6; 1 by default."), "N"},
                    {"window",
                     Call::tr("In samples; 8192 for one voice, 16384 for more. Try 1024 for a vibrato."), "N"},
                    {"hop", Call::tr("In samples; a quarter of the window by default."), "N"},
                    {"transform", Call::tr("fan-chirp (the default) or stft."), "NAME"},
                    {"salience", Call::tr("deviation (the default), which ignores timbre, or classic."),
                     "NAME"},
                    {"lowest", Call::tr("The lowest pitch to look for; 26 by default."), "HZ"},
                    {"highest", Call::tr("The highest; 4400 by default."), "HZ"}},
        .run = pitch};
}

} // namespace railsback
