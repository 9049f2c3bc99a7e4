#include "core/export/chart_table.h"

#include "core/measure/key_pitch.h"
#include "core/words/text.h"

namespace railsback {

namespace {

QString sourceName(bool measured) {
    return measured ? "measured" : "estimated";
}

QString originName(int musicBlows) {
    return musicBlows > 0 ? "music" : "note";
}

Cell blowsCell(int musicBlows) {
    return musicBlows > 0 ? figure(musicBlows) : Cell{};
}

QString partialList(const Measurement& measurement) {
    QStringList entries;
    for (const Partial& partial : measurement.partials) {
        entries << QString("%1:%2:%3")
                       .arg(partial.number)
                       .arg(Figure{partial.frequency.value, 3}.text(), Figure{partial.level.value, 1}.text());
    }
    return entries.join(' ');
}

} // namespace

Table chartTable(const Chart& chart) {
    Table table{{"key", "midi", "note", "measured_hz", "measured_cents", "inharmonicity", "target_hz",
                 "target_cents", "partial", "partial_target_hz", "source", "measured_uncertainty_cents",
                 "inharmonicity_uncertainty_percent", "inharmonicity_source"}};
    for (const ChartRow& row : chart.rows) {
        table.rows.push_back({figure(chart.rows.compass().indexOf(row.key) + 1), figure(row.key.midi),
                              Text::of(row.key), figure(row.measured, 5), figure(row.measuredOffset, 3),
                              figure(row.inharmonicity.value, 5, 'e'), figure(row.target, 5),
                              figure(row.targetOffset, 3), figure(row.partial), figure(row.partialTarget, 4),
                              sourceName(row.measured.has_value()), figure(row.measuredUncertainty, 2),
                              figure(100 * row.inharmonicity.uncertainty, 1),
                              sourceName(row.inharmonicityMeasured)});
    }
    if (chart.rows[keys::A4].overpull) {
        table.columns << "overpull_cents"
                      << "overpull_capped";
        for (const ChartRow& row : chart.rows) {
            std::vector<Cell>& cells = table.rows[chart.rows.compass().indexOf(row.key)];
            cells.insert(cells.end(), {figure(row.overpull, 2), figure(row.overpullCapped ? 1 : 0)});
        }
    }
    table.columns << "left_hz"
                  << "left_cents"
                  << "measured_from"
                  << "music_blows";
    for (const ChartRow& row : chart.rows) {
        std::vector<Cell>& cells = table.rows[chart.rows.compass().indexOf(row.key)];
        cells.insert(cells.end(),
                     {figure(row.left, 5),
                      row.left ? figure(interval(equalTempered(row.key, chart.a4), *row.left), 3) : Cell{},
                      row.measured ? Cell{originName(row.musicBlows)} : Cell{}, blowsCell(row.musicBlows)});
    }
    return table;
}

Table recordingTable(const QList<Recording>& recordings) {
    Table table{{"file", "start_s", "midi", "note", "measured_hz", "inharmonicity",
                 "measured_uncertainty_cents", "inharmonicity_uncertainty_percent", "duration_s", "quality",
                 "flaw", "partials", "measured_from", "music_blows"}};
    for (const Recording& recording : recordings) {
        const Measurement& measured = recording.note.measurement;
        table.rows.push_back(
            {recording.file, figure(recording.start, 3), figure(recording.key.midi), Text::of(recording.key),
             figure(pitchOf(recording.key, measured), 5), figure(measured.inharmonicity, 5, 'e'),
             figure(measured.pitchUncertainty, 2),
             measured.inharmonicity ? figure(100 * measured.inharmonicityUncertainty, 1) : Cell{},
             figure(recording.note.duration, 2), figure(recording.note.quality(), 2),
             Text::codeOf(recording.note.flaw), partialList(measured), originName(measured.musicBlows),
             blowsCell(measured.musicBlows)});
    }
    return table;
}

} // namespace railsback
