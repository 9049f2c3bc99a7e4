#include "app/commands.h"
#include "app/console.h"
#include "app/inputs.h"
#include "app/outputs.h"
#include "app/tuning_options.h"
#include "core/formats/chart_table.h"
#include "core/formats/music_text.h"
#include "core/formats/text.h"
#include "core/formats/visit_text.h"
#include "core/project/project_file.h"
#include "core/visit/visits.h"
#include "ui/report/exports.h"
#include "ui/report/music_report.h"

#include <QFileInfo>

namespace railsback {

namespace {

void addSessionTo(const Call& call, const QString& path, const Project& source) {
    Session session = source.session();
    session.id = QUuid::createUuid();
    if (!QFileInfo::exists(path)) {
        warn(orAbort(ProjectFile::create(path, {source.instrument, {session}})).takeWarnings());
        return;
    }
    ProjectFile file = openProject(path);
    Project project = file.project();
    applyInstrumentOptions(call, project);
    const TuningSettings& last = lastVisitOf(project).tuning().settings;
    if (const TuningSettings& now = session.tuning().settings;
        now.a4 != last.a4 || now.temperament != last.temperament) {
        warn({Call::tr("%1: the new session is at %2, %3, and the last one at %4, %5")
                  .arg(path, VisitText::concertPitch(now.a4), Text::of(now.temperament),
                       VisitText::concertPitch(last.a4), Text::of(last.temperament))});
    }
    project.addSession(session);
    orAbort(file.save(project));
    warn(file.takeWarnings());
}

QStringList reportNames() {
    return {"tuning", "music"};
}

bool wantsMusicReport(const Call& call, const std::optional<MusicSummary>& music, const Chart& chart) {
    if (!call.has("report")) {
        return music && music->musicKeys > music->singleKeys && !chart.pinsTurned;
    }
    const bool wanted = call.text("report") == "music";
    if (wanted && !music) {
        throw Abort{ExitStatus::UnusableInput,
                    Call::tr("--report music: no key of this session was measured from music.")};
    }
    return wanted;
}

/// `project`, with its current session as the latest visit of `kept`.
Project withSessionsOf(Project kept, const Project& project) {
    kept.instrument = project.instrument;
    kept.sessions.removeIf([&](const Session& each) { return each.id == project.session().id; });
    kept.currentSession = static_cast<int>(kept.sessions.size());
    kept.sessions << project.session();
    return kept;
}

void tellOf(const MusicSummary& music) {
    QStringList lines{MusicText::basisOf(music), MusicText::unheardIn(music), MusicText::pitchOf(music)};
    lines << MusicText::findingsOf(music) << MusicText::limits();
    lines.removeAll(QString());
    say(lines.join('\n'));
    warn(MusicText::doubtsAbout(music));
}

void tune(const Call& call) {
    // A wrong call, or a project that cannot take the result, is refused before any work is done.
    std::ignore = withOptions({}, call);
    const QStringList outputs = call.texts("output");
    const QPageSize::PageSizeId paper = paperOf(call);
    applyNoteNames(call);
    std::ignore = call.choice("report", reportNames());
    std::optional<Project> kept;
    QStringList exports;
    for (const QString& output : outputs) {
        if (isExportable(output)) {
            exports << output;
        } else if (!ProjectFile::isProject(output)) {
            throw Abort{ExitStatus::WrongCall, unknownExport(output, {"piano"})};
        } else if (QFileInfo::exists(output)) {
            kept = openProject(output).project();
        }
    }
    refuseToReplaceInputs(call, exports);

    Project project = loadInputs(call, call.operands(), kept ? kept->instrument : Instrument{});
    const auto [scale, aimed, chart] = settleTuning(call, project);
    if (call.has("technician")) {
        project.session().technician = call.text("technician");
    }
    if (call.has("contact")) {
        project.session().contact = call.text("contact");
    }
    if (outputs.isEmpty()) {
        print(chartTable(chart).toCsv());
    }
    const ChartRecord withEarlierVisits{kept ? withSessionsOf(*kept, project) : project, scale, chart};
    const std::optional<MusicSummary> music = musicSummaryOf(withEarlierVisits.project, chart);
    const bool musicReport = wantsMusicReport(call, music, chart);
    for (const QString& output : outputs) {
        if (!isExportable(output)) {
            addSessionTo(call, output, project);
        } else if (musicReport && output.endsWith(".pdf", Qt::CaseInsensitive)) {
            orAbort(exportMusicReport(output, withEarlierVisits, paper));
        } else {
            orAbort(exportChart(output, {project, scale, chart}, paper));
        }
    }
    if (music && !chart.pinsTurned) {
        tellOf(*music);
    } else if (const std::optional<Hertz> found = scale.pitchAsFound()) {
        say((chart.pinsTurned ? Call::tr("%1 of %2 keys measured; the piano was found at A%3.")
                              : Call::tr("%1 of %2 keys measured; the piano stands at A%3."))
                .arg(scale.measuredCount())
                .arg(scale.compass().size())
                .arg(found->value, 0, 'f', 1));
    }
}

} // namespace

Command tuneCommand() {
    return {.name = "tune",
            .operands = "INPUT...",
            .mostOperands = anyNumber,
            .summary = Call::tr("Compute a piano's tuning chart from its recordings."),
            .example = "recordings/ --a4 442 -o chart.csv",
            .options =
                QList<QCommandLineOption>{
                    {{"o", "output"},
                     Call::tr("A .csv .json .pdf %1 .scl .tun or .syx, or a .piano to add a session to.")
                         .arg(canWriteSvg() ? ".png .svg" : ".png"),
                     "OUT"},
                    {"report",
                     Call::tr("What a .pdf holds: tuning (the report and the chart), or music (one page). The "
                              "default is music where most keys were heard in music."),
                     "WORD"},
                    paperOption(),
                    noteNamesOption(),
                    {"technician", Call::tr("The name on the report."), "TEXT"},
                    {"contact", Call::tr("How the owner reaches the technician, for the report."), "TEXT"}} +
                tuningOptions() + inputOptions(),
            .run = tune,
            .paints = isPainted};
}

} // namespace railsback
