#include "app/tuning_options.h"

#include "app/console.h"
#include "core/formats/stretch_text.h"
#include "core/formats/temperament_text.h"
#include "core/formats/text.h"
#include "core/formats/visit_text.h"
#include "core/jobs/optimise.h"
#include "core/visit/passes.h"
#include "core/visit/renaming.h"
#include "core/visit/targets.h"

#include <QRegularExpression>

namespace railsback {

namespace {

/// As a value of --a4.
constexpr auto whereItStands = "found";

template <typename Range, typename Name>
QString namesIn(const Range& all, Name nameOf) {
    QStringList names;
    for (const auto& each : all) {
        names << Text::of(std::string_view(std::invoke(nameOf, each)));
    }
    return names.join(", ");
}

QString methodNames() {
    return namesIn(Method::all(), &Method::name);
}

QString styleNames() {
    return namesIn(Style::all(), &std::pair<std::string_view, Style>::first);
}

Method methodOf(const Call& call, const QString& option) {
    const std::optional<Method> method = Method::named(call.text(option).toStdString());
    if (!method) {
        call.reject(option, Call::tr("one of %1").arg(methodNames()));
    }
    return *method;
}

void readShape(const Call& call, TuningSettings& settings) {
    if (call.has("method")) {
        settings.method = methodOf(call, "method");
        settings.trebleMethod.reset();
    }
    if (call.has("treble")) {
        settings.trebleMethod = methodOf(call, "treble");
        if (settings.method.kind != Method::Kind::Octaves ||
            settings.trebleMethod->kind != Method::Kind::Octaves) {
            call.reject("treble", Call::tr("an octave type, after a --method that is one"));
        }
    }
    if (call.has("style")) {
        const auto styles = Style::all();
        const auto style = std::ranges::find(styles, call.text("style").toStdString(),
                                             &std::pair<std::string_view, Style>::first);
        if (style == styles.end()) {
            call.reject("style", Call::tr("one of %1").arg(styleNames()));
        }
        settings.style = style->second;
    }
    settings.style.freedom = call.number("freedom", 0, 10).value_or(settings.style.freedom);
    if (call.has("levels")) {
        settings.levels = static_cast<PartialLevels>(call.choice("levels", Text::of(partialLevelsNames)));
    }
    for (const auto& [option, end] :
         {std::pair{"bass-stretch", &settings.ends.bass}, std::pair{"treble-stretch", &settings.ends.treble}}) {
        end->value =
            call.number(option, -largestEndStretch.value, largestEndStretch.value).value_or(end->value);
    }
    for (const QString& pin : call.texts("pin")) {
        const std::optional<Key> key = Text::toKey(pin.section('=', 0, 0));
        const std::optional<double> cents = Text::toNumber(pin.section('=', 1));
        if (!key || *key == keys::A4 || !cents || std::abs(*cents) > largestEdit.value) {
            call.reject("pin", Call::tr("a key other than A4 and its cents, such as F3=-1.5"));
        }
        settings.pins[*key] = Cents{*cents};
    }
}

void readVariant(const Call& call, EntropyVariant& variant) {
    if (call.has("weighting")) {
        variant.loudness = call.choice("weighting", {"a", "loudness"}) == 1;
    }
    if (call.has("smoothing")) {
        variant.smoothing = call.choice("smoothing", {"none", "jnd"}) == 1;
    }
    if (call.has("cooling")) {
        variant.annealing = call.choice("cooling", {"zero", "annealing"}) == 1;
    }
}

void readTemperament(const Call& call, Temperament& temperament) {
    if (const QString name = call.text("temperament"); TemperamentText::isFileName(name)) {
        temperament = orAbort(TemperamentText::readFile(name));
    } else if (name.contains(QRegularExpression(QStringLiteral(R"(^\s*[-+−.]*\d)")))) {
        const Result<Temperament> typed = TemperamentText::parseOffsets(name);
        if (!typed) {
            throw Abort{ExitStatus::WrongCall, "--temperament: " + typed.error() + '.'};
        }
        temperament = *typed;
    } else if (call.has("temperament")) {
        // Werckmeister and the others are also known by their numbers.
        const std::optional<Temperament> named = Temperament::named(
            name.toLower()
                .remove(QRegularExpression("^quarter-comma-|(?<=er)-?(3|iii)$|(?<=young)-?(2|ii)$"))
                .toStdString());
        if (!named) {
            call.reject("temperament", Call::tr("a .scl or .tem file, twelve offsets, or one of %1")
                                           .arg(namesIn(Temperament::all(), &Temperament::name)));
        }
        temperament = *named;
    }
    if (call.has("root")) {
        const std::optional<Key> root = Text::toKey(call.text("root") + '4');
        if (!root || call.text("root").front().isDigit()) {
            call.reject("root", Call::tr("a note without its octave, such as Eb"));
        }
        temperament.root = root->pitchClass();
    }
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

QList<QCommandLineOption> pitchOptions() {
    return {
        {"a4",
         Call::tr("The concert pitch, from 380 to 480; 440 by default. \"found\" is where the piano stands."),
         "HZ"},
        {"temperament",
         Call::tr("%1; a Scala .scl or TuneLab .tem file; or the cents of C to B, between slashes.")
             .arg(namesIn(Temperament::all(), &Temperament::name)),
         "NAME"},
        {"root", Call::tr("The temperament's key note; C by default."), "NOTE"}};
}

QList<QCommandLineOption> tuningOptions() {
    return pitchOptions() +
           QList<QCommandLineOption>{
               {"rename-keys",
                Call::tr("Give keys that were named by their sound the names that suit --a4 and --compass.")},
               {"method", Call::tr("%1. The first is the default.").arg(methodNames()), "NAME"},
               {"treble", Call::tr("An octave type for the treble, into which the method's passes."), "TYPE"},
               {"style", Call::tr("%1. Balanced by default.").arg(styleNames()), "NAME"},
               {"bass-stretch",
                Call::tr("More stretch in the bass, or less if negative: up to 20 cents at A0."), "CENTS"},
               {"treble-stretch",
                Call::tr("More stretch in the treble, or less if negative: up to 20 cents at C8."), "CENTS"},
               {"levels",
                Call::tr("How loud each partial is taken to be: standard (the default), or recorded, with "
                         "which the curve follows the blow."),
                "WORD"},
               {"weights", Call::tr("Of octaves, twelfths, double octaves and fifths; 1/1/1/0.2 is balanced."),
                "O/T/D/F"},
               {"freedom", Call::tr("How far the entropy step may stray: 0 not at all, 1 as usual."), "N"},
               {"pin", Call::tr("Hold a key, and optimise around it. May be repeated."), "KEY=CENTS"},
               {"seed", Call::tr("Of the Monte Carlo; the same seed gives the same chart."), "N"},
               {"weighting", Call::tr("For study: a (the default) or loudness, in the entropy methods."),
                "NAME"},
               {"smoothing", Call::tr("For study: none (the default), or jnd, the just noticeable difference."),
                "NAME"},
               {"cooling", Call::tr("For study: zero or annealing; each method's own by default."), "NAME"},
               {"pitch-raise",
                Call::tr("A rough pass: add each key's overpull, and correct B for the new tension.")},
               {"overpull", Call::tr("Per cent for wound, plain, treble and lowering; 12/25/33/25 by default."),
                "W/P/T/L"},
               {"overpull-caps", Call::tr("Cents for wound and plain strings; 15/25 by default."), "W/P"}};
}

TuningSettings withPitchOptions(TuningSettings settings, const Call& call) {
    readTemperament(call, settings.temperament);
    if (call.text("a4") != whereItStands) {
        settings.a4.value =
            call.number("a4", lowestConcertPitch.value, highestConcertPitch.value).value_or(settings.a4.value);
    }
    return settings;
}

TuningSettings withOptions(TuningSettings settings, const Call& call) {
    readShape(call, settings);
    readVariant(call, settings.variant);
    settings = withPitchOptions(settings, call);
    settings.seed = call.wholeNumber("seed", 0, std::numeric_limits<qint64>::max()).value_or(settings.seed);
    if (call.has("pitch-raise")) {
        settings.overpull = settings.correctTension = true;
    }
    IntervalWeights& weights = settings.style.weights;
    readList(call, "weights", 10,
             {&weights.octaves, &weights.twelfths, &weights.doubleOctaves, &weights.fifths});
    weights.octaves = std::max(weights.octaves, leastOctaveWeight);
    OverpullRules& rules = settings.overpullRules;
    readList(call, "overpull", 60,
             {&rules.woundPercent, &rules.plainPercent, &rules.treblePercent, &rules.loweringPercent});
    readList(call, "overpull-caps", 50, {&rules.woundCap.value, &rules.plainCap.value});
    return settings;
}

void applyTuningOptions(const Call& call, Project& project) {
    Session& session = project.session();
    TuningSettings settings = withOptions(session.tuning().settings, call);
    if (call.text("a4") == whereItStands) {
        const std::optional<Hertz> pitch = pitchWhereItStands(session);
        if (!pitch) {
            throw Abort{
                ExitStatus::UnusableInput,
                Call::tr("No key was heard in this session, so it is not known where the piano stands.")};
        }
        settings.a4 = *pitch;
    }
    session.tuning().changeSettings(settings);
    const std::optional<int> semitones = renamingFor(session, project.instrument.compass);
    if (semitones && call.has("rename-keys")) {
        shiftKeys(session, project.instrument.compass, *semitones);
    } else if (semitones.value_or(0) != 0 && call.has("a4")) {
        warn(
            {Call::tr("the keys were named by their sound, for another pitch; if the instrument stands at this "
                      "one already, add --rename-keys")});
    } else if (call.has("rename-keys")) {
        warn({Call::tr("no key was renamed: they suit this pitch, or someone has named or tuned them")});
    }
}

Tuned tunedOf(Project& project) {
    Session& session = project.session();
    const Scale scale = scaleOf(project.instrument, session);
    const Scale aimed = aimedScaleOf(project.instrument, session, scale);
    if (session.needsCurve(scale.compass())) {
        ProgressLine line(Call::tr("Optimising"));
        session.storeCurve(orAbort(
            computeCurve(aimed, session, [&](const OptimiserStep& step) { return line.show(step.progress); })));
    }
    return {scale, aimed, chartOf(session, scale, aimed, *session.tuning().curve)};
}

void warnOf(const Chart& chart, const Project& project) {
    const TuningSettings& settings = project.session().tuning().settings;
    if (hasNewerTargets(project.session())) {
        warn({Call::tr(
            "this session is being tuned, so its targets are kept, although its takes have changed since")});
    }
    warn(Text::warningsFor(chart, settings));
    for (const QString& limit : StretchText::limitsOf(chart)) {
        say(limit);
    }
    if (settings.overpull) {
        const PitchAdvice advice = adviseOnPitch(chart);
        say(VisitText::of(advice));
        warn(Text::risksIn(advice));
    }
}

Tuned settleTuning(const Call& call, Project& project) {
    applyTuningOptions(call, project);
    Tuned tuned = tunedOf(project);
    warnOf(tuned.chart, project);
    return tuned;
}

} // namespace railsback
