#include "app/commands.h"
#include "app/console.h"
#include "app/inputs.h"
#include "app/outputs.h"
#include "core/disk/paths.h"
#include "core/visit/visits.h"
#include "ui/report/comparison_report.h"
#include "ui/report/exports.h"

namespace railsback {

namespace {

void compare(const Call& call) {
    const QStringList outputs = call.texts("output");
    for (const QString& output : outputs) {
        if (!output.endsWith(".csv", Qt::CaseInsensitive) && !output.endsWith(".pdf", Qt::CaseInsensitive)) {
            throw Abort{ExitStatus::WrongCall,
                        disk::aboutFile(output, Call::tr("the name must end in .csv or .pdf"))};
        }
    }
    refuseToReplaceInputs(call, outputs);
    const QPageSize::PageSizeId paper = paperOf(call);

    const bool allVisits = call.has("all-visits") || call.operands().size() == 1;
    QList<PianoVisit> visits;
    for (const QString& path : call.operands()) {
        const Project project = loadInputs(call, {path});
        for (const int index : allVisits ? visitsByDate(project) : QList{project.currentVisit}) {
            const Visit& visit = project.visits[index];
            if (!visit.isEmpty()) {
                visits << PianoVisit{project.instrument, visit};
            }
        }
    }
    if (visits.size() < 2) {
        throw Abort{
            ExitStatus::WrongCall,
            Call::tr(
                "There is only one visit to compare. Name two inputs, or a project with at least two visits.")};
    }

    const Comparison comparison = Comparison::of(visits);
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
            .summary = Call::tr("Compare visits or instruments, each with the one before it."),
            .example = "last-year.ept today/ -o comparison.pdf",
            .options = Options{{{"o", "output"},
                                Call::tr("Write the comparison to this .csv or .pdf file. May be repeated."),
                                "FILE"},
                               paperOption(),

                               {{"summary"}, Call::tr("Print a row for each visit instead of each key.")},
                               {{"all-visits", "all-sessions"},
                                Call::tr("Compare every visit of each project, not only its current one. With "
                                         "a single input this is the default.")}} +
                       inputOptions(),
            .run = compare,
            .paints = isPainted};
}

} // namespace railsback
