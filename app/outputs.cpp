#include "app/outputs.h"

#include "core/disk/paths.h"
#include "core/export/chart_files.h"
#include "core/import/sound_files.h"

namespace railsback {

void refuseToReplaceInputs(const Call& call, const QStringList& outputs) {
    QStringList replaced = outputs;
    for (const QString& output : outputs) {
        replaced << companionOf(output).value_or(output);
    }
    replaced.removeIf([](const QString& path) { return !disk::exists(path); });
    if (replaced.isEmpty()) {
        return;
    }
    QStringList inputs = call.operands() + listSoundFiles(call.operands()).paths;
    if (call.has("temperament")) {
        inputs << call.text("temperament");
    }
    for (const QString& output : std::as_const(replaced)) {
        for (const QString& input : std::as_const(inputs)) {
            if (disk::areSameFile(output, input)) {
                throw Abort{
                    ExitStatus::WrongCall,
                    Call::tr("Writing %1 would replace the input %2. Choose another name for the output.")
                        .arg(disk::shownPath(output), disk::shownPath(input))};
            }
        }
    }
}

} // namespace railsback
