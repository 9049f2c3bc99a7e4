#include "app/inputs.h"

#include "app/console.h"
#include "app/tuning_options.h"
#include "core/disk/paths.h"
#include "core/import/import.h"
#include "core/import/measure_again.h"
#include "core/import/mixed_folder.h"
#include "core/import/open_piano.h"
#include "core/store/backups.h"
#include "core/visit/filing.h"
#include "core/visit/other_piano.h"
#include "core/visit/pitches.h"
#include "core/visit/recordings.h"
#include "core/visit/semitone.h"
#include "core/words/file_names.h"
#include "core/words/music_text.h"
#include "core/words/note_names.h"
#include "core/words/text.h"
#include "core/words/visit_text.h"
#include "ui/report/pages.h"

namespace railsback {

namespace {

Compass compassOf(const Call& call) {
    const QString text = call.text("compass");
    if (const std::optional<Compass> usual = Compass::withKeyCount(text.toInt())) {
        return *usual;
    }
    const std::optional<Key> lowest = Text::toKey(text.section('-', 0, 0));
    const std::optional<Key> highest = Text::toKey(text.section('-', 1));
    if (!lowest || !highest || !Compass{*lowest, *highest}.isValid()) {
        call.reject(
            "compass",
            Call::tr("85, 88, 92, 97, or a range such as F1-F6 that lies within C0-B8 and includes A3-A4"));
    }
    return {*lowest, *highest};
}

Playing playingOf(const Call& call) {
    if (call.has("music") && call.has("notes")) {
        throw Abort{ExitStatus::WrongCall, Call::tr("--music and --notes cannot be given together.")};
    }
    return call.has("music") ? Playing::Music : call.has("notes") ? Playing::SingleNotes : Playing::Either;
}

QString withBackupHint(const QString& cause, const QString& path) {
    return backups::of(path).isEmpty()
               ? cause
               : Call::tr("%1\nIt has a backup: see \"railsback restore --help\".").arg(cause);
}

Project loadProject(const Call& call, const QString& path) {
    QStringList warnings;
    Project project = orAbort(
        readPiano(path, warnings).map_error([&](const QString& cause) { return withBackupHint(cause, path); }));
    warn(warnings);
    applyVisitOptions(call, project);
    return project;
}

} // namespace

Option paperOption() {
    return {{"paper"}, Call::tr("Paper size of a PDF: a4 or letter. The default follows your region."), "SIZE"};
}

QPageSize::PageSizeId paperOf(const Call& call) {
    if (!call.has("paper")) {
        return usualPaper();
    }
    return call.choice("paper", {"a4", "letter"}) == 0 ? QPageSize::A4 : QPageSize::Letter;
}

Options instrumentOptions() {
    return under(
        Topic::Instrument,
        {{{"name"}, Call::tr("The piano's name, for the project and the report."), "TEXT"},
         {{"compass"},
          Call::tr("The keyboard: 85, 88 (the default), 92 or 97 keys, or a range such as F1-F6."),
          "KEYS"},
         {{"kind"},
          Call::tr("The kind of instrument: grand, upright, fortepiano or harpsichord. By default it is judged "
                   "from the measurements."),
          "WORD"},
         {{"last-wound"},
          Call::tr(
              "The highest key with wound strings, or \"none\". By default it is found from the measurements."),
          "KEY"}});
}

void applyInstrumentOptions(const Call& call, Project& project) {
    Instrument instrument = project.instrument;
    if (call.has("compass")) {
        instrument.compass = compassOf(call);
    }
    Stringing& stringing = instrument.stringing;
    if (call.has("kind")) {
        stringing.kind = static_cast<InstrumentKind>(call.choice("kind", Text::of(instrumentKindNames)));
    }
    if (call.has("last-wound")) {
        stringing.noWoundStrings = call.text("last-wound") == "none";
        stringing.lastWoundKey = stringing.noWoundStrings ? std::nullopt : call.key("last-wound");
    }
    if (call.has("name")) {
        instrument.make.clear();
        instrument.model = call.text("name");
    }
    project.changeInstrument(instrument);
}

ProjectFile openProject(const QString& path) {
    return orAbort(
        ProjectFile::open(path).map_error([&](const QString& cause) { return withBackupHint(cause, path); }));
}

Options inputOptions() {
    return under(Topic::Input,
                 {{{"ignore-names", "blind"},
                   Call::tr("Ignore the file names, and tell the keys by their sound.")},
                  {{"music"},
                   Call::tr("Treat the recordings as music. By default Railsback tells music from single notes "
                            "by the sound.")},
                  {{"notes"}, Call::tr("Treat the recordings as single notes.")},
                  {{"found-a4"},
                   Call::tr("Roughly where A4 stands now. On a piano far from pitch, this keeps music and "
                            "unnamed notes from being read a semitone off, and names the keys of an untuned "
                            "visit anew."),
                   "HZ"},
                  {{"first-key"},
                   Call::tr("The key of the first note played. For unnamed notes, this can be given instead of "
                            "--found-a4."),
                   "KEY"},
                  {{"visit", "session"},
                   Call::tr("Which visit of a project to use, counted from 1; its current one by default."),
                   "N"},
                  {{"tuning"},
                   Call::tr("Which tuning of that visit to use, counted from 1; its current one by default."),
                   "N"},
                  {{"same-piano"},
                   Call::tr("The recordings are of one piano, although their strings seem to be of several.")},
                  {{"measure-again"},
                   Call::tr("Measure a project's recordings again from their stored sound.")}}) +
           Options{noteNamesOption()} + instrumentOptions();
}

void goToNamedVisit(const Call& call, Project& project) {
    project.currentVisit =
        static_cast<int>(
            call.wholeNumber("visit", 1, project.visits.size()).value_or(project.currentVisit + 1)) -
        1;
}

void applyVisitOptions(const Call& call, Project& project) {
    goToNamedVisit(call, project);
    Visit& visit = project.visit();
    visit.currentTuning =
        static_cast<int>(
            call.wholeNumber("tuning", 1, std::ssize(visit.tunings)).value_or(visit.currentTuning + 1)) -
        1;
    if (call.has("measure-again")) {
        ProgressLine line(Call::tr("Measuring"));
        const MeasuredAgain again = measuredAgain(visit.recordings, project.instrument.compass,
                                                  [&](double done) { return line.show(done); });
        warn(again.remarks);
        replaceNotes(visit, again.recordings);
    } else if (const qsizetype outdated = countOutdated(visit.recordings); outdated > 0) {
        warn({Call::tr("recordings measured by an older version of Railsback: %1. Add --measure-again to bring "
                       "them up to date")
                  .arg(outdated)});
    }
}

Option ownerOption() {
    return {{"for-owner"}, Call::tr("What this visit's report says to the owner, in your own words."), "TEXT"};
}

void applyOwnerOption(const Call& call, Visit& visit) {
    if (call.has("for-owner")) {
        visit.forOwner = call.text("for-owner");
    }
}

Option dateOption() {
    return {{"date"},
            Call::tr("The day on which the piano was heard, such as 2026-03-01; today by default."),
            "DATE"};
}

Day dayOf(const Call& call, const Project& project) {
    const std::optional<QDate> date = call.has("date") ? Text::toDate(call.text("date")) : QDate::currentDate();
    if (!date) {
        call.reject("date", Call::tr("a date as year, month and day, such as 2026-03-01"));
    }
    return {*date, call.has("visit") ? project.visit().id : QUuid()};
}

void tellOfLeftVisit(std::optional<QDate> left, const Project& project) {
    if (left) {
        say(Call::tr("The visit of %1 stays as it is. What is heard goes into the visit of %2.")
                .arg(left->toString(Qt::ISODate), project.visit().date.toString(Qt::ISODate)));
    }
}

void warnOfAnotherPiano(const Project& project, const QString& path) {
    if (project.visit().strings == Visit::Strings::Doubted) {
        warn({VisitText::anotherPiano() + ' ' +
              Call::tr("Once the visit is saved, move it with \"railsback visit %1 --visit %2 --move-to "
                       "OTHER.piano\". "
                       "If it is this piano, give --same-piano in place of --move-to")
                  .arg(disk::shownPath(path), QString::number(project.currentVisit + 1))});
    }
}

std::optional<Hertz> foundPitchOf(const Call& call) {
    const std::optional<double> found = call.number("found-a4", 350, 500);
    return found ? std::optional(Hertz{*found}) : std::nullopt;
}

void tellOfOpenSemitone(const Visit& visit) {
    if (const std::optional<Hertz> pitch = pitchOfPiano(pitchesStanding(visit));
        pitch && isSemitoneOpen(visit)) {
        say(Call::tr(
                "The keys were named by their sound, taking A4 to stand at %1 Hz. If the piano is a semitone "
                "flatter than that, name them anew with --found-a4 %2.")
                .arg(Figure{pitch->value, 1}.text(), Figure{transposed(*pitch, Cents{-100}).value, 0}.text()));
    }
}

Project loadInputs(const Call& call, const QStringList& paths, const Project& destination, Mixtures mixtures) {
    QStringList projects;
    QStringList sounds;
    for (const QString& path : paths) {
        (holdsPiano(path) ? projects : sounds) << path;
    }
    if (projects.size() > 1) {
        throw Abort{
            ExitStatus::WrongCall,
            Call::tr("The inputs include more than one project, .ept file or chart. Name only one of them.")};
    }
    const Playing playing = playingOf(call);
    Project project =
        projects.isEmpty() ? Project{destination.instrument} : loadProject(call, projects.front());
    applyInstrumentOptions(call, project);
    const Day day = dayOf(call, project);
    // Without recordings the visit keeps its own date, unless another is given.
    if (projects.isEmpty() || (call.has("date") && sounds.isEmpty())) {
        project.visit().date = day.date;
    }
    if (!sounds.isEmpty()) {
        // Before measuring, since the keys are named by that visit's concert pitch.
        const std::optional<QDate> left = chooseVisit(project, day);
        tellOfLeftVisit(left, project);
    }
    ImportOptions options{.compass = project.instrument.compass,
                          .blind = call.has("ignore-names"),
                          .firstKey = call.key("first-key"),
                          .playing = playing,
                          .stringing = project.instrument.stringing};
    options.concertPitch = project.visit().tuning().settings.a4;
    if (call.has("a4")) {
        options.concertPitch = withPitchOptions(project.visit().tuning().settings, call).a4;
    }
    options.pitchAsFound = foundPitchOf(call);

    Imported imported;
    {
        ProgressLine line(Call::tr("Measuring"));
        imported = importRecordings(sounds, options, [&](double done) { return line.show(done); });
    }
    warn(imported.remarks);
    if (!imported.pianos.isEmpty() && !call.has("same-piano")) {
        const QString mixture = aboutSeveralPianos(imported.pianos) + '\n' + imported.pianos.join('\n');
        if (mixtures == Mixtures::Refused) {
            throw Abort{
                ExitStatus::UnusableInput,
                Call::tr("%1\nGive one piano's files alone. If they are all of one piano, add --same-piano.")
                    .arg(mixture)};
        }
        warn({mixture});
    }
    if (imported.hasMusic() && !call.has("music")) {
        say(Call::tr("The input was recognised as music. If it is single notes, add --notes."));
    }
    if (!imported.recordings.isEmpty() && fileRecordings(project, imported.recordings, day)) {
        say(MusicText::beganAVisit());
    }
    if (call.has("same-piano") && project.visit().strings == Visit::Strings::Doubted) {
        confirmStrings(project.visit());
    }
    if (options.pitchAsFound && !project.visit().tuningHasBegun()) {
        nameKeysBy(project.visit(), project.instrument.compass, *options.pitchAsFound);
    }
    const bool isKnown = projects.isEmpty()
                             ? nameKeysLike(project.visit(), project.instrument.compass,
                                            visitAfter(lastVisitOf(destination, day.date), day.date))
                             : isKnownPiano(project.visit()) && !isSemitoneOpen(project.visit());
    if (imported.doubtedRecording && !isKnown) {
        const Recording& first = *imported.doubtedRecording;
        warn({Call::tr(
                  "%1: was the first note %2? A piano that is a semitone flat sounds like one at pitch played "
                  "a key lower, so every key may be named a semitone off. Name the first note with --first-key")
                  .arg(disk::shownPath(first.file), nameOf(first.key))});
    } else if (imported.hasMusic()) {
        tellOfOpenSemitone(project.visit());
    }
    if (!projects.isEmpty()) {
        warnOfAnotherPiano(project, projects.front());
    }
    warn(MusicText::warningsOnAdding(project.visit(), imported.recordings));
    if (project.instrument.title().isEmpty()) {
        project.instrument.model = pianoNameFrom(paths.front());
    }
    if (std::ranges::none_of(project.visit().log, &Observation::isReading) &&
        std::ranges::none_of(project.visit().recordings,
                             [](const Recording& recording) { return recording.note.isUsable(); })) {
        throw Abort{ExitStatus::UnusableInput, Call::tr("No usable piano note was found in the input.")};
    }
    return project;
}

} // namespace railsback
