#include "core/words/stretch_text.h"

#include "core/words/note_names.h"
#include "core/words/text.h"

#include <QLocale>

namespace railsback {

QString StretchText::summaryOf(const Chart& chart, const TuningSettings& settings) {
    if (settings.hasGivenTargets()) {
        return tr("Given key by key");
    }
    QStringList words{Text::of(settings.method)};
    if (chart.unstretched) {
        words = {tr("No stretch")};
    } else if (chart.typical || chart.harpsichordOctaves) {
        words = {chart.harpsichordOctaves ? tr("Pure octaves") : tr("Typical curve")};
    } else if (settings.method.kind == Method::Kind::Entropy) {
        words << Text::of(settings.style).toLower();
    } else if (settings.method.kind == Method::Kind::Octaves && settings.trebleMethod) {
        words = {tr("%1 to %2").arg(words.front(), Text::of(settings.trebleMethod->name))};
    }
    if (!settings.locks.empty() || !settings.edits.empty() || settings.ends != EndStretch{}) {
        words << tr("shaped by hand");
    }
    return words.join(", ");
}

QString StretchText::ofEnd(Cents stretch) {
    if (stretch == Cents{}) {
        return tr("as computed");
    }
    const QString size = abs(stretch) == Cents{1}
                             ? tr("1 cent")
                             : tr("%1 cents").arg(QLocale().toString(abs(stretch).value, 'g', 3));
    return (stretch > Cents{} ? tr("%1 more") : tr("%1 less")).arg(size);
}

QString StretchText::of(Register where) {
    return QStringList{tr("Low bass"), tr("Bass"), tr("Tenor"), tr("Middle"), tr("Treble"), tr("High treble")}
        .value(static_cast<int>(where));
}

QString StretchText::typeOf(const RegisterOctaves& octaves) {
    using Fit = RegisterOctaves::Fit;
    const QString type = Text::of(octaves.type);
    switch (octaves.fit) {
    case Fit::ALittleWide:
        return tr("%1, a little wide").arg(type);
    case Fit::ALittleNarrow:
        return tr("%1, a little narrow").arg(type);
    case Fit::Between:
        return tr("between %1 and %2").arg(type, Text::of(intervals::octave.at(octaves.type.highPartial + 1)));
    case Fit::Wide:
        return tr("wider than %1").arg(type);
    case Fit::Narrow:
        return tr("narrower than %1").arg(type);
    case Fit::Pure:
        break;
    }
    return tr("%1, pure").arg(type);
}

QStringList StretchText::limitsOf(const Chart& chart) {
    const auto centsOf = [](Cents limit) { return QString::number(abs(limit).value); };
    QStringList sentences;
    if (chart.nearBassLimit) {
        sentences
            << tr("At %1 the computed curve is at or near its limit (%2 cents flat at %3, and %4 cents flat "
                  "from %5 up). Without that limit, these strings might call for more stretch in the bass.")
                   .arg(Text::of(*chart.nearBassLimit), centsOf(lowestOffset(keys::A0)), nameOf(keys::A0),
                        centsOf(lowestOffset(keys::A1)), nameOf(keys::A1));
    }
    if (chart.nearTrebleLimit) {
        sentences << tr("At %1 the computed curve is at or near its limit (%2 cents sharp up to %3). Without "
                        "that limit, these strings might call for more stretch in the treble.")
                         .arg(Text::of(*chart.nearTrebleLimit), centsOf(highestOffset(keys::C8)),
                              nameOf(keys::C8));
    }
    return sentences;
}

} // namespace railsback
