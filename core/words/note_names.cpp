#include "core/words/note_names.h"

#include <array>
#include <atomic>

namespace railsback {

namespace {
std::atomic<NoteNames> namesInUse = NoteNames::English;
}

QStringList noteNamesCodes() {
    return {"english", "german", "solfege"};
}

void useNoteNames(NoteNames names) {
    namesInUse = names;
}

NoteNames noteNamesInUse() {
    return namesInUse;
}

QString pitchClassNameOf(Key key) {
    static constexpr std::array german{"C", "Cis", "D", "Dis", "E", "F", "Fis", "G", "Gis", "A", "B", "H"};
    static constexpr std::array solfege{"Do",  "Do#", "Re",   "Re#", "Mi",  "Fa",
                                        "Fa#", "Sol", "Sol#", "La",  "La#", "Si"};
    switch (noteNamesInUse()) {
    case NoteNames::German:
        return german.at(key.pitchClass());
    case NoteNames::Solfege:
        return solfege.at(key.pitchClass());
    case NoteNames::English:
        break;
    }
    return QString::fromStdString((keys::C4 + key.pitchClass()).name()).chopped(1);
}

QString nameOf(Key key) {
    return pitchClassNameOf(key) + QString::number((key.midi - key.pitchClass()) / 12 - 1);
}

QString typesetNameOf(Key key) {
    return nameOf(key).replace('#', QStringLiteral("♯"));
}

} // namespace railsback
