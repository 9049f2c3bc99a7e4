#include "core/export/comparison_tables.h"

#include "core/base/parallel.h"
#include "core/compare/contra_octave.h"
#include "core/visit/pitches.h"
#include "core/visit/targets.h"
#include "core/words/note_names.h"
#include "core/words/text.h"

namespace railsback {

namespace {

constexpr Compass allKeys{keys::C0, keys::B8};

const ScaleKey* keyOf(const ComparedVisit& visit, Key key) {
    return visit.scale.compass().contains(key) ? &visit.scale.keys[key] : nullptr;
}

std::vector<Cell> cellsOf(const ComparedVisit& visit, Key key) {
    const ScaleKey* strings = keyOf(visit, key);
    if (strings == nullptr) {
        return std::vector<Cell>(6);
    }
    return {figure(strings->inharmonicity.value, 5, 'e'),
            figure(100 * strings->inharmonicity.uncertainty, 1),
            QString(strings->inharmonicityMeasured ? "measured" : "estimated"),
            figure(contra::twoPartialInharmonicity(*strings), 5, 'e'),
            figure(strings->pitchAsFound(), 5),
            visit.left.contains(key) ? figure(visit.left.at(key), 5) : Cell{}};
}

ComparedVisit visitOf(const Instrument& instrument, const Visit& visit) {
    // What was heard is compared, whichever piano it is of.
    Visit heard = visit;
    heard.strings = Visit::Strings::Unquestioned;
    // B as it was measured, whatever the visit's tuning does with it.
    Scale scale = completeScale(heard.measurements(instrument.compass), instrument.stringing);

    // A string that was carried over is no measurement of this visit.
    for (const Key key : scale.compass().keys()) {
        if (ScaleKey& strings = scale.keys[key]; strings.measurement && strings.measurement->earlier) {
            strings.measurement.reset();
            strings.inharmonicityMeasured = false;
        }
    }
    return compared(visit, scale);
}

} // namespace

Comparison Comparison::of(const QList<PianoVisit>& visits) {
    Comparison comparison;
    comparison.visits.resize(visits.size());
    forEachInParallel(comparison.visits.size(), [&](std::size_t i) {
        const auto& [instrument, visit] = visits[static_cast<qsizetype>(i)];
        comparison.visits[i] = visitOf(instrument, visit);
    });
    for (qsizetype i = 0; i < visits.size(); ++i) {
        comparison.titles << visits[i].numberedTitle(i + 1);
        comparison.dates << visits[i].visit.date;
        comparison.follows << (i > 0 && isSamePiano(comparison.visits[i - 1], comparison.visits[i]));
        if (comparison.follows.back()) {
            comparison.visits[i].carryOver(comparison.visits[i - 1]);
        }
    }
    comparison.findings = findingsIn(comparison.visits);
    return comparison;
}

Compass Comparison::compass() const {
    Compass all = visits.empty() ? Compass{} : visits.front().scale.compass();
    for (const ComparedVisit& visit : visits) {
        all = {std::min(all.lowest, visit.scale.compass().lowest),
               std::max(all.highest, visit.scale.compass().highest)};
    }
    return all;
}

QList<std::pair<QString, Compass>> Comparison::sections() {
    return {{tr("Bass"), {allKeys.lowest, Key{47}}},
            {tr("Middle"), {Key{48}, Key{71}}},
            {tr("Treble"), {Key{72}, allKeys.highest}}};
}

Table Comparison::keyTable() const {
    Table table{{"midi", "note"}};
    for (std::size_t i = 0; i < visits.size(); ++i) {
        QStringList names{"inharmonicity",        "inharmonicity_uncertainty_percent",
                          "inharmonicity_source", "two_partial_inharmonicity",
                          "measured_hz",          "left_hz"};
        for (const QString& name : i == 0 ? names
                                          : names << "inharmonicity_ratio"
                                                  << "drift_cents") {
            table.columns << name + '_' + QString::number(i + 1);
        }
    }
    table.columns << "findings";
    for (const Key key : compass().keys()) {
        std::vector<Cell> row{figure(key.midi), Text::of(key)};
        for (std::size_t i = 0; i < visits.size(); ++i) {
            std::ranges::move(cellsOf(visits[i], key), std::back_inserter(row));
            if (i > 0) {
                const std::optional<Change> change = inharmonicityChange(visits[i - 1], visits[i], key);
                row.insert(row.end(), {change ? figure(std::exp(change->value), 4) : Cell{},
                                       figure(driftOf(visits[i - 1], visits[i], key), 2)});
            }
        }
        QStringList codes;
        for (const Finding& finding : findings) {
            if (finding.key == key) {
                codes << QStringList{"b-changed", "slipped", "slips-each-time", "stands-out"}.at(
                             static_cast<int>(finding.kind)) +
                             ':' + QString::number(finding.visit + 1);
            }
        }
        row.emplace_back(codes.join(' '));
        table.rows.push_back(row);
    }
    return table;
}

Table Comparison::summaryTable() const {
    Table table{{"session", "name", "date", "a4_hz", "last_wound", "contra_inharmonicity",
                 "contra_two_partial_inharmonicity", "drift_bass_cents", "drift_middle_cents",
                 "drift_treble_cents"}};
    for (std::size_t i = 0; i < visits.size(); ++i) {
        const ComparedVisit& visit = visits[i];
        const auto index = static_cast<qsizetype>(i);
        std::vector<Cell> row{figure(static_cast<int>(i) + 1),
                              titles[index].section(' ', 1),
                              dates[index].toString(Qt::ISODate),
                              figure(visit.scale.pitchAsFound(), 2),
                              visit.scale.model.lastWoundKey ? Text::of(*visit.scale.model.lastWoundKey)
                                                             : QString(),
                              figure(contra::meanOf(visit.scale, contra::Fit::AllPartials), 4, 'e'),
                              figure(contra::meanOf(visit.scale, contra::Fit::TwoPartials), 4, 'e')};
        for (const auto& [name, range] : sections()) {
            row.push_back(follows[index] ? figure(driftOf(visits[i - 1], visit, range), 1) : Cell{});
        }
        for (const auto& [key, tones] : contra::twoTones(visit.scale)) {
            if (i == 0) {
                table.columns << "mafe_hz_" + Text::of(key) << "mace_cents_" + Text::of(key);
            }
            row.insert(row.end(), {tones.pairs.empty() ? Cell{} : figure(tones.mafe, 3),
                                   tones.pairs.empty() ? Cell{} : figure(tones.mace, 2)});
        }
        table.rows.push_back(row);
    }
    return table;
}

QString Comparison::describe(const Finding& finding) const {
    const bool up = finding.size.value > 0;
    QString text;
    switch (finding.kind) {
    case Finding::Kind::InharmonicityChanged:
        text = up ? tr("%1: inharmonicity rose by %2 ± %3 % at visit %4, allowing for pitch. Was a string "
                       "replaced?")
                  : tr("%1: inharmonicity fell by %2 ± %3 % at visit %4, allowing for pitch. Was a string "
                       "replaced?");
        break;
    case Finding::Kind::Slipped:
        text =
            up ? tr("%1 rose %2 ± %3 cents more than its neighbours between visit %4 and the one before.")
               : tr("%1 slipped %2 ± %3 cents more than its neighbours between visit %4 and the one before.");
        break;
    case Finding::Kind::SlipsEachTime:
        text = tr("%1 slipped again, by %2 ± %3 cents, between visit %4 and the one before. Is its tuning pin "
                  "loose?");
        break;
    case Finding::Kind::StandsOut:
        text = up ? tr("%1: inharmonicity is %2 ± %3 % higher than on both neighbouring keys at visit %4.")
                  : tr("%1: inharmonicity is %2 ± %3 % lower than on both neighbouring keys at visit %4.");
        break;
    }
    return text.arg(nameOf(finding.key), QLocale().toString(std::abs(finding.size.value), 'f', 1),
                    QLocale().toString(std::max(0.1, finding.size.uncertainty), 'f', 1),
                    QString::number(finding.visit + 1));
}

QStringList Comparison::overview() const {
    QStringList lines;
    for (qsizetype i = 1; i < titles.size(); ++i) {
        const std::optional<Cents> drift = driftOf(visits[i - 1], visits[i], allKeys);
        if (!follows[i]) {
            lines << tr("Visits %1 and %2 differ so much in inharmonicity that they seem to be two "
                        "instruments, so Railsback does not look for changes between them.")
                         .arg(i)
                         .arg(i + 1);
        } else if (drift && abs(*drift) >= Cents{1}) {
            lines << (*drift < Cents{0} ? tr("From visit %1 to %2 the piano fell by %3.")
                                        : tr("From visit %1 to %2 the piano rose by %3."))
                         .arg(i)
                         .arg(i + 1)
                         .arg(Text::wholeCents(*drift));
        } else if (drift) {
            lines
                << tr("From visit %1 to %2 the piano as a whole moved by less than a cent.").arg(i).arg(i + 1);
        }
    }
    if (findings.empty() && follows.contains(true)) {
        lines << tr("From visit to visit, no single key changed clearly more than its neighbours (that is, by "
                    "over four times the uncertainty of the measurement).");
    }
    return lines;
}

} // namespace railsback
