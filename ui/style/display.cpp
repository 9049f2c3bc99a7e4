#include "ui/style/display.h"

#include "core/words/note_names.h"
#include "core/words/text.h"

#include <QLocale>

namespace railsback::display {

QString number(double value, int decimals) {
    QLocale locale;
    locale.setNumberOptions(QLocale::OmitGroupSeparator);
    const bool negative = std::round(value * std::pow(10, decimals)) < 0;
    return (negative ? QStringLiteral("−") : QString()) + locale.toString(std::abs(value), 'f', decimals);
}

QString offset(Cents cents, int decimals) {
    return (std::round(cents.value * std::pow(10, decimals)) > 0 ? "+" : "") + number(cents.value, decimals);
}

QString frequency(Hertz hertz) {
    return number(hertz.value, hertz < Hertz{100} ? 3 : 2) + " Hz";
}

QString inharmonicity(Inharmonicity b) {
    const int decades = std::clamp(static_cast<int>(-std::floor(std::log10(b.value * 1.0005))), 1, 9);
    return number(b.value * std::pow(10, decades), 2) + QStringLiteral("·10⁻") +
           QStringLiteral("⁰¹²³⁴⁵⁶⁷⁸⁹").at(decades);
}

QString key(Key key) {
    return typesetNameOf(key);
}

QString range(Compass keys) {
    return keys.size() == 1 ? key(keys.lowest) : key(keys.lowest) + QStringLiteral("–") + key(keys.highest);
}

QString beat(Hertz rate) {
    return offset(Cents{rate.value}, abs(rate) < Hertz{10} ? 1 : 0);
}

QStringList pitchClasses() {
    QStringList names;
    for (const Key each : Compass{keys::C4, keys::C4 + 11}.keys()) {
        names << key(each).chopped(1);
    }
    return names;
}

QString counted(qsizetype count, const QString& one, const QString& many) {
    return count == 1 ? one : many.arg(count);
}

QString demo(std::string_view name) {
    return Text::tr("Demo %1").arg(Text::of(name));
}

QString literal(const QString& text) {
    return "<p style='white-space:pre-wrap'>" + text.toHtmlEscaped() + "</p>";
}

} // namespace railsback::display
