#include "ui/report/music_report.h"

#include "core/export/write_file.h"
#include "core/words/music_text.h"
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

struct MusicReportWords {
    Q_DECLARE_TR_FUNCTIONS(MusicReportWords)
};

void paintRegisters(Pages& pages, const MusicSummary& music) {
    constexpr int lineHeight = 15;
    const bool hasDrift = music.drift && !music.drift->seemsAnotherPiano;
    const QRect area = pages.take((hasDrift ? 5 : 4) * lineHeight + 16).adjusted(0, 2, 0, -6);
    pages.painter().fillRect(area, colourOf(Ink::Ground, Theme::Light));
    const int width = (area.width() - 8) / static_cast<int>(music.registers.size());
    QRect cell(area.left() + 8, area.top() + 4, width - 4, lineHeight);
    for (const HeardRegister& each : music.registers) {
        pages.write(cell, Qt::AlignLeft, StretchText::of(each.where) + ' ' + display::range(each.keys),
                    fontOfSize(9), Ink::Muted);
        pages.write(cell.translated(0, lineHeight), Qt::AlignLeft,
                    each.fromTargets ? VisitText::flatness(-*each.fromTargets)
                                     : MusicReportWords::tr("not known"),
                    fontOfSize(11, QFont::DemiBold), each.fromTargets ? Ink::Text : Ink::Muted);
        pages.write(cell.translated(0, 2 * lineHeight), Qt::AlignLeft,
                    MusicReportWords::tr("%1 of %2 keys heard").arg(each.keysHeard).arg(each.keys.size()),
                    fontOfSize(9));
        if (each.drift) {
            pages.write(cell.translated(0, 3 * lineHeight), Qt::AlignLeft,
                        MusicReportWords::tr("drifted by %1 cents").arg(display::offset(*each.drift)),
                        fontOfSize(9));
        }
        cell.translate(width, 0);
    }
    pages.write({area.left() + 8, area.bottom() - lineHeight - 2, area.width(), lineHeight}, Qt::AlignLeft,
                MusicReportWords::tr(
                    "How far each part of the keyboard is from the planned tuning. 100 cents make a semitone."),
                fontOfSize(9), Ink::Muted);
}

void paintMusicReport(QPagedPaintDevice& device, const ChartRecord& record, const MusicSummary& music) {
    const Instrument& piano = record.project.instrument;
    const Visit& visit = record.project.visit();
    const TuningSettings& settings = visit.tuning().settings;
    Pages pages(device, footerOf(record.project));
    pages.title(MusicReportWords::tr("Measured from music"),
                piano.title().isEmpty() ? MusicReportWords::tr("Piano") : piano.title());
    pages.lead(MusicText::pitchOf(music));
    for (const QString& finding : MusicText::findingsOf(music)) {
        pages.paragraph(finding);
    }
    for (const QString& doubt : MusicText::doubtsAbout(music)) {
        pages.paragraph(doubt, Ink::Doubt);
    }
    paintRegisters(pages, music);
    pages.facts({{MusicReportWords::tr("Date"), visit.title()},
                 {MusicReportWords::tr("Technician"), visit.technician},
                 {MusicReportWords::tr("Contact"), visit.contact},
                 {MusicReportWords::tr("Owner"), piano.owner},
                 {MusicReportWords::tr("Planned stretch"), StretchText::summaryOf(record.chart, settings)},
                 {MusicReportWords::tr("Temperament"), Text::of(settings.temperament)}});
    pages.message(visit.forOwner);
    pages.paragraph(
        QStringList{MusicText::basisOf(music), MusicText::unheardIn(music), MusicText::limits()}.join(' '),
        Ink::Muted);

    // The second plot gets two fifths of the room.
    pages.needRoom(Pages::leastPlotHeight * 5 / 2);
    pages.paragraph(
        MusicReportWords::tr("In the first plot, the dots show where each key is now, and the thick line where "
                             "it should be. The other lines and the second plot are for the tuner."));
    PlotContent stretch = PianoPlots::stretch(surveyOf(record.scale), record.chart, settings.a4);
    PianoPlots::nameKeys(stretch, music.standingOut, record.chart);
    pages.plot(stretch, pages.room().height() * 3 / 5);
    pages.plot(PianoPlots::inharmonicity(record.scale), pages.room().height());
}

} // namespace

Result<> exportMusicReport(const QString& path, const ChartRecord& record, QPageSize::PageSizeId paper) {
    const std::optional<MusicSummary> music = musicSummaryOf(record.project, record.chart);
    if (!music) {
        return failure(MusicReportWords::tr("%1: no key of this visit was measured from music").arg(path));
    }
    return writeFile(path, pdfOf(record.project.instrument.title(), paper,
                                 [&](QPagedPaintDevice& device) { paintMusicReport(device, record, *music); }));
}

} // namespace railsback
