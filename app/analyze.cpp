#include "app/commands.h"
#include "app/console.h"
#include "app/inputs.h"
#include "core/formats/chart_table.h"

namespace railsback {

Command analyzeCommand() {
    return {.name = "analyze",
            .operands = "INPUT...",
            .mostOperands = anyNumber,
            .summary = Call::tr(
                "Measure notes or music: a CSV row for each note or key, with its pitch, B and partials."),
            .example = "recordings/ --blind",
            .options = inputOptions(),
            .run = [](const Call& call) {
                print(takeTable(loadInputs(call, call.operands()).session().takes).toCsv());
            }};
}

} // namespace railsback
