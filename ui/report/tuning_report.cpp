#include "ui/report/tuning_report.h"

#include "core/formats/text.h"
#include "ui/models/curve_keeper.h"
#include "ui/plots/piano_plots.h"
#include "ui/report/pages.h"
#include "ui/style/display.h"

#include <QPainter>

namespace railsback {

namespace {

struct ReportWords {
    Q_DECLARE_TR_FUNCTIONS(ReportWords)
};

void paintSummary(Pages& pages, const ChartRecord& record) {
    const Instrument& piano = record.project.instrument;
    const Session& session = record.project.session();
    const TuningSettings& settings = session.tuning().settings;
    const std::optional<Hertz> found = record.scale.pitchAsFound();
    const std::optional<Cents> miss = missOf(record.chart, session.readings);
    pages.title(ReportWords::tr("Tuning report"), piano.title());
    pages.facts(
        {{ReportWords::tr("Date"), session.title()},
         {ReportWords::tr("Technician"), session.technician},
         {ReportWords::tr("Serial number"), piano.serialNumber},
         {ReportWords::tr("Owner"), piano.owner},
         {ReportWords::tr("Place"), piano.place},
         {ReportWords::tr("Keys measured"),
          ReportWords::tr("%1 of %2").arg(record.scale.measuredCount()).arg(piano.compass.size())},
         {ReportWords::tr("Middle keys as found"),
          found ? ReportWords::tr("A4 = %1 Hz, %2 cents")
                      .arg(display::number(found->value, 1), display::offset(interval(settings.a4, *found), 0))
                : QString()},
         {ReportWords::tr("Concert pitch"), ReportWords::tr("A4 = %1").arg(display::frequency(settings.a4))},
         {ReportWords::tr("Left at"), miss ? ReportWords::tr("%1 cents RMS from the targets, %2 keys")
                                                 .arg(display::number(miss->value, 1))
                                                 .arg(session.readings.size())
                                           : QString()},
         {ReportWords::tr("Stretch"), Text::stretchOf(settings)},
         {ReportWords::tr("Temperament"), Text::of(settings.temperament)}});
    pages.paragraph(session.notes, Ink::Text, 6);
    for (const QString& warning : Text::warningsFor(record.scale, settings)) {
        pages.paragraph(warning, Ink::Doubt);
    }
    const int height = pages.room().height() / (miss ? 3 : 2);
    pages.plot(PianoPlots::stretch(surveyOf(record.scale), record.chart, settings.a4), height);
    if (miss) {
        pages.plot(PianoPlots::result(record.scale, record.chart, session.readings), height);
    }
    pages.plot(PianoPlots::inharmonicity(record.scale), height);
}

/// What to set on an ordinary strobe tuner: the note nearest to the partial, and its cents.
QStringList cellsOf(const ChartRow& row, const Chart& chart) {
    const Hertz heard = row.partialTarget * (row.aim() / row.target);
    const Key note = row.key + static_cast<int>(std::lround(12 * std::log2(row.partial)));
    return {display::key(row.key) + (row.measured ? "" : "*"),
            row.measured ? display::offset(*row.measuredOffset) : QString(),
            display::offset(row.targetOffset),
            QString::number(row.partial),
            display::number(heard.value, 2),
            display::key(note),
            display::offset(interval(equalTempered(note, chart.a4), heard))};
}

void paintChart(Pages& pages, const ChartRecord& record) {
    const Chart& chart = record.chart;
    const Compass compass = chart.rows.compass();
    pages.title(ReportWords::tr("Tuning chart"), record.project.instrument.title());
    pages.paragraph(
        ReportWords::tr("Set a strobe tuner to A4 = %1. For each key, set it to the note and cents under "
                        "Strobe: that is the partial to listen to. "
                        "Found and Target are the first partial's cents from equal temperament.")
                .arg(display::frequency(chart.a4)) +
            (record.scale.measuredCount() < compass.size()
                 ? ReportWords::tr(" * marks a key that was not measured, whose figures are estimates.")
                 : QString()),
        Ink::Muted);
    if (chart.rows[keys::A4].overpull) {
        pages.paragraph(
            ReportWords::tr(
                "For a rough pass: the partials' hertz and the strobe's cents include the overpull. ") +
                Text::risksIn(adviseOnPitch(chart)).join(' '),
            Ink::Doubt);
    }
    const QRect room = pages.room();
    const int rows = (compass.size() + 1) / 2;
    const int height = std::min(20, room.height() / (rows + 1));
    const int width = (room.width() - 20) / 2;
    const auto paintRow = [&](int side, int line, const QStringList& cells, bool heading) {
        constexpr std::array edges{1, 13, 28, 43, 56, 73, 85, 99};
        const QRect area(room.left() + side * (width + 20), room.top() + line * height, width, height);
        if (heading || line % 2 == 0) {
            pages.painter().fillRect(heading ? area.adjusted(0, height - 1, 0, 0) : area,
                                     colourOf(heading ? Ink::Muted : Ink::Ground, Theme::Light));
        }
        for (int i = 0; i < cells.size(); ++i) {
            const QRect cell(area.left() + width * edges.at(i) / 100, area.top(),
                             width * (edges.at(i + 1) - edges.at(i)) / 100, height);
            const bool bold = !heading && (i == 0 || i >= 5);
            pages.write(cell, i == 0 ? Qt::AlignLeft : Qt::AlignRight, cells[i],
                        fontOfSize(heading ? 9 : 11, bold ? QFont::DemiBold : QFont::Normal),
                        heading || i == 1 ? Ink::Muted : Ink::Text);
        }
    };
    for (const int side : {0, 1}) {
        paintRow(side, 0,
                 {ReportWords::tr("Key"), ReportWords::tr("Found"), ReportWords::tr("Target"),
                  ReportWords::tr("Partial"), ReportWords::tr("at Hz"), ReportWords::tr("Strobe"),
                  ReportWords::tr("cents")},
                 true);
    }
    for (int i = 0; i < compass.size(); ++i) {
        paintRow(i / rows, 1 + i % rows, cellsOf(chart.rows[compass.at(i)], chart), false);
    }
}

} // namespace

void paintTuningReport(QPagedPaintDevice& device, const ChartRecord& record) {
    const Session& session = record.project.session();
    QStringList footer{record.project.instrument.title(), session.date.toString(Qt::ISODate),
                       session.technician, "Railsback " RAILSBACK_VERSION};
    footer.removeAll(QString());
    Pages pages(device, footer.join(QStringLiteral(" · ")));
    paintSummary(pages, record);
    pages.newPage();
    paintChart(pages, record);
}

} // namespace railsback
