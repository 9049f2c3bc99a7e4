#include "app/commands.h"
#include "app/console.h"
#include "app/inputs.h"
#include "core/export/chart_table.h"

namespace railsback {

Command analyzeCommand() {
    return {.name = "analyze",
            .operands = "INPUT...",
            .mostOperands = anyNumber,
            .summary =
                Call::tr("Measure recordings, and print each note's pitch, inharmonicity and partials as CSV."),
            .example = "recordings/ --ignore-names",
            .options = inputOptions(),
            .run = [](const Call& call) {
                print(
                    recordingTable(loadInputs(call, call.operands(), {}, Mixtures::Allowed).visit().recordings)
                        .toCsv());
            }};
}

} // namespace railsback
