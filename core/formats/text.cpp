#include "core/formats/text.h"

#include "core/formats/file_names.h"

namespace railsback {

QString Text::of(Key key) {
    return QString::fromStdString(key.name());
}

QString Text::of(Compass range) {
    return range.size() == 1 ? of(range.lowest) : tr("%1 to %2").arg(of(range.lowest), of(range.highest));
}

QString Text::of(Flaw flaw) {
    switch (flaw) {
    case Flaw::Clipped:
        return tr("clipped");
    case Flaw::TooShort:
        return tr("too short");
    case Flaw::TooNoisy:
        return tr("too noisy");
    case Flaw::TwoKeys:
        return tr("two keys at once");
    case Flaw::Interrupted:
        return tr("samples were dropped");
    case Flaw::None:
        break;
    }
    return {};
}

QString Text::remedyFor(Flaw flaw) {
    switch (flaw) {
    case Flaw::Clipped:
        return tr("Play more softly, or turn the microphone down.");
    case Flaw::TooShort:
        return tr("Hold the key for a second and a half.");
    case Flaw::TooNoisy:
        return tr("Play more firmly, or move the microphone closer.");
    case Flaw::TwoKeys:
        return tr("Play the key alone, with the pedal up.");
    case Flaw::Interrupted:
        return tr("Play the key again; close other programs if this recurs.");
    case Flaw::None:
        break;
    }
    return {};
}

QString Text::codeOf(Flaw flaw) {
    static const QStringList codes{"", "clipped", "too-short", "too-noisy", "two-keys", "interrupted"};
    return codes.value(static_cast<int>(flaw));
}

QStringList Text::warningsFor(const Scale& scale, Hertz a4) {
    QStringList warnings;
    const std::optional<Hertz> found = scale.pitchAsFound();
    if (!found) {
        return warnings;
    }
    QStringList ranges;
    for (const Compass range : uncoveredRanges(scale)) {
        ranges << of(range);
    }
    if (!ranges.isEmpty()) {
        warnings << tr("No recorded key is near %1, so the targets there are guesses from a typical piano. "
                       "Record a key in every octave.")
                        .arg(ranges.join(tr(" or ")));
    }
    if (const Cents rise = interval(*found, a4); rise > Cents{50}) {
        warnings << tr("The piano stands %1 cents below this pitch. Pulling it up that far can break strings, "
                       "and lowers B by %2 %: raise it in rough passes, then record it again.")
                        .arg(rise.value, 0, 'f', 0)
                        .arg(100 * (1 - frequencyRatio(rise * -2)), 0, 'f', 0);
    } else if (rise < Cents{-50}) {
        warnings
            << tr("The piano stands %1 cents above this pitch. Lower it in a rough pass, then record it again.")
                   .arg(-rise.value, 0, 'f', 0);
    }
    return warnings;
}

std::optional<double> Text::toNumber(QString text) {
    bool valid = false;
    const double value = text.replace(',', '.').replace(QChar(0x2212), '-').toDouble(&valid);
    return valid && std::isfinite(value) ? std::optional(value) : std::nullopt;
}

std::optional<Key> Text::toKey(const QString& text) {
    bool isNumber = false;
    const int midi = text.toInt(&isNumber);
    const std::optional<Key> key = isNumber ? Key{midi} : noteNameIn(text);
    return key && *key >= keys::C0 && *key <= keys::B8 ? key : std::nullopt;
}

} // namespace railsback
