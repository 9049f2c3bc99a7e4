#include "app/tuning_options.h"

#include "app/console.h"
#include "core/import/temperament_text.h"
#include "core/visit/optimise.h"
#include "core/visit/passes.h"
#include "core/visit/renaming.h"
#include "core/visit/targets.h"
#include "core/words/stretch_text.h"
#include "core/words/text.h"
#include "core/words/visit_text.h"

#include <QRegularExpression>

namespace railsback {

namespace {

/// The value of --a4 that means the pitch at which the piano stands.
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

void readStretch(const Call& call, TuningSettings& settings) {
    if (call.has("method")) {
        settings.method = methodOf(call, "method");
        settings.trebleMethod.reset();
    }
    if (call.has("treble-octaves")) {
        settings.trebleMethod = Method::named(call.text("treble-octaves").toStdString());
        if (!settings.trebleMethod || settings.trebleMethod->kind != Method::Kind::Octaves) {
            call.reject("treble-octaves", Call::tr("an octave type such as 4:2"));
        }
        if (settings.method.kind != Method::Kind::Octaves) {
            throw Abort{ExitStatus::WrongCall, Call::tr("An octave type for the treble needs one for the rest "
                                                        "of the piano too. Add one, such as --method 6:3")};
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
    settings.style.freedom = call.number("refinement", 0, 10).value_or(settings.style.freedom);
    if (call.has("levels")) {
        settings.levels = static_cast<PartialLevels>(call.choice("levels", Text::of(partialLevelsNames)));
    }
    for (const auto& [option, end] :
         {std::pair{"bass-stretch", &settings.ends.bass}, std::pair{"treble-stretch", &settings.ends.treble}}) {
        end->value =
            call.number(option, -largestEndStretch.value, largestEndStretch.value).value_or(end->value);
    }
    for (const QString& lock : call.texts("lock")) {
        const std::optional<Key> key = Text::toKey(lock.section('=', 0, 0));
        const std::optional<double> cents = Text::toNumber(lock.section('=', 1));
        if (!key || *key == keys::A4 || !cents || std::abs(*cents) > largestEdit.value) {
            call.reject("lock", Call::tr("a key (other than A4) and its cents, such as F3=-1.5"), lock);
        }
        settings.locks[*key] = Cents{*cents};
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
    } else if (name.contains(QRegularExpression(QStringLiteral(R"(^\s*[+\p{Pd}−.]*\d)")))) {
        const Result<Temperament> typed = TemperamentText::parseOffsets(name);
        if (!typed) {
            throw Abort{ExitStatus::WrongCall, "--temperament: " + typed.error() + '.'};
        }
        temperament = *typed;
    } else if (call.has("temperament")) {
        // Longer names, such as werckmeister-iii and quarter-comma-meantone, are accepted too.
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

/// Reads numbers separated by slashes, because a comma may be a decimal comma. A single number sets them all.
void readList(const Call& call, const QString& option, double most, const QList<double*>& values) {
    const QStringList parts = call.text(option).split('/');
    for (qsizetype i = 0; call.has(option) && i < values.size(); ++i) {
        const std::optional<double> value = Text::toNumber(parts.value(parts.size() == 1 ? 0 : i));
        if (!value || *value < 0 || *value > most || parts.size() > values.size()) {
            call.reject(option,
                        Call::tr("one number from 0 to %1, or %2 such numbers with slashes between them")
                            .arg(most)
                            .arg(values.size()));
        }
        *values[i] = *value;
    }
}

Options stretchOptions() {
    return under(
        Topic::Tuning,
        {{{"style"}, Call::tr("The style of stretch: %1. The default is balanced.").arg(styleNames()), "NAME"},
         {{"method"},
          Call::tr("How the curve is computed: %1. The default, entropy, balances many intervals at once. A "
                   "type such as 6:3 makes that one interval pure. entropy-2012 is only for teaching.")
              .arg(methodNames()),
          "NAME"},
         {{"treble-octaves", "treble"},
          Call::tr("Octave type for the treble, when --method is an octave type. The curve blends into it "
                   "above the middle."),
          "TYPE"},
         {{"bass-stretch"},
          Call::tr("More stretch in the bass, or less if negative: up to 20 cents at A0."),
          "CENTS"},
         {{"treble-stretch"},
          Call::tr("More stretch in the treble, or less if negative: up to 20 cents at C8."),
          "CENTS"},
         {{"lock", "pin"},
          Call::tr("Lock a key's target, as in F3=-1.5, and fit the curve around it. May be repeated."),
          "KEY=CENTS"},
         {{"rename-keys"},
          Call::tr(
              "Name the keys again to suit --a4 and --compass, if they were recognised by their sound. Use it "
              "when an instrument at A415 was read as one at A440, a key lower.")}});
}

Options pitchRaiseOptions() {
    return under(Topic::PitchRaise,
                 {{{"pitch-raise"},
                   Call::tr("Plan a rough pass: add each key's overpull, and allow for the change in "
                            "inharmonicity at the new tension.")},
                  {{"overpull"},
                   Call::tr("Overpull in per cent of how far a key is off, for wound strings, plain wire, the "
                            "high treble, and lowering; 12/25/33/25 by default."),
                   "W/P/T/L"},
                  {{"overpull-caps"},
                   Call::tr("The most overpull in cents, for wound strings and plain wire; 15/25 by default."),
                   "W/P"}});
}

Options advancedOptions() {
    return under(Topic::Advanced,
                 {{{"weights"},
                   Call::tr("How much octaves, twelfths, double octaves and fifths count in the curve. The "
                            "balanced style is 1/1/1/0.2."),
                   "O/T/D/F"},
                  {{"levels"},
                   Call::tr("Loudness of the partials: standard (the default), or recorded, which makes the "
                            "curve depend on how hard each key was played."),
                   "WORD"},
                  {{"refinement", "freedom"},
                   Call::tr("Amount of entropy refinement, which moves each key slightly after the intervals "
                            "are fitted: from 0 (none) to 10; 1 is usual."),
                   "N"},
                  {{"seed"},
                   Call::tr("Entropy refinement tries small moves at random (a Monte Carlo search). This "
                            "number decides which, so the same seed gives the same chart."),
                   "N"},
                  {{"weighting"},
                   Call::tr("For study: how the entropy methods model the ear. Give a for A-weighting (the "
                            "default), or loudness."),
                   "NAME"},
                  {{"smoothing"},
                   Call::tr("For study: none (the default), or jnd to blur the spectrum by the smallest pitch "
                            "difference that the ear notices."),
                   "NAME"},
                  {{"cooling"},
                   Call::tr("For study: zero keeps only the moves that lower the entropy; annealing also keeps "
                            "some that raise it. Each method has its own default."),
                   "NAME"}});
}

/// Another concert pitch, a lock or a pitch raise can be had with given targets too.
bool asksForACurve(const Call& call) {
    const Options options = pitchOptions() + stretchOptions() + advancedOptions();
    return std::ranges::any_of(options, [&](const Option& option) {
        const QString& name = option.names.front();
        return call.has(name) && !QStringList{"a4", "lock", "rename-keys"}.contains(name);
    });
}

void leaveGivenTargets(const Call& call, Visit& visit) {
    if (call.has("tuning") || visit.currentTuning == 0) {
        warn({Call::tr("the targets of this tuning are locked, so its stretch stays as it is")});
        return;
    }
    visit.currentTuning = 0;
    say(Call::tr("The options ask for a new curve, so the chart's own targets are not used."));
}

void applyTuningOptions(const Call& call, Project& project) {
    Visit& visit = project.visit();
    if (visit.tuning().settings.hasGivenTargets() && asksForACurve(call)) {
        leaveGivenTargets(call, visit);
    }
    visit.tuning().changeSettings(withTuningOptions(visit.tuning().settings, call));
    if (call.text("a4") == whereItStands) {
        const std::optional<Hertz> pitch = pitchWhereItStands(visit);
        if (!pitch) {
            throw Abort{ExitStatus::UnusableInput,
                        Call::tr("No key has been heard in this visit yet, so the piano's pitch is not known. "
                                 "Save a few keys first, or give --a4 a number.")};
        }
        usePitchForThisVisit(visit, *pitch);
    }
    const std::optional<int> semitones = renamingFor(visit, project.instrument.compass);
    if (semitones && call.has("rename-keys")) {
        shiftKeys(visit, project.instrument.compass, *semitones);
    } else if (semitones.value_or(0) != 0 && call.has("a4")) {
        warn({Call::tr(
            "the keys were recognised by their sound, assuming another concert pitch. If the instrument "
            "already stands at the pitch of --a4, add --rename-keys")});
    } else if (call.has("rename-keys")) {
        warn({Call::tr("no key was renamed: the names already suit this pitch, or the keys have been named by "
                       "hand or tuned")});
    }
}

void warnOf(const Chart& chart, const Project& project) {
    const TuningSettings& settings = project.visit().tuning().settings;
    if (hasNewerTargets(project.visit())) {
        warn({Call::tr(
            "a pass is under way in this visit, so its targets are kept, although its recordings have "
            "changed since")});
    }
    warn(Text::warningsFor(chart, settings));
    for (const QString& limit : StretchText::limitsOf(chart)) {
        say(limit);
    }
    if (chart.overpull) {
        const PitchAdvice advice = adviseOnPitch(chart);
        say(VisitText::of(advice));
        warn(Text::risksIn(advice));
    }
}

} // namespace

Options pitchOptions() {
    return under(Topic::Tuning,
                 {{{"a4"},
                   Call::tr("The concert pitch, from 380 to 480; 440 by default. Give \"found\" to tune the "
                            "piano at the pitch where it stands."),
                   "HZ"},
                  {{"temperament"},
                   Call::tr("One of %1; or a Scala .scl or TuneLab .tem file; or twelve offsets in cents, from "
                            "C to B, with slashes between them. The default is equal.")
                       .arg(namesIn(Temperament::all(), &Temperament::name)),
                   "NAME"},
                  {{"root"}, Call::tr("The note that the temperament is built on; C by default."), "NOTE"}});
}

Options tuningOptions() {
    return pitchOptions() + stretchOptions() + pitchRaiseOptions() + advancedOptions();
}

TuningSettings withPitchOptions(TuningSettings settings, const Call& call) {
    readTemperament(call, settings.temperament);
    if (call.text("a4") != whereItStands) {
        settings.a4.value =
            call.number("a4", lowestConcertPitch.value, highestConcertPitch.value).value_or(settings.a4.value);
    }
    return settings;
}

TuningSettings withTuningOptions(TuningSettings settings, const Call& call) {
    readStretch(call, settings);
    readVariant(call, settings.variant);
    settings = withPitchOptions(settings, call);
    settings.seed = call.wholeNumber("seed", 0, std::numeric_limits<qint64>::max()).value_or(settings.seed);
    settings.correctTension |= call.has("pitch-raise");
    IntervalWeights& weights = settings.style.weights;
    readList(call, "weights", 10,
             {&weights.octaves, &weights.twelfths, &weights.doubleOctaves, &weights.fifths});
    weights.octaves = std::max(weights.octaves, leastOctaveWeight);
    OverpullRules& rules = settings.overpullRules;
    readList(call, "overpull", mostOverpullPercent,
             {&rules.woundPercent, &rules.plainPercent, &rules.treblePercent, &rules.loweringPercent});
    readList(call, "overpull-caps", 50, {&rules.woundCap.value, &rules.plainCap.value});
    return settings;
}

void checkTuningOptions(const Call& call) {
    std::ignore = withTuningOptions({}, call);
}

Tuned tunedOf(Project& project) {
    Visit& visit = project.visit();
    const Scale scale = scaleOf(project.instrument, visit);
    const Scale aimed = aimedScaleOf(project.instrument, visit, scale);
    if (visit.needsCurve(scale.compass())) {
        ProgressLine line(Call::tr("Computing the curve"));
        visit.storeCurve(orAbort(
            computeCurve(aimed, visit, [&](const OptimiserStep& step) { return line.show(step.progress); })));
    }
    return {scale, aimed, chartOf(visit, scale, aimed, *visit.tuning().curve)};
}

Tuned settlePass(const Call& call, Project& project, std::optional<Pass::Kind> begun) {
    applyTuningOptions(call, project);
    Tuned tuned = tunedOf(project);
    Visit& visit = project.visit();
    if (begun) {
        beginPass(visit, *begun, tuned.chart);
    }
    // Percentages or caps that are given apply however flat the piano is, as does the tick in the window.
    const bool isAskedFor = call.has("pitch-raise") && (call.has("overpull") || call.has("overpull-caps"));
    visit.tuning().settings.overpull |= isAskedFor;
    if (begun || isAskedFor) {
        tuned = tunedOf(project);
    }
    warnOf(tuned.chart, project);
    return tuned;
}

Tuned settleTuning(const Call& call, Project& project) {
    return settlePass(call, project,
                      call.has("pitch-raise") ? passToBegin(project.visit(), true) : std::nullopt);
}

} // namespace railsback
