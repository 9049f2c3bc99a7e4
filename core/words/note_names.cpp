#include "core/words/note_names.h"

#include <array>
#include <atomic>

#include <QMap>
#include <QRegularExpression>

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

std::optional<Key> noteNameIn(const QString& text, Spelling spelling) {
    static const QRegularExpression pattern(
        QStringLiteral(R"((?<!\p{L})(do|r[eé]|mi|fa|sol|la|si|[a-h])(#|♯|is|sharp|♭|es|flat|s|b)?)"
                       R"(([ _]?)(-[12]|[0-8])(?![0-9])([#♯♭](?![0-9]))?)"),
        QRegularExpression::CaseInsensitiveOption);
    static const QMap<QString, int> naturals{{"c", 0},  {"d", 2},   {"e", 4},  {"f", 5},  {"g", 7},  {"a", 9},
                                             {"b", 11}, {"h", 11},  {"do", 0}, {"re", 2}, {"ré", 2}, {"mi", 4},
                                             {"fa", 5}, {"sol", 7}, {"la", 9}, {"si", 11}};
    static const QStringList flats{"b", "♭", "es", "flat"};
    std::optional<Key> key;
    for (const QRegularExpressionMatch& match :
         pattern.globalMatch(text.normalized(QString::NormalizationForm_C).toCaseFolded())) {
        const QString letter = match.captured(1);
        const QString sign = match.captured(match.hasCaptured(2) ? 2 : 5);
        int step = 1;
        if (flats.contains(sign) || (sign == "s" && (letter == "e" || (letter == "a" && spelling.german)))) {
            step = -1;
        } else if (sign.isEmpty() && !(spelling.underscoreIsSharp && match.captured(3) == "_")) {
            step = letter == "b" && spelling.german ? -1 : 0;
        }
        key = Key{12 * (match.captured(4).toInt() + 1) + naturals.value(letter) + step};
    }
    return key;
}

QString typesetNameOf(Key key) {
    return nameOf(key).replace('#', QStringLiteral("♯"));
}

} // namespace railsback
