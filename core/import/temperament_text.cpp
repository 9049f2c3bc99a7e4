#include "core/import/temperament_text.h"

#include "core/disk/paths.h"
#include "core/import/read_text.h"
#include "core/import/scala.h"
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
    // Free text may follow the number. Any other line is taken for a title or a remark.
    static const QRegularExpression entry(QStringLiteral(
        R"(^([A-Ga-g][#♯b♭]?)[ :=;]+([-+−]?(?:\d+(?:[.,]\d+)?|[.,]\d+))(?![.,/]?\d|[eE][-+]?\d))"));
    QMap<int, Cents> offsets;
    int number = 0;
    for (const QString& line : text.split('\n')) {
        ++number;
        const QRegularExpressionMatch match = entry.match(line.simplified());
        const std::optional<Key> key = match.hasMatch() ? Text::toKey(match.captured(1) + '4') : std::nullopt;
        if (!key) {
            continue;
        }
        const Cents offset{Text::toNumber(match.captured(2)).value_or(INFINITY)};
        if (abs(offset) > furthestDegree) {
            return failure(tr("line %1, \"%2\", is over a semitone from equal temperament")
                               .arg(number)
                               .arg(line.simplified().left(30)));
        }
        // A table that runs from C to C names one note twice.
        if (offsets.value(key->pitchClass(), offset) != offset) {
            return failure(tr("line %1 gives %2 a second time, with a different offset")
                               .arg(number)
                               .arg(englishNameOf(key->pitchClass())));
        }
        offsets[key->pitchClass()] = offset;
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
