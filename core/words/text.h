#pragma once

#include "core/measure/unison.h"
#include "core/recognise/note.h"
#include "core/recognise/recognition.h"
#include "core/tuning/settings.h"

#include <QCoreApplication>
#include <QDate>
#include <QStringList>

namespace railsback {

/// The core's values in words, and back.
class Text {
    Q_DECLARE_TR_FUNCTIONS(Text)

public:
    [[nodiscard]] static QString of(std::string_view name) {
        return QString::fromUtf8(name.data(), static_cast<qsizetype>(name.size()));
    }
    [[nodiscard]] static QStringList of(std::span<const std::string_view> names);
    /// In English, for files. People are shown nameOf().
    [[nodiscard]] static QString of(Key key);
    [[nodiscard]] static QString of(Compass range);
    /// The size of an interval, rounded and without its sign: "1 cent" or "12 cents".
    [[nodiscard]] static QString wholeCents(Cents size);
    /// The partials that meet, such as "4:2".
    [[nodiscard]] static QString of(IntervalType type);
    /// Such as "too noisy"; empty for no flaw.
    [[nodiscard]] static QString of(Flaw flaw);
    /// What to do about the flaw.
    [[nodiscard]] static QString remedyFor(Flaw flaw);
    /// The same in every language, for files.
    [[nodiscard]] static QString codeOf(Flaw flaw);
    /// What a refused sound was, such as "a knock or a rumble".
    [[nodiscard]] static QString of(Refusal refusal);
    /// What to do if it was a key all the same.
    [[nodiscard]] static QString remedyFor(Refusal refusal);

    [[nodiscard]] static QString of(const std::vector<Compass>& ranges);
    [[nodiscard]] static QString of(const Method& method);
    /// "Custom" if it is none of the named ones.
    [[nodiscard]] static QString of(const Style& style);
    [[nodiscard]] static QString of(const Temperament& temperament);
    [[nodiscard]] static QString of(InstrumentKind kind);
    /// Whether its strings beat or are coupled, and whether their offsets can be known.
    [[nodiscard]] static QString of(const Unison& unison);
    [[nodiscard]] static QStringList risksIn(const PitchAdvice& advice);

    /// What to do in a rough pass on a harpsichord.
    [[nodiscard]] static QString noOverpull();
    /// The warning for a chart that rests on no measured key.
    [[nodiscard]] static QString typicalCurve();
    /// What a technician should know before trusting this chart.
    [[nodiscard]] static QStringList warningsFor(const Chart& chart, const TuningSettings& settings);

    /// Year, month and day, as in 2026-03-01 or 2026-3-1. Empty unless that day exists.
    [[nodiscard]] static std::optional<QDate> toDate(const QString& text);
    /// Takes a decimal point or a decimal comma, whatever the locale. Empty unless it is a finite number.
    [[nodiscard]] static std::optional<double> toNumber(QString text);
    /// A note name with its octave, or a MIDI number.
    [[nodiscard]] static std::optional<Key> toKey(const QString& text);

private:
    /// A warning if the kind of instrument decides the tuning and was only inferred, or does not suit the
    /// strings. Otherwise empty.
    [[nodiscard]] static QString doubtAbout(const KnownKind& kind);
};

} // namespace railsback
