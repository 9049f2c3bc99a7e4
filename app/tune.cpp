#include "app/commands.h"
#include "app/console.h"
#include "app/inputs.h"
#include "app/outputs.h"
#include "app/tuning_options.h"
#include "core/formats/chart_table.h"
#include "core/formats/text.h"
#include "core/formats/visit_text.h"
#include "core/project/project_file.h"
#include "core/visit/visits.h"
#include "ui/report/exports.h"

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

void tune(const Call& call) {
    // A wrong call, or a project that cannot take the result, is refused before any work is done.
    std::ignore = withOptions({}, call);
    const QStringList outputs = call.texts("output");
    const QPageSize::PageSizeId paper = paperOf(call);
    applyNoteNames(call);
    Instrument instrument;
    QStringList exports;
    for (const QString& output : outputs) {
        if (isExportable(output)) {
            exports << output;
        } else if (!ProjectFile::isProject(output)) {
            throw Abort{ExitStatus::WrongCall, unknownExport(output, {"piano"})};
        } else if (QFileInfo::exists(output)) {
            instrument = openProject(output).project().instrument;
        }
    }
    refuseToReplaceInputs(call, exports);

    Project project = loadInputs(call, call.operands(), instrument);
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
    for (const QString& output : outputs) {
        !isExportable(output) ? addSessionTo(call, output, project)
                              : orAbort(exportChart(output, {project, scale, chart}, paper));
    }
    if (const std::optional<Hertz> found = scale.pitchAsFound()) {
        say((chart.pinsTurned ? Call::tr("%1 of %2 keys measured; the piano was found at A%3.")
                              : Call::tr("%1 of %2 keys measured; the piano stands at A%3."))
                .arg(scale.measuredCount())
                .arg(scale.compass().size())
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
            QList<QCommandLineOption>{
                {{"o", "output"},
                 Call::tr("A .csv .json .pdf .png .svg .scl .tun or .syx, or a .piano to add a session to."),
                 "OUT"},
                paperOption(),
                noteNamesOption(),
                {"technician", Call::tr("The name on the report."), "TEXT"},
                {"contact", Call::tr("How the owner reaches the technician, for the report."), "TEXT"}} +
            tuningOptions() + inputOptions(),
        .run = tune,
        .paints = isPainted};
}

} // namespace railsback
