#include "app/commands.h"
#include "app/console.h"
#include "app/inputs.h"
#include "app/tuning_options.h"
#include "core/formats/chart_table.h"
#include "core/formats/write_file.h"
#include "core/project/project_file.h"

#include <QFileInfo>

namespace railsback {

namespace {

void addSessionTo(const QString& path, const Project& source) {
    Session session = source.session();
    session.id = QUuid::createUuid();
    if (!QFileInfo::exists(path)) {
        warn(orAbort(ProjectFile::create(path, {source.instrument, {session}})).takeWarnings());
        return;
    }
    ProjectFile file = orAbort(ProjectFile::open(path));
    Project project = file.project();
    project.addSession(session);
    orAbort(file.save(project));
    warn(file.takeWarnings());
}

void tune(const Call& call) {
    // A wrong call, or a project that cannot take the result, is refused before any work is done.
    std::ignore = withOptions({}, call);
    const QStringList outputs = call.texts("output");
    Instrument instrument;
    for (const QString& output : outputs) {
        if (!ProjectFile::hasProjectName(output) && !output.endsWith(".csv", Qt::CaseInsensitive)) {
            throw Abort{ExitStatus::WrongCall, Call::tr("%1: the name must end in .csv or .piano").arg(output)};
        }
        if (ProjectFile::hasProjectName(output) && QFileInfo::exists(output)) {
            instrument = orAbort(ProjectFile::open(output)).project().instrument;
        }
    }

    Project project = loadInputs(call, call.operands(), instrument);
    const auto [scale, chart] = settleTuning(call, project);
    const QByteArray csv = chartTable(chart).toCsv();
    if (outputs.isEmpty()) {
        print(csv);
    }
    for (const QString& output : outputs) {
        ProjectFile::hasProjectName(output) ? addSessionTo(output, project) : orAbort(writeFile(output, csv));
    }
    say(Call::tr("%1 of %2 keys measured; the piano stands at A%3.")
            .arg(scale.measuredCount())
            .arg(scale.compass().size())
            .arg(scale.pitchAsFound()->value, 0, 'f', 1));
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
                     Call::tr("A .csv file, or a .piano project to add a session to. May be repeated."),
                     "OUT"}} +
                tuningOptions() + inputOptions(),
            .run = tune};
}

} // namespace railsback
