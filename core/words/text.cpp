#include "core/words/text.h"

#include "core/words/note_names.h"

#include <QLocale>
#include <QRegularExpression>

namespace railsback {

QStringList Text::of(std::span<const std::string_view> names) {
    QStringList words;
    for (const std::string_view name : names) {
        words << of(name);
    }
    return words;
}

QString Text::of(Key key) {
    return QString::fromStdString(key.name());
}

QString Text::of(Compass range) {
    return range.size() == 1 ? nameOf(range.lowest)
                             : tr("%1 to %2").arg(nameOf(range.lowest), nameOf(range.highest));
}

QString Text::wholeCents(Cents size) {
    const long cents = std::lround(abs(size).value);
    return cents == 1 ? tr("1 cent") : tr("%1 cents").arg(cents);
}

QString Text::of(IntervalType type) {
    return QString("%1:%2").arg(type.lowPartial).arg(type.highPartial);
}

QString Text::of(Flaw flaw) {
    switch (flaw) {
    case Flaw::Clipped:
        return tr("too loud (clipped)");
    case Flaw::TooShort:
        return tr("too short");
    case Flaw::TooNoisy:
        return tr("too noisy");
    case Flaw::TwoKeys:
        return tr("two keys at once");
    case Flaw::Interrupted:
        return tr("the sound had a gap");
    case Flaw::SeveralBlows:
        return tr("several blows");
    case Flaw::MovingPin:
        return tr("the pitch moved");
    case Flaw::MaybeTwoKeys:
        return tr("perhaps two keys");
    case Flaw::OtherInstrument:
        return tr("heard beside another instrument or a voice");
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
        return tr("Play the key again; close other programs if this happens often.");
    case Flaw::SeveralBlows:
        return tr("Strike the key once, and hold it.");
    case Flaw::MovingPin:
        return tr("Leave the tuning pin alone while the key sounds.");
    case Flaw::MaybeTwoKeys:
        return tr("If you played this key alone, another string is only ringing in sympathy, and the recording "
                  "is fine.");
    case Flaw::OtherInstrument:
        return tr("Record the piano alone.");
    case Flaw::None:
        break;
    }
    return {};
}

QString Text::of(Refusal refusal) {
    switch (refusal) {
    case Refusal::TooBrief:
        return tr("a sound too brief to measure");
    case Refusal::Noise:
        return tr("noise with no note in it");
    case Refusal::NothingNew:
        return tr("a noise while an earlier note was still ringing");
    case Refusal::TooFaint:
        return tr("a note too faint against the room's noise");
    case Refusal::Hum:
        return tr("a hum or a whine");
    case Refusal::Knock:
        return tr("a knock or a rumble");
    case Refusal::SteadyTone:
        return tr("a steady tone that does not die away as a string does");
    case Refusal::Voice:
        return tr("a voice, or another sound that is not a string");
    }
    return {};
}

QString Text::remedyFor(Refusal refusal) {
    switch (refusal) {
    case Refusal::TooBrief:
        return remedyFor(Flaw::TooShort);
    case Refusal::Noise:
    case Refusal::TooFaint:
    case Refusal::Hum:
        return remedyFor(Flaw::TooNoisy);
    case Refusal::NothingNew:
        return tr("Let the last note end first.");
    case Refusal::Knock:
        return tr("If it was a top key, choose that key first and play it again.");
    case Refusal::SteadyTone:
        return tr("Only struck or plucked strings can be recorded.");
    case Refusal::Voice:
        return tr("If it was a key, hold it longer and leave its tuning pin alone.");
    }
    return {};
}

QString Text::codeOf(Flaw flaw) {
    static const QStringList codes{"",
                                   "clipped",
                                   "too-short",
                                   "too-noisy",
                                   "two-keys",
                                   "interrupted",
                                   "several-blows",
                                   "moving-pin",
                                   "maybe-two-keys",
                                   "other-instrument"};
    return codes.value(static_cast<int>(flaw));
}

QString Text::of(const std::vector<Compass>& ranges) {
    QStringList names;
    for (const Compass range : ranges) {
        names << of(range);
    }
    return names.join(", ");
}

QString Text::of(const Method& method) {
    if (method.kind == Method::Kind::Octaves) {
        return tr("Pure %1").arg(of(method.name));
    }
    return method.kind == Method::Kind::Entropy ? tr("Entropy") : tr("Entropy, 2012 paper");
}

QString Text::of(const Style& style) {
    const auto named = Style::all();
    // A clean tuning from format 1 has no 6:3 bass, and keeps its name.
    const auto matches = [&](std::pair<std::string_view, Style> each) {
        each.second.weights.sixThreeBass &= style.weights.sixThreeBass;
        return each.second == style;
    };
    const auto index = std::ranges::find_if(named, matches) - named.begin();
    return QStringList{tr("Clean"), tr("Balanced"), tr("Concert"), tr("Pure twelfths")}.value(index,
                                                                                              tr("Custom"));
}

QString Text::of(const Temperament& temperament) {
    const QStringList names{tr("Equal"),    tr("Werckmeister III"),       tr("Kirnberger III"), tr("Vallotti"),
                            tr("Young II"), tr("Quarter-comma meantone"), tr("Pythagorean")};
    const auto index = std::ranges::find(Temperament::all(), temperament.name, &Temperament::name) -
                       Temperament::all().begin();
    const QString name = names.value(index, temperament.name == Temperament::customName
                                                ? tr("Custom")
                                                : QString::fromStdString(temperament.name));
    return temperament.root == 0 || index == 0
               ? name
               : tr("%1 in %2").arg(name, pitchClassNameOf(keys::C4 + temperament.root));
}

QString Text::of(InstrumentKind kind) {
    return QStringList{tr("Grand"), tr("Upright"), tr("Fortepiano"), tr("Harpsichord")}.value(
        static_cast<int>(kind));
}

QString Text::of(const Unison& unison) {
    const QString beat = QLocale().toString(unison.beat.value_or(Hertz{}).value, 'f', 2);
    switch (unison.verdict) {
    case Unison::Verdict::OneString:
        return tr("This key has one string.");
    case Unison::Verdict::Clean:
        return tr("Clean, within %1 cents: either the strings are that close, or only one is sounding.")
            .arg(QLocale().toString(unison.within->value, 'f', 1));
    case Unison::Verdict::Apart:
        return unison.beat
                   ? tr("The strings beat %1 times a second at partial %2.").arg(beat).arg(unison.partial)
                   : tr("The strings do not beat at partial %1, because the bridge holds them together there. "
                        "Their offsets were measured at higher partials, where they do beat.")
                         .arg(unison.partial);
    case Unison::Verdict::CannotTell:
        break;
    }
    return (unison.beat ? tr("Cannot tell how far apart the strings are. Partial %1 beats %2 times a second, "
                             "but the other partials do not confirm it.")
                              .arg(unison.partial)
                              .arg(beat)
                        : tr("Cannot tell from this blow how far apart the strings are.")) +
           ' ' + tr("Use a mute, and read one string at a time.");
}

std::optional<double> Text::toNumber(QString text) {
    bool valid = false;
    // Word processors and web pages put a dash or a true minus sign where a hyphen was typed.
    static const QRegularExpression dash(QStringLiteral(R"([\p{Pd}−])"));
    const double value = text.replace(',', '.').replace(dash, "-").toDouble(&valid);
    return valid && std::isfinite(value) ? std::optional(value) : std::nullopt;
}

std::optional<Key> Text::toKey(const QString& text) {
    bool isNumber = false;
    const int midi = text.toInt(&isNumber);
    const std::optional<Key> key =
        isNumber ? Key{midi} : noteNameIn(text, {.german = noteNamesInUse() == NoteNames::German});
    return key && *key >= keys::C0 && *key <= keys::B8 ? key : std::nullopt;
}

std::optional<QDate> Text::toDate(const QString& text) {
    const QDate date = QDate::fromString(text.trimmed(), "yyyy-M-d");
    return date.isValid() && date.year() > 0 ? std::optional(date) : std::nullopt;
}

} // namespace railsback
