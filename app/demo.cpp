#include "app/commands.h"
#include "app/console.h"
#include "core/audio/sound_file.h"
#include "core/base/parallel.h"
#include "core/disk/paths.h"
#include "core/export/table.h"
#include "core/export/write_file.h"
#include "core/synthesis/demo_piano.h"
#include "core/words/text.h"

#include <QDir>

namespace railsback {

namespace {

QString fileNameOf(Key key) {
    return QString("%1.flac").arg(key.midi, 3, 10, QChar('0'));
}

void demo(const Call& call) {
    const DemoPiano* piano = DemoPiano::named(call.has("piano") ? call.text("piano").toStdString() : "grand");
    if (piano == nullptr) {
        call.reject("piano", Call::tr("grand, upright or spinet"));
    }
    const qint64 seed = call.wholeNumber("seed", 0, 1'000'000'000).value_or(1);
    const QDir folder(call.operands().front());
    if (!folder.mkpath(".")) {
        throw Abort{ExitStatus::UnusableInput,
                    Call::tr("The folder %1 cannot be created. Choose another place.")
                        .arg(disk::shownPath(folder.path()))};
    }
    const std::vector<Key> all = Compass{}.keys();
    // Real recordings often have the same names as the demo's notes.
    for (const Key key : all) {
        orAbort(mayWriteSoundTo(folder.filePath(fileNameOf(key))));
    }
    std::vector<NoteRecipe> recipes;
    Table truth{{"file", "midi", "note", "hz", "cents", "inharmonicity", "strings"}};
    for (const Key key : all) {
        NoteRecipe& recipe = recipes.emplace_back(piano->recipe(key, seed));
        if (call.has("single-string")) {
            recipe.unison = {UnisonString{}};
        }
        const Hertz pitch = recipe.string.firstPartial;
        truth.rows.push_back({fileNameOf(key), figure(key.midi), Text::of(key), figure(pitch, 6),
                              figure(interval(equalTempered(key), pitch), 3),
                              figure(recipe.string.inharmonicity, 6, 'e'),
                              figure(static_cast<int>(recipe.unison.size()))});
    }
    orAbort(writeFile(folder.filePath("truth.csv"), truth.toCsv()));

    std::vector<Result<>> outcomes(all.size());
    const QString prefix = folder.path() + '/';
    ProgressLine line(Call::tr("Making the notes"));
    forEachInParallel(all.size(), [&](std::size_t i) {
        const Sound note = synthesise(recipes[i]);
        outcomes[i] = writeSoundFile(prefix + fileNameOf(all[i]), streamOf(note.view()), SoundFormat::Flac16,
                                     SoundTag::Demo);
        line.show(static_cast<double>(i) / static_cast<double>(all.size()));
    });
    std::ranges::for_each(outcomes, orAbort<void>);
}

} // namespace

Command demoCommand() {
    return {
        .name = "demo",
        .operands = "DIR",
        .summary = Call::tr("Make 88 synthetic piano notes to try Railsback on. Their exact pitch and "
                            "inharmonicity are in truth.csv."),
        .example = "spinet-notes --piano spinet",
        .options = {{{"piano"}, Call::tr("Which piano: grand (the default), upright or spinet."), "NAME"},
                    {{"single-string"}, Call::tr("Sound one string of each key, as if the others were muted.")},
                    {{"seed"},
                     Call::tr("Each number puts the piano out of tune in a different way; 1 by default."),
                     "N",
                     Topic::Advanced}},
        .run = demo};
}

} // namespace railsback
