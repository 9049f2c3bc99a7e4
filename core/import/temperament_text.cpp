#include "core/import/temperament_text.h"

#include "core/disk/paths.h"
#include "core/import/read_text.h"
#include "core/import/scala.h"
#include "core/words/note_names.h"
#include "core/words/text.h"

#include <QFileInfo>
#include <QMap>
#include <QRegularExpression>

namespace railsback {

namespace {

constexpr qint64 largestTemperamentFile = 1'000'000;

bool isTuneLabName(const QString& path) {
    return path.endsWith(".tem", Qt::CaseInsensitive);
}

/// As TuneLab writes it, whatever names the user has chosen.
QString englishNameOf(int pitchClass) {
    return Text::of(keys::C4 + pitchClass).chopped(1);
}

struct TuneLabLine {
    int number = 0;
    QString text;
    QString note;
    Cents offset;
};

/// The lines that begin with a note and a number. Any other is taken for a title or a remark.
std::vector<TuneLabLine> tuneLabLinesIn(const QString& text) {
    static const QString note = QStringLiteral("([a-h](?:[#♯b♭]|is|es|(?<=[ae])s)?)");
    // A second name may follow the first, as in A#/Bb, and free text the number.
    static const QRegularExpression entry(
        '^' + note + R"((?: ?[/(] ?)" + note + R"(\)?)?[ :=;]+)" +
            QStringLiteral(R"(([+\p{Pd}−]?(?:\d+(?:[.,]\d+)?|[.,]\d+))(?![.,/]?\d|e[-+]?\d))"),
        QRegularExpression::CaseInsensitiveOption);
    std::vector<TuneLabLine> lines;
    int number = 0;
    for (const QString& line : text.split('\n')) {
        ++number;
        if (const QRegularExpressionMatch match = entry.match(line.simplified()); match.hasMatch()) {
            // Of two names, B is the one that differs from country to country.
            const bool secondIsSurer = match.hasCaptured(2) && match.captured(1).toUpper() == "B";
            lines.push_back({number, line.simplified(), match.captured(secondIsSurer ? 2 : 1),
                             Cents{Text::toNumber(match.captured(3)).value_or(INFINITY)}});
        }
    }
    return lines;
}

} // namespace

bool TemperamentText::isFileName(const QString& path) {
    return isTuneLabName(path) || path.endsWith(".scl", Qt::CaseInsensitive);
}

Result<Temperament> TemperamentText::readFile(const QString& path) {
    Result<Temperament> temperament = readBytes(path, largestTemperamentFile)
                                          .map(decodeText)
                                          .and_then(isTuneLabName(path) ? parseTuneLab : Scala::parse);
    if (!temperament) {
        return failure(disk::aboutFile(path, temperament.error()));
    }
    temperament->name = QFileInfo(path).fileName().toStdString();
    return temperament;
}

Result<Temperament> TemperamentText::parseTuneLab(const QString& text) {
    const std::vector<TuneLabLine> lines = tuneLabLinesIn(text);
    const Spelling spelling{.german = std::ranges::any_of(lines, [](const TuneLabLine& line) {
                                return line.note.compare("H", Qt::CaseInsensitive) == 0;
                            })};
    QMap<int, Cents> offsets;
    QMap<int, TuneLabLine> tooFar;
    for (const TuneLabLine& line : lines) {
        const int pitchClass = noteNameIn(line.note + '4', spelling).value_or(keys::C4).pitchClass();
        // A title may begin like a note and its cents, as "A 415 Vallotti" does.
        if (abs(line.offset) > furthestDegree) {
            tooFar[pitchClass] = line;
            continue;
        }
        // A table that runs from C to C names one note twice.
        if (offsets.value(pitchClass, line.offset) != line.offset) {
            return failure(tr("line %1 gives %2 a second time, with a different offset")
                               .arg(line.number)
                               .arg(englishNameOf(pitchClass)));
        }
        offsets[pitchClass] = line.offset;
    }
    for (const auto& [pitchClass, line] : tooFar.asKeyValueRange()) {
        if (!offsets.contains(pitchClass)) {
            return failure(tr("line %1, \"%2\", is over a semitone from equal temperament")
                               .arg(line.number)
                               .arg(line.text.left(30)));
        }
    }
    if (offsets.isEmpty()) {
        return failure(
            tr("it is not a TuneLab temperament: no line has a note and its cents, such as \"C# -1.5\""));
    }
    Temperament temperament{Temperament::customName};
    QStringList missing;
    for (int pitchClass = 0; pitchClass < 12; ++pitchClass) {
        temperament.degrees.at(pitchClass) = offsets.value(pitchClass);
        if (!offsets.contains(pitchClass)) {
            missing << englishNameOf(pitchClass);
        }
    }
    if (!missing.isEmpty()) {
        return failure(tr("no line gives the cents of %1 as a plain number").arg(missing.join(", ")));
    }
    return temperament;
}

Result<Temperament> TemperamentText::parseOffsets(const QString& text) {
    // A comma between two digits is a decimal one, unless nothing else parts the numbers.
    static const QRegularExpression between(R"([/;\s]+|,(?!\d))");
    QStringList numbers = text.split(between, Qt::SkipEmptyParts);
    if (!text.trimmed().contains(QRegularExpression(R"([/;\s])"))) {
        numbers = text.split(',');
    }
    if (numbers.size() != 12) {
        return failure(
            numbers.size() == 1
                ? tr("twelve offsets are needed, from C to B, and there is only 1")
                : tr("twelve offsets are needed, from C to B, and there are %1").arg(numbers.size()));
    }
    Temperament temperament{Temperament::customName};
    for (int pitchClass = 0; pitchClass < 12; ++pitchClass) {
        const std::optional<double> cents = Text::toNumber(numbers[pitchClass]);
        if (!cents || std::abs(*cents) > furthestDegree.value) {
            return failure(tr("the offset of %1, \"%2\", is not a number of cents from -%3 to %3")
                               .arg(englishNameOf(pitchClass), numbers[pitchClass].left(30),
                                    QString::number(furthestDegree.value)));
        }
        temperament.degrees.at(pitchClass) = Cents{*cents};
    }
    return temperament;
}

} // namespace railsback
