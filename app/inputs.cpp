#include "app/inputs.h"

#include "app/console.h"
#include "core/formats/text.h"
#include "core/jobs/import.h"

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
            Call::tr("85, 88, 92, 97, or a range such as F1-F6 that lies within C0-B8 and holds A3-A4"));
    }
    return {*lowest, *highest};
}

} // namespace

QList<QCommandLineOption> inputOptions() {
    return {{"blind", Call::tr("Ignore the files' names, and name the keys from their sound.")},
            {"compass", Call::tr("85, 88 (the default), 92, 97, or a range such as F1-F6."), "KEYS"},
            {"last-wound", Call::tr("The highest key with wound strings; found from B if not given."), "KEY"},
            {"found-a4", Call::tr("Roughly where A4 stands now, for unnamed notes far from A440."), "HZ"}};
}

Inputs loadInputs(const Call& call, const QStringList& paths) {
    Inputs inputs;
    if (call.has("compass")) {
        inputs.instrument.compass = compassOf(call);
    }
    inputs.instrument.lastWoundKey = call.key("last-wound");
    ImportOptions options{.compass = inputs.instrument.compass, .blind = call.has("blind")};
    if (const std::optional<double> found = call.number("found-a4", 350, 500)) {
        options.pitchAsFound = Hertz{*found};
    }

    Imported imported;
    {
        ProgressLine line(Call::tr("Measuring"));
        imported = importRecordings(paths, options, [&](double done) { return line.show(done); });
    }
    warn(imported.remarks);
    inputs.session.takes = std::move(imported.takes);
    if (std::ranges::none_of(inputs.session.takes, [](const Take& take) { return take.note.isUsable(); })) {
        throw Abort{ExitStatus::UnusableInput, Call::tr("There is no usable note in the input.")};
    }
    return inputs;
}

} // namespace railsback
