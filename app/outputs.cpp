#include "app/outputs.h"

#include "app/console.h"
#include "core/disk/paths.h"
#include "core/export/chart_files.h"
#include "core/export/synthesiser_tunings.h"
#include "core/import/read_text.h"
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

void checkCompanions(const QStringList& outputs) {
    constexpr qint64 largestMapping = 1'000'000;
    for (const QString& output : outputs) {
        const std::optional<QString> companion = companionOf(output);
        if (!companion || !disk::isFile(*companion) || outputs.contains(*companion)) {
            continue;
        }
        if (!isOwnScalaMapping(readBytes(*companion, largestMapping).value_or(QByteArray()))) {
            throw Abort{
                ExitStatus::UnusableInput,
                Call::tr("%1 needs its own keyboard mapping, which would replace %2. Choose another name, "
                         "or allow that by adding -o %2")
                    .arg(disk::shownPath(output), disk::shownPath(*companion))};
        }
        say(Call::tr("%1 belongs to %2, and is written anew with it.")
                .arg(disk::shownPath(*companion), disk::shownPath(output)));
    }
}

} // namespace railsback
