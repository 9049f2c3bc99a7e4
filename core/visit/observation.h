#pragma once

#include "core/theory/key.h"
#include "core/theory/units.h"

#include <QUuid>

#include <optional>

namespace railsback {

/// One hearing of one key. The values of its enumerations are stored in project files.
struct Observation {
    enum class Source { Display = 0, Recording = 1, Music = 2 };
    /// What was known of the key's tuning pin when the key was heard.
    enum class Pin {
        /// The key is as the visit found it.
        Untouched = 0,
        /// It was not seen to turn, but may have been turned.
        Unknown = 1,
        Turned = 2,
        /// It was turned while nothing listened, among keys that were found off pitch. Those have most likely
        /// been tuned too.
        TurnedUnheard = 3
    };

    /// That of its recording, unless it is from the display.
    QUuid id = QUuid::createUuid();
    Key key;
    Hertz pitch;
    Cents uncertainty;
    Source source = Source::Display;
    /// The index of its pass. 0 is the first check.
    int pass = 0;
    Pin pin = Pin::Unknown;
    /// The display showed it within the tolerance of its pass.
    bool inTune = false;
    /// Only where a rough pass has just pulled the key: how far it is expected to fall back.
    std::optional<Cents> overpull;
    /// Only from a note without a flaw. It tells whether the strings are this piano's.
    std::optional<Inharmonicity> inharmonicity;

    friend bool operator==(const Observation&, const Observation&) = default;

    [[nodiscard]] bool isReading() const { return source == Source::Display; }
    [[nodiscard]] bool isTurned() const { return pin == Pin::Turned || pin == Pin::TurnedUnheard; }
    [[nodiscard]] Hertz settledPitch() const { return transposed(pitch, -overpull.value_or(Cents{})); }
};

} // namespace railsback
