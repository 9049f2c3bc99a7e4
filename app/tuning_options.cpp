#include "app/tuning_options.h"

#include "app/console.h"
#include "core/formats/text.h"
#include "core/jobs/optimise.h"

namespace railsback {

namespace {

QString methodNames() {
    QStringList names;
    for (const Method& method : Method::all()) {
        names << Text::of(method.name);
    }
    return names.join(", ");
}

/// Numbers between slashes, since a comma may be a decimal one. A single number serves for all.
void readList(const Call& call, const QString& option, double most, const QList<double*>& values) {
    const QStringList parts = call.text(option).split('/');
    for (qsizetype i = 0; call.has(option) && i < values.size(); ++i) {
        const std::optional<double> value = Text::toNumber(parts.value(parts.size() == 1 ? 0 : i));
        if (!value || *value < 0 || *value > most || parts.size() > values.size()) {
            call.reject(
                option,
                Call::tr("one number from 0 to %1, or %2 between slashes").arg(most).arg(values.size()));
        }
        *values[i] = *value;
    }
}

} // namespace

QList<QCommandLineOption> tuningOptions() {
    return {
        {"method", Call::tr("%1. The first is the default.").arg(methodNames()), "NAME"},
        {"a4", Call::tr("The concert pitch, from 380 to 480; 440 by default."), "HZ"},
        {"seed", Call::tr("Of the Monte Carlo; the same seed gives the same chart."), "N"},
        {"pitch-raise", Call::tr("A rough pass: add each key's overpull, and correct B for the new tension.")},
        {"overpull", Call::tr("Per cent for wound, plain, treble and lowering; 12/25/33/25 by default."),
         "W/P/T/L"},
        {"overpull-caps", Call::tr("Cents for wound and plain strings; 15/25 by default."), "W/P"}};
}

TuningSettings withOptions(TuningSettings settings, const Call& call) {
    if (call.has("method")) {
        const std::optional<Method> method = Method::named(call.text("method").toStdString());
        if (!method) {
            call.reject("method", Call::tr("one of %1").arg(methodNames()));
        }
        settings.method = *method;
    }
    settings.a4.value =
        call.number("a4", lowestConcertPitch.value, highestConcertPitch.value).value_or(settings.a4.value);
    settings.seed = call.wholeNumber("seed", 0, std::numeric_limits<qint64>::max()).value_or(settings.seed);
    if (call.has("pitch-raise")) {
        settings.overpull = settings.correctTension = true;
    }
    OverpullRules& rules = settings.overpullRules;
    readList(call, "overpull", 60,
             {&rules.woundPercent, &rules.plainPercent, &rules.treblePercent, &rules.loweringPercent});
    readList(call, "overpull-caps", 50, {&rules.woundCap.value, &rules.plainCap.value});
    return settings;
}

Tuned settleTuning(const Call& call, Project& project) {
    Session& session = project.session();
    Tuning& tuning = session.tuning();
    if (const TuningSettings wanted = withOptions(tuning.settings, call); wanted != tuning.settings) {
        tuning.settings = wanted;
        tuning.curve.reset();
    }
    const Scale scale = scaleOf(project.instrument, session);
    if (session.needsCurve(scale.compass())) {
        ProgressLine line(Call::tr("Optimising"));
        tuning.curve = orAbort(
            computeCurve(scale, session, [&](const OptimiserStep& step) { return line.show(step.progress); }));
        tuning.outdated = false;
    } else if (tuning.outdated) {
        warn({Call::tr(
            "this session is being tuned, so its targets are kept, although its takes have changed since")});
    }
    const Chart chart = makeChart(scale, *tuning.curve, tuning.settings);
    warn(Text::warningsFor(scale, tuning.settings));
    if (tuning.settings.overpull) {
        const PitchAdvice advice = adviseOnPitch(chart);
        say(Text::of(advice));
        warn(Text::risksIn(advice));
    }
    return {scale, chart};
}

} // namespace railsback
