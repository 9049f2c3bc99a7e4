#include "app/commands.h"
#include "app/console.h"
#include "app/inputs.h"
#include "app/tuning_options.h"
#include "core/formats/chart_table.h"
#include "core/formats/write_file.h"

namespace railsback {

namespace {

void tune(const Call& call) {
    // A wrong call is refused before any work is done.
    std::ignore = withOptions({}, call);
    const QStringList outputs = call.texts("output");
    for (const QString& output : outputs) {
        if (!output.endsWith(".csv", Qt::CaseInsensitive)) {
            throw Abort{ExitStatus::WrongCall, Call::tr("%1: the name must end in .csv").arg(output)};
        }
    }

    Inputs inputs = loadInputs(call, call.operands());
    const Scale scale = scaleOf(inputs.instrument, inputs.session);
    settleTuning(call, scale, inputs.session);
    const Tuning& tuning = inputs.session.tuning();
    const QByteArray csv = chartTable(makeChart(scale, *tuning.curve, tuning.settings.a4)).toCsv();
    if (outputs.isEmpty()) {
        print(csv);
    }
    for (const QString& output : outputs) {
        orAbort(writeFile(output, csv));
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
                    {{"o", "output"}, Call::tr("A .csv file, instead of standard output."), "OUT"}} +
                tuningOptions() + inputOptions(),
            .run = tune};
}

} // namespace railsback
