#include "app/commands.h"
#include "app/console.h"
#include "app/inputs.h"
#include "app/outputs.h"
#include "ui/report/comparison_report.h"
#include "ui/report/exports.h"

namespace railsback {

namespace {

void compare(const Call& call) {
    const QStringList outputs = call.texts("output");
    for (const QString& output : outputs) {
        if (!output.endsWith(".csv", Qt::CaseInsensitive) && !output.endsWith(".pdf", Qt::CaseInsensitive)) {
            throw Abort{ExitStatus::WrongCall, Call::tr("%1: the name must end in .csv or .pdf").arg(output)};
        }
    }
    refuseToReplaceInputs(call, outputs);
    const QPageSize::PageSizeId paper = paperOf(call);
    applyNoteNames(call);
    const bool all = call.has("all-sessions") || call.operands().size() == 1;
    QList<PianoSession> sessions;
    for (const QString& path : call.operands()) {
        const Project project = loadInputs(call, {path});
        QList<Session> own = all ? project.sessions : QList{project.session()};
        std::ranges::stable_sort(own, std::less{},
                                 [](const Session& session) { return session.date.toJulianDay(); });
        for (const Session& session : std::as_const(own)) {
            if (!session.isEmpty()) {
                sessions << PianoSession{project.instrument, session};
            }
        }
    }
    if (sessions.size() < 2) {
        throw Abort{ExitStatus::WrongCall,
                    Call::tr("compare needs two inputs, or a project with two sessions.")};
    }

    const Comparison comparison = Comparison::of(sessions);
    if (call.has("summary") || outputs.isEmpty()) {
        print((call.has("summary") ? comparison.summaryTable() : comparison.keyTable()).toCsv());
    }
    for (const QString& output : outputs) {
        orAbort(exportComparison(output, comparison, paper));
    }
    say((comparison.titles + comparison.overview()).join('\n'));
    for (const Finding& finding : comparison.findings) {
        say(comparison.describe(finding));
    }
}

} // namespace

Command compareCommand() {
    return {.name = "compare",
            .operands = "INPUT INPUT...",
            .mostOperands = anyNumber,
            .summary = Call::tr("Set visits or instruments side by side, each against the one before."),
            .example = "last-year.ept today/ -o comparison.pdf",
            .options =
                QList<QCommandLineOption>{
                    {{"o", "output"}, Call::tr("A .csv or .pdf file. May be repeated."), "OUT"},
                    paperOption(),
                    noteNamesOption(),
                    {"summary", Call::tr("Print a row for each session instead of each key.")},
                    {"all-sessions", Call::tr("All of each project's sessions, as for a single input.")}} +
                inputOptions(),
            .run = compare,
            .paints = isPainted};
}

} // namespace railsback
