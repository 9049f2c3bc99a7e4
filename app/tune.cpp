#include "app/commands.h"
#include "app/console.h"
#include "app/inputs.h"
#include "app/outputs.h"
#include "app/tuning_options.h"
#include "core/disk/paths.h"
#include "core/export/chart_table.h"
#include "core/store/project_file.h"
#include "core/visit/other_piano.h"
#include "core/visit/visits.h"
#include "core/words/music_text.h"
#include "core/words/text.h"
#include "core/words/visit_text.h"
#include "ui/report/exports.h"
#include "ui/report/music_report.h"

#include <QFileInfo>

namespace railsback {

namespace {

/// `opened` is the file at `path` as it was before the measuring, so that what another program has saved to it
/// since is not taken for deleted.
void addVisitTo(const Call& call, const QString& path, ProjectFile* opened, const Project& source) {
    Visit visit = source.visit();
    // A project with more recordings goes on with its own visit. Any other file may hold a later version of
    // that visit, and so gets a copy.
    const QStringList inputs = call.operands();
    if (inputs.size() == 1 ||
        std::ranges::none_of(inputs, [&](const QString& input) { return disk::areSameFile(input, path); })) {
        visit.id = QUuid::createUuid();
    }
    if (!QFileInfo::exists(path)) {
        const auto original = std::ranges::find_if(inputs, ProjectFile::isProject);
        const disk::Access most =
            original != inputs.end() ? disk::accessForCopiesOf(*original) : disk::anyAccess;
        warn(orAbort(ProjectFile::create(path, {source.instrument, {visit}}, most)).takeWarnings());
        return;
    }
    ProjectFile file = opened != nullptr ? std::move(*opened) : openProject(path);
    Project project = file.project();
    applyInstrumentOptions(call, project);
    const TuningSettings last = visitAfter(lastVisitOf(project, visit.date), visit.date).tuning().settings;
    if (const TuningSettings& now = visit.tuning().settings;
        (now.a4 != last.a4 && !visit.tuning().usualA4) || now.temperament != last.temperament) {
        warn({Call::tr("%1: the new visit uses %2 (%3), but the last one used %4 (%5). To match it, give --a4 "
                       "and --temperament")
                  .arg(disk::shownPath(path), VisitText::concertPitch(now.a4), Text::of(now.temperament),
                       VisitText::concertPitch(last.a4), Text::of(last.temperament))});
    }
    addRecordedVisit(project, visit);
    orAbort(file.save(project));
    if (source.visit().strings != Visit::Strings::Doubted) {
        warnOfAnotherPiano(project, path);
    }
    warn(file.takeWarnings());
}

enum class Report { Tuning, Music };

std::optional<Report> reportAskedBy(const Call& call) {
    if (!call.has("report")) {
        return std::nullopt;
    }
    return call.choice("report", {"tuning", "music"}) == 0 ? Report::Tuning : Report::Music;
}

Report chooseReport(std::optional<Report> asked, const std::optional<MusicSummary>& music, const Chart& chart) {
    if (!asked) {
        return music && music->musicKeys > music->singleKeys && !chart.tuningHasBegun ? Report::Music
                                                                                      : Report::Tuning;
    }
    if (asked == Report::Music && !music) {
        throw Abort{ExitStatus::UnusableInput, Call::tr("No key of this visit was measured from music, so "
                                                        "there is no music report. Leave out --report music.")};
    }
    return *asked;
}

/// `project`, with its current visit as the latest visit of `kept`.
Project withVisitsOf(Project kept, const Project& project) {
    kept.instrument = project.instrument;
    kept.visits.removeIf([&](const Visit& each) { return each.id == project.visit().id; });
    kept.currentVisit = static_cast<int>(kept.visits.size());
    kept.visits << project.visit();
    return kept;
}

void describeMusic(const MusicSummary& music) {
    QStringList lines{MusicText::basisOf(music), MusicText::unheardIn(music), MusicText::pitchOf(music)};
    lines << MusicText::findingsOf(music) << MusicText::limits();
    lines.removeAll(QString());
    say(lines.join('\n'));
    warn(MusicText::doubtsAbout(music));
}

void tune(const Call& call) {
    // Mistakes in the options, and an output project that cannot be opened, are reported before any measuring.
    checkTuningOptions(call);
    std::ignore = dayOf(call, {});
    const QStringList outputs = call.texts("output");
    const QPageSize::PageSizeId paper = paperOf(call);

    const std::optional<Report> askedReport = reportAskedBy(call);
    std::map<QString, ProjectFile> opened;
    std::optional<Project> kept;
    QStringList exports;
    for (const QString& output : outputs) {
        if (isExportable(output)) {
            exports << output;
        } else if (!ProjectFile::isProject(output)) {
            throw Abort{ExitStatus::WrongCall, unknownExport(output, {"piano"})};
        } else if (QFileInfo::exists(output)) {
            kept = opened.insert_or_assign(output, openProject(output)).first->second.project();
        }
    }
    refuseToReplaceInputs(call, exports);
    checkCompanions(exports);

    Project project = loadInputs(call, call.operands(), kept.value_or(Project{}));
    const auto [scale, aimed, chart] = settleTuning(call, project);
    if (call.has("technician")) {
        project.visit().technician = call.text("technician");
    }
    if (call.has("contact")) {
        project.visit().contact = call.text("contact");
    }
    applyOwnerOption(call, project.visit());
    if (outputs.isEmpty()) {
        print(chartTable(chart).toCsv());
    }
    const ChartRecord withEarlierVisits{kept ? withVisitsOf(*kept, project) : project, scale, chart};
    const std::optional<MusicSummary> music = musicSummaryOf(withEarlierVisits.project, chart);
    const Report report = chooseReport(askedReport, music, chart);
    for (const QString& output : outputs) {
        if (!isExportable(output)) {
            auto file = opened.extract(output);
            addVisitTo(call, output, file ? &file.mapped() : nullptr, project);
        } else if (report == Report::Music && output.endsWith(".pdf", Qt::CaseInsensitive)) {
            orAbort(exportMusicReport(output, withEarlierVisits, paper));
        } else {
            orAbort(exportChart(output, {project, scale, chart}, paper));
        }
    }
    if (music && !chart.tuningHasBegun) {
        describeMusic(*music);
    } else if (const std::optional<Hertz> found = scale.pitchAsFound()) {
        say((chart.tuningHasBegun ? Call::tr("%1; the piano was found at A%2.")
                                  : Call::tr("%1; the piano stands at A%2."))
                .arg(VisitText::keysMeasured(scale) + VisitText::keysKnownBefore(scale))
                .arg(found->value, 0, 'f', 1));
    }
}

} // namespace

Command tuneCommand() {
    return {
        .name = "tune",
        .operands = "INPUT...",
        .mostOperands = anyNumber,
        .summary = Call::tr("Compute a piano's tuning chart from its recordings."),
        .example = "recordings/ --a4 442 -o chart.csv",
        .options =
            Options{
                {{"o", "output"},
                 Call::tr("Write to this file instead of printing the chart: a chart (.csv, .json), a report "
                          "(.pdf), plots (%1), a synthesiser tuning (.scl, .tun, .syx), or a project (.piano), "
                          "to which a visit is added. May be repeated.")
                     .arg(canWriteSvg() ? ".png, .svg" : ".png"),
                 "FILE"},
                {{"report"},
                 Call::tr("Which PDF to write: tuning (the report with the chart) or music (one page on what "
                          "the music showed). The default is music if most keys were measured from music."),
                 "WORD"},
                dateOption(),
                paperOption(),

                {{"technician"}, Call::tr("Your name, for the report."), "TEXT"},
                {{"contact"}, Call::tr("Your phone number or address, for the report."), "TEXT"},
                ownerOption()} +
            tuningOptions() + inputOptions(),
        .run = tune,
        .paints = isPainted};
}

} // namespace railsback
