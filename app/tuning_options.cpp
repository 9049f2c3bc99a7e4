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

} // namespace

QList<QCommandLineOption> tuningOptions() {
    return {{"method", Call::tr("%1. The first is the default.").arg(methodNames()), "NAME"},
            {"a4", Call::tr("The concert pitch, from 380 to 480; 440 by default."), "HZ"},
            {"seed", Call::tr("Of the Monte Carlo; the same seed gives the same chart."), "N"}};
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
    return settings;
}

void settleTuning(const Call& call, const Scale& scale, Session& session) {
    Tuning& tuning = session.tuning();
    const TuningSettings wanted = withOptions(tuning.settings, call);
    if (!tuning.curve || tuning.outdated || wanted != tuning.settings) {
        tuning.settings = wanted;
        tuning.outdated = false;
        ProgressLine line(Call::tr("Optimising"));
        tuning.curve = orAbort(
            computeCurve(scale, session, [&](const OptimiserStep& step) { return line.show(step.progress); }));
    }
    warn(Text::warningsFor(scale, wanted.a4));
}

} // namespace railsback
