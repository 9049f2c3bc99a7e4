#pragma once

#include "core/visit/visit.h"

namespace railsback {

/// What a file without sound says of one key. Whatever it does not know is empty.
struct ForeignKey {
    std::optional<Measurement> measurement;
    /// From equal temperament.
    std::optional<Cents> target;
    std::optional<Hertz> left;
};

/// A piano read from a chart, or from another program's file.
struct ForeignPiano {
    Instrument instrument;
    QDate date;
    Hertz a4 = standardPitch;
    /// What to call the curve that it holds.
    QString curveName;
    /// It is one of Railsback's own charts, whose targets stay in use.
    bool isAChart = false;
    std::map<Key, ForeignKey> keys;
    QStringList warnings;

    /// One visit, with a tuning that is still to be computed, and the file's own as a second tuning, with
    /// every key locked.
    [[nodiscard]] Project toProject(const QString& path) const;
};

/// A measurement from bare figures, with no partials. Empty unless the pitch can be that key's.
[[nodiscard]] std::optional<Measurement> bareMeasurement(Key key, Hertz pitch, Cents pitchUncertainty,
                                                         double inharmonicity, double inharmonicityUncertainty);
/// Empty unless that frequency can be the key's pitch.
[[nodiscard]] std::optional<Hertz> plausiblePitch(Key key, double hertz);

} // namespace railsback
