#include "core/measure/unison.h"

#include "app/commands.h"
#include "app/console.h"
#include "core/disk/paths.h"
#include "core/export/table.h"
#include "core/import/import.h"
#include "core/visit/visit.h"
#include "core/words/text.h"

namespace railsback {

namespace {

void unison(const Call& call) {
    const std::optional<qint64> strings = call.wholeNumber("strings", 1, 3);
    const QString path = call.operands().front();
    const Imported imported =
        importRecordings({path}, {.compass = {keys::C0, keys::B8}, .playing = Playing::SingleNotes},
                         [](double) { return true; });
    warn(imported.remarks);
    if (imported.recordings.isEmpty() || !imported.recordings.front().note.isUsable()) {
        throw Abort{ExitStatus::UnusableInput, Call::tr("No usable piano note was found in the input.")};
    }
    if (imported.recordings.size() > 1) {
        warn({Call::tr("%1 has %2 notes, and only the first was measured")
                  .arg(disk::shownPath(path), QString::number(imported.recordings.size()))});
    }
    const Recording& recording = imported.recordings.front();
    const std::optional<Unison> resolved =
        resolveUnison(orAbort(recording.blow()).note(), recording.note.measurement,
                      static_cast<int>(strings.value_or(Instrument{}.stringCount(recording.key))));
    if (!resolved) {
        throw Abort{ExitStatus::UnusableInput,
                    Call::tr("%1: the note is too short or too faint to tell its strings apart. Record it "
                             "again, and hold the key longer")
                        .arg(disk::shownPath(path))};
    }
    Table table{{"string", "hz", "offset_cents", "uncertainty_cents", "midi", "note", "motion", "partial",
                 "beat_hz", "verdict", "within_cents"}};
    for (const Unison::String& string : resolved->strings) {
        table.rows.push_back(
            {figure(static_cast<int>(table.rows.size()) + 1), figure(string.frequency, 4),
             figure(string.offset, 2), string.offset ? figure(string.uncertainty, 2) : Cell{},
             figure(recording.key.midi), Text::of(recording.key),
             QStringList{"single", "beating", "coupled"}.at(static_cast<int>(resolved->motion)),
             figure(resolved->partial), figure(resolved->beat, 3),
             QStringList{"one-string", "clean", "apart", "cannot-tell"}.at(static_cast<int>(resolved->verdict)),
             figure(resolved->within, 1)});
    }
    print(table.toCsv());
    say(Text::of(*resolved));
}

} // namespace

Command unisonCommand() {
    return {.name = "unison",
            .operands = "FILE",
            .summary =
                Call::tr("Measure how far apart the strings of one key are, from one blow without mutes."),
            .example = "A4.wav",
            .options =
                {{{"strings"},
                  Call::tr(
                      "How many strings the key has. By default one up to F#1, two up to B2, and three above."),
                  "N"}},
            .run = unison};
}

} // namespace railsback
