#include "ui/report/tuning_report.h"

#include "core/visit/pitches.h"
#include "core/words/stretch_text.h"
#include "core/words/text.h"
#include "core/words/visit_text.h"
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

QString titleOf(const Instrument& piano) {
    return piano.title().isEmpty() ? ReportWords::tr("Piano") : piano.title();
}

QString pitchAgainst(const std::optional<Hertz>& pitch, Hertz a4) {
    return pitch ? ReportWords::tr("%1 = %2 Hz, %3")
                       .arg(display::key(keys::A4), display::number(pitch->value, 1),
                            VisitText::flatness(interval(*pitch, a4)))
                 : QString();
}

QString keyCount(qsizetype count) {
    return display::counted(count, ReportWords::tr("1 key"), ReportWords::tr("%1 keys"));
}

QString namesOfPasses(const Visit& visit) {
    QStringList passes;
    for (const Pass& pass : passesOf(visit)) {
        if (pass.kind != Pass::Kind::Check && !pass.readings.empty()) {
            passes << (pass.kind == Pass::Kind::Rough ? ReportWords::tr("rough, %1")
                                                      : ReportWords::tr("fine, %1"))
                          .arg(keyCount(std::ssize(pass.readings)));
        }
    }
    return passes.join("; ");
}

PlotContent beforeAndAfter(const ChartRecord& record) {
    Readings left;
    Readings rough;
    for (const auto& [key, pitch] : pitchesLeft(record.project.visit())) {
        (isLeftRough(record.project.visit(), key) ? rough : left)[key] = pitch;
    }
    PlotContent plot = PianoPlots::result(record.scale, record.chart, left);
    plot.series.insert(plot.series.end() - 1, {ReportWords::tr("After a rough pass only"), Series::Mark::Rings,
                                               Ink::Muted, PianoPlots::pointsOf(rough, record.chart)});
    plot.fitY();
    return plot;
}

/// The beat rates of the two octave types that the register's octaves lie between.
QStringList beatsOf(const RegisterOctaves& octaves) {
    const auto heard = static_cast<int>(octaves.beats.size());
    const int own = std::min(octaves.type.highPartial, heard);
    const int first = own > 1 && (own == heard || octaves.beats[own - 1] < Hertz{}) ? own - 1 : own;
    QStringList lines;
    for (int order = std::max(1, first); order <= std::min(first + 1, heard); ++order) {
        lines << ReportWords::tr("%1 beats %2")
                     .arg(Text::of(intervals::octave.at(order)), display::beat(octaves.beats[order - 1]));
    }
    return lines;
}

void paintOctaves(Pages& pages, const ChartRecord& record) {
    constexpr int lineHeight = 14;
    constexpr int lines = 4;
    const std::vector<RegisterOctaves> registers = octavesOf(record.scale, record.chart);
    constexpr int headingHeight = 20;
    constexpr int boxHeight = lines * lineHeight + 12;
    pages.needRoom(headingHeight + boxHeight);
    pages.write(pages.take(headingHeight), Qt::AlignLeft,
                ReportWords::tr("Octave types of this tuning, listed by the octaves' lower keys, with their "
                                "beats a second (+ is wide, − is narrow)"),
                fontOfSize(9), Ink::Muted);
    const QRect area = pages.take(boxHeight).adjusted(0, 0, 0, -4);
    pages.painter().fillRect(area, colourOf(Ink::Ground, Theme::Light));
    const int width = (area.width() - 8) / static_cast<int>(registers.size());
    QRect cell(area.left() + 8, area.top() + 4, width - 4, lineHeight);
    for (const RegisterOctaves& octaves : registers) {
        pages.write(cell, Qt::AlignLeft,
                    StretchText::of(octaves.where) + ' ' + display::range(octaves.lowerKeys), fontOfSize(9),
                    Ink::Muted);
        QRect line = cell.translated(0, lineHeight);
        pages.write(line, Qt::AlignLeft, StretchText::typeOf(octaves), fontOfSize(10, QFont::DemiBold));
        for (const QString& beat : beatsOf(octaves)) {
            line.translate(0, lineHeight);
            pages.write(line, Qt::AlignLeft, beat, fontOfSize(9));
        }
        cell.translate(width, 0);
    }
    pages.paragraph(StretchText::limitsOf(record.chart).join(' '), Ink::Doubt);
}

void paintSummary(Pages& pages, const ChartRecord& record) {
    const Instrument& piano = record.project.instrument;
    const Visit& visit = record.project.visit();
    const TuningSettings& settings = visit.tuning().settings;
    const VisitSummary summary = summaryOf(record.project, record.chart);
    pages.title(ReportWords::tr("Tuning report"), titleOf(piano));
    pages.lead(VisitText::forTheOwner(summary));
    pages.facts(
        {{ReportWords::tr("Date"), visit.title()},
         {ReportWords::tr("Technician"), visit.technician},
         {ReportWords::tr("Contact"), visit.contact},
         {ReportWords::tr("Owner"), piano.owner},
         {ReportWords::tr("Place"), piano.place},
         {ReportWords::tr("Instrument"), piano.stringing.kind ? Text::of(*piano.stringing.kind) : QString()},
         {ReportWords::tr("Serial number"), piano.serialNumber},
         {ReportWords::tr("Middle keys as found, on average"), pitchAgainst(summary.found, settings.a4)},
         {ReportWords::tr("Concert pitch"),
          ReportWords::tr("%1 = %2").arg(display::key(keys::A4), display::frequency(settings.a4))},
         {ReportWords::tr("Accuracy as left"),
          summary.rmsMiss ? ReportWords::tr("typically %1 cents off (RMS), %2")
                                .arg(display::number(summary.rmsMiss->value, 1), keyCount(summary.keysRead))
                          : QString()},
         {ReportWords::tr("Passes"), namesOfPasses(visit)},
         {ReportWords::tr("Keys measured for the curve"),
          ReportWords::tr("%1 of %2").arg(record.scale.measuredCount()).arg(piano.compass.size())},
         {ReportWords::tr("Stretch"), StretchText::summaryOf(record.chart, settings)},
         {ReportWords::tr("Temperament"), Text::of(settings.temperament)}});
    pages.message(visit.forOwner);
    paintOctaves(pages, record);
    std::vector<PlotContent> plots{PianoPlots::stretch(surveyOf(record.scale), record.chart, settings.a4)};
    if (!pitchesLeft(visit).empty()) {
        plots.insert(plots.begin(), beforeAndAfter(record));
    }
    // Under a long message, a plot is less tall than the window's axis labels are long.
    for (PlotContent& plot : plots) {
        plot.y.label = ReportWords::tr("cents");
    }
    if (record.scale.measuredCount() > 0) {
        plots.push_back(PianoPlots::inharmonicity(record.scale));
        plots.back().y.label = ReportWords::tr("coefficient");
    }
    const int rows = static_cast<int>(std::max<std::size_t>(2, plots.size()));
    pages.needRoom(rows * Pages::leastPlotHeight);
    const int height = pages.room().height() / rows;
    for (const PlotContent& plot : plots) {
        pages.plot(plot, height);
    }
}

/// What to set on an ordinary strobe tuner: the note nearest to the partial, and its cents.
QStringList cellsOf(const ChartRow& row, const ChartRecord& record) {
    const Hertz a4 = record.chart.a4;
    const Hertz heard = row.partialTarget * (row.aim() / row.target);
    const Key note = row.key + static_cast<int>(std::lround(12 * std::log2(row.partial)));
    const QString left =
        row.left ? display::offset(interval(equalTempered(row.key, a4), *row.left)) : QString();
    return {display::key(row.key) + (record.scale.keys[row.key].measurement ? "" : "*"),
            row.measured ? display::offset(*row.measuredOffset) : QString(),
            display::offset(row.targetOffset),
            row.left && isLeftRough(record.project.visit(), row.key) ? '(' + left + ')' : left,
            QString::number(row.partial),
            display::number(heard.value, 2),
            display::key(note),
            display::offset(interval(equalTempered(note, a4), heard))};
}

QString legendOf(const ChartRecord& record) {
    const Chart& chart = record.chart;
    QStringList sentences{
        ReportWords::tr(
            "As found, Target and As left give each key's pitch (its first partial) in cents from equal "
            "temperament. As found is empty for a key that was not played before it could have been tuned."),
        ReportWords::tr(
            "To repeat this tuning with a strobe tuner, calibrate it to %1 = %2. For each key, set the note "
            "and the cents in the last two columns; the tuner then listens to the partial that is listed.")
            .arg(display::key(keys::A4), display::frequency(chart.a4))};
    if (record.scale.measuredCount() < chart.rows.compass().size()) {
        sentences << ReportWords::tr(
            "* marks a key whose partials were not measured, so its target is an estimate.");
    }
    if (std::ranges::any_of(chart.rows, [&](const ChartRow& row) {
            return row.left && isLeftRough(record.project.visit(), row.key);
        })) {
        sentences << ReportWords::tr(
            "A number in brackets was measured in a rough pass, and the key will have settled since.");
    }
    return sentences.join(' ');
}

void paintChart(Pages& pages, const ChartRecord& record) {
    const Chart& chart = record.chart;
    const Compass compass = chart.rows.compass();
    pages.title(ReportWords::tr("Tuning chart"), titleOf(record.project.instrument));
    pages.paragraph(legendOf(record), Ink::Muted);
    for (const QString& warning : Text::warningsFor(chart, record.project.visit().tuning().settings)) {
        pages.paragraph(warning, Ink::Doubt);
    }
    if (chart.rows[keys::A4].overpull) {
        const QString included = ReportWords::tr(
            "This chart is for a rough pass: the frequencies and the strobe settings include the overpull. ");
        pages.paragraph((chart.kind.isHarpsichord() ? QString() : included) +
                            Text::risksIn(adviseOnPitch(chart)).join(' '),
                        Ink::Doubt);
    }
    const QRect room = pages.room();
    const int rows = (compass.size() + 1) / 2;
    const int height = std::min(20, room.height() / (rows + 1));
    const int width = (room.width() - 20) / 2;
    const auto paintRow = [&](int side, int line, const QStringList& cells) {
        const bool heading = line == 0;
        constexpr std::array edges{1, 12, 25, 37, 49, 60, 75, 87, 99};
        const QRect area(room.left() + side * (width + 20), room.top() + line * height, width, height);
        if (heading || line % 2 == 0) {
            pages.painter().fillRect(heading ? area.adjusted(0, height - 1, 0, 0) : area,
                                     colourOf(heading ? Ink::Muted : Ink::Ground, Theme::Light));
        }
        for (int i = 0; i < cells.size(); ++i) {
            const QRect cell(area.left() + width * edges.at(i) / 100, area.top(),
                             width * (edges.at(i + 1) - edges.at(i)) / 100, height);
            const bool bold = !heading && (i == 0 || i >= 6);
            pages.write(cell, i == 0 ? Qt::AlignLeft : Qt::AlignRight, cells[i],
                        fontOfSize(heading ? 8 : 10, bold ? QFont::DemiBold : QFont::Normal),
                        heading || i == 1 ? Ink::Muted : Ink::Text);
        }
    };
    for (const int side : {0, 1}) {
        paintRow(side, 0,
                 {ReportWords::tr("Key"), ReportWords::tr("As found"), ReportWords::tr("Target"),
                  ReportWords::tr("As left"), ReportWords::tr("Partial"), ReportWords::tr("at Hz"),
                  ReportWords::tr("Strobe"), ReportWords::tr("cents")});
    }
    for (int i = 0; i < compass.size(); ++i) {
        paintRow(i / rows, 1 + i % rows, cellsOf(chart.rows[compass.at(i)], record));
    }
}

} // namespace

int paintTuningReport(QPagedPaintDevice& device, const ChartRecord& record, std::optional<SinglePage> single) {
    Pages pages(device, footerOf(record.project), single);
    paintSummary(pages, record);
    pages.newPage();
    paintChart(pages, record);
    return pages.count();
}

} // namespace railsback
