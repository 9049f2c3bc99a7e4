#include "core/import/scala.h"

#include "core/words/text.h"

#include <QRegularExpression>

namespace railsback {

namespace {

/// A scale that repeats this close to 1200 cents repeats at the octave.
constexpr Cents octaveWithin{0.01};
/// A scale whose mean step is this close to 100 cents is a stretched equal temperament.
constexpr Cents stretchedSemitoneWithin{2};

std::optional<Cents> pitchIn(const QString& line) {
    // A value with a point (or, from a careless editor, a comma) is in cents, and any other is a ratio.
    static const QRegularExpression cents(R"(^\s*([-+]?(?:\d+\.\d*|\.\d+|\d+,\d+))(?![\d.,/]))");
    static const QRegularExpression ratio(R"(^\s*(\d{1,18})(?:\s*/\s*(\d{1,18}))?(?![\d./]))");
    if (const QRegularExpressionMatch match = cents.match(line); match.hasMatch()) {
        const std::optional<double> value = Text::toNumber(match.captured(1));
        return value ? std::optional(Cents{*value}) : std::nullopt;
    }
    const QRegularExpressionMatch match = ratio.match(line);
    const double above = match.captured(1).toDouble();
    const double below = match.hasCaptured(2) ? match.captured(2).toDouble() : 1;
    return above > 0 && below > 0 ? std::optional(interval(Hertz{below}, Hertz{above})) : std::nullopt;
}

} // namespace

QString Scala::stretchIsNoTemperament() {
    return tr(
        "That is a stretch, and Railsback finds the stretch from the piano's own strings. For wide octaves "
        "with pure twelfths, choose the style Pure twelfths (--style pure-twelfths) and a temperament that "
        "repeats at 2/1");
}

Result<Temperament> Scala::parse(const QString& text) {
    // Each with its number. The description comes first, and counts even when it is empty.
    QList<std::pair<int, QString>> lines;
    int number = 0;
    for (const QString& line : text.split('\n')) {
        ++number;
        if (!line.trimmed().startsWith('!') && (lines.isEmpty() || !line.trimmed().isEmpty())) {
            lines.emplace_back(number, line.simplified());
        }
    }
    bool counted = false;
    const int count = lines.value(1).second.section(QRegularExpression("[ !]"), 0, 0).toInt(&counted);
    if (!counted) {
        return failure(tr("it is not a Scala file: the number of notes must follow the description"));
    }
    if (const std::optional<Cents> repeat =
            count > 0 && count < lines.size() - 1 ? pitchIn(lines[count + 1].second) : std::nullopt;
        count != 12 && repeat && abs(*repeat - Cents{100.0 * count}) > octaveWithin &&
        abs(*repeat / count - Cents{100}) < stretchedSemitoneWithin) {
        return failure(tr("it has %1 notes in %2 cents, so it does not repeat at the octave. %3")
                           .arg(count)
                           .arg(repeat->value)
                           .arg(stretchIsNoTemperament()));
    }
    if (count != 12 || lines.size() < 14) {
        return failure(count == 1    ? tr("it has 1 note, and a piano's temperament needs 12")
                       : count != 12 ? tr("it has %1 notes, and a piano's temperament needs 12").arg(count)
                                     : tr("it is cut off after %1 of its 12 notes").arg(lines.size() - 2));
    }
    Temperament temperament;
    for (int degree = 1; degree <= 12; ++degree) {
        const auto& [place, line] = lines[degree + 1];
        const std::optional<Cents> pitch = pitchIn(line);
        if (!pitch) {
            return failure(
                tr("line %1, \"%2\", is neither cents nor a positive ratio").arg(place).arg(line.left(30)));
        }
        const Cents offset = *pitch - Cents{100.0 * degree};
        if (degree == 12 && abs(offset) > octaveWithin && abs(offset) <= furthestDegree) {
            return failure(tr("line %1: it repeats at %2 cents, not at the octave. %3")
                               .arg(place)
                               .arg(pitch->value)
                               .arg(stretchIsNoTemperament()));
        }
        if (abs(offset) > furthestDegree) {
            return failure(tr("line %1, \"%2\", is %3 cents, over a semitone from its key (Scala reads a value "
                              "without a decimal point as a ratio)")
                               .arg(place)
                               .arg(line.left(30), QString::number(pitch->value)));
        }
        temperament.degrees.at(degree % 12) = degree == 12 ? Cents{} : offset;
    }
    return temperament;
}

} // namespace railsback
