#include "core/import/csv_charts.h"

#include "core/base/statistics.h"
#include "core/import/csv_rows.h"
#include "core/import/ept.h"
#include "core/words/text.h"

#include <set>

namespace railsback {

namespace {

struct CsvWords {
    Q_DECLARE_TR_FUNCTIONS(CsvWords)
};

ForeignKey& placeFor(ForeignPiano& piano, const CsvRow& row, Key key) {
    if (piano.keys.contains(key)) {
        throw CsvError{CsvWords::tr("line %1 is a second row for %2").arg(row.line).arg(Text::of(key))};
    }
    return piano.keys[key];
}

/// A4's target is the concert pitch. A chart without it still implies that pitch in every other row.
Hertz concertPitchOf(const std::vector<CsvRow>& rows) {
    std::vector<double> pitches;
    for (const CsvRow& row : rows) {
        const Key key = row.key(row.number("midi"));
        const Hertz target{row.pitch("target_hz", key)};
        if (target > Hertz{} && key == keys::A4) {
            return target;
        }
        if (target > Hertz{}) {
            pitches.push_back(
                transposed(target, Cents{-row.number("target_cents") - 100.0 * (key - keys::A4)}).value);
        }
    }
    return pitches.empty() ? standardPitch : Hertz{std::round(median(pitches) * 100) / 100};
}

/// From `target_hz`, or from `target_cents` where that is empty.
std::optional<Cents> targetIn(const CsvRow& row, Key key, Hertz a4) {
    if (const double hertz = row.pitch("target_hz", key); hertz > 0) {
        return interval(equalTempered(key, a4), Hertz{hertz});
    }
    return row.has("target_cents") ? std::optional(Cents{row.number("target_cents")}) : std::nullopt;
}

/// The keys whose two target columns disagree, because someone has edited one of them.
std::vector<Compass> keysWithTwoTargets(const std::vector<CsvRow>& rows, Hertz a4) {
    // A spreadsheet may have rounded the columns to a tenth of a cent and a hundredth of a hertz.
    constexpr Cents centsRounding{0.07};
    constexpr Hertz hertzRounding{0.005};
    std::set<Key> edited;
    for (const CsvRow& row : rows) {
        const Key key = row.key(row.number("midi"));
        const Hertz pitch = equalTempered(key, a4);
        const std::optional<Cents> target = targetIn(row, key, a4);
        if (target && abs(*target - Cents{row.number("target_cents", target->value)}) >
                          centsRounding + interval(pitch, pitch + hertzRounding)) {
            edited.insert(key);
        }
    }
    std::vector<Compass> ranges;
    for (const Key key : edited) {
        extendRanges(ranges, key);
    }
    return ranges;
}

ForeignPiano ownChart(const std::vector<CsvRow>& rows) {
    ForeignPiano piano{
        .a4 = concertPitchOf(rows), .curveName = CsvWords::tr("Imported chart"), .isAChart = true};
    piano.warnings << CsvWords::tr(
        "the chart's own targets are kept as tuning 2, with every key locked. A new curve, as "
        "in tuning 1, can differ by a few cents, since a chart does not say how loud each partial is");
    if (const std::vector<Compass> edited = keysWithTwoTargets(rows, piano.a4); !edited.empty()) {
        piano.warnings << CsvWords::tr("target_cents and target_hz disagree at %1, and target_hz was used. To "
                                       "use a key's target_cents instead, empty its target_hz")
                              .arg(Text::of(edited));
    }
    for (const CsvRow& row : rows) {
        const Key key = row.key(row.number("midi"));
        const double inharmonicity =
            row.fields.value("inharmonicity_source").toLower() == "estimated" ? 0 : row.number("inharmonicity");
        ForeignKey& known = placeFor(piano, row, key) = {
            bareMeasurement(key, Hertz{row.pitch("measured_hz", key)},
                            Cents{row.number("measured_uncertainty_cents", 0.5)}, inharmonicity,
                            row.number("inharmonicity_uncertainty_percent", 2) / 100),
            targetIn(row, key, piano.a4), plausiblePitch(key, row.pitch("left_hz", key))};
        if (constexpr double mostBlows = 1e6; known.measurement) {
            known.measurement->musicBlows =
                static_cast<int>(std::clamp(row.number("music_blows"), 0.0, mostBlows));
        }
    }
    return piano;
}

/// Entropy Piano Tuner's export states neither the index of A4 nor the concert pitch. Both are inferred from
/// its frequencies.
ForeignPiano eptExport(const std::vector<CsvRow>& rows) {
    std::vector<double> places;
    for (const char* column : {"computed frequency", "recorded frequency"}) {
        for (const CsvRow& row : places.empty() ? std::span(rows) : std::span<const CsvRow>()) {
            if (const double hertz = row.number(column); hertz > 0) {
                places.push_back(row.number("key index") - (midiPosition(Hertz{hertz}) - keys::A4.midi));
            }
        }
    }
    const double a4Index = places.empty() ? 49 : std::round(median(places));
    ForeignPiano piano{.curveName = "Entropy Piano Tuner"};
    std::vector<double> pitches;
    for (const CsvRow& row : rows) {
        const Key key = row.key(row.number("key index") - a4Index + keys::A4.midi);
        const ForeignKey& known = placeFor(piano, row, key) =
            eptKey(key, row.pitch("recorded frequency", key), row.number("inharmonicity"),
                   row.pitch("computed frequency", key), row.pitch("tuned frequency", key));
        if (known.left) {
            pitches.push_back(
                transposed(*known.left, Cents{-row.number("tuned deviation") - 100.0 * (key - keys::A4)})
                    .value);
        }
    }
    piano.a4 = pitches.empty() ? standardPitch : Hertz{std::round(median(pitches) * 10) / 10};
    piano.warnings << CsvWords::tr("its inharmonicity values are rough, and can be far off in the bass; the "
                                   ".ept file gives better figures");
    return piano;
}

} // namespace

Result<ForeignPiano> parseCsvChart(const QString& text) {
    try {
        QStringList warnings;
        const std::vector<CsvRow> rows = csvRowsOf(text, warnings);
        ForeignPiano piano = rows.front().fields.contains("midi") ? ownChart(rows) : eptExport(rows);
        piano.warnings << warnings;
        if (piano.a4 < lowestConcertPitch || piano.a4 > highestConcertPitch) {
            return failure(CsvWords::tr("its concert pitch, %1 Hz, is impossible").arg(piano.a4.value));
        }
        const Compass listed{piano.keys.begin()->first, piano.keys.rbegin()->first};
        piano.instrument.compass = listed.madeValid();
        if (!Compass::withKeyCount(static_cast<int>(piano.keys.size()))) {
            piano.warnings
                << (piano.keys.size() == 1
                        ? CsvWords::tr("it lists only %1: are rows missing?")
                        : CsvWords::tr("it lists %1 keys, from %2: are rows missing?").arg(piano.keys.size()))
                       .arg(Text::of(listed));
        }
        return piano;
    } catch (const CsvError& error) {
        return failure(error.cause);
    }
}

} // namespace railsback
