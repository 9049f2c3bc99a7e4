#include "ui/curve/spectrum_view.h"

#include "core/measure/measure.h"
#include "ui/plots/piano_plots.h"
#include "ui/style/display.h"
#include "ui/widgets/when_visible.h"

namespace railsback {

SpectrumView::SpectrumView(Bench& bench) : Plot("spectrum"), m_bench(bench) {
    const auto request = whenVisible(this, [this] { refresh(); });
    connect(&bench.document, &Document::changed, this, request);
    connect(&bench.selection, &KeySelection::keyChanged, this, request);
}

void SpectrumView::refresh() {
    const Key key = m_bench.selection.key();
    const Take* best = m_bench.document.session().bestTake(key);
    const QUuid id = best != nullptr ? best->id : QUuid();
    const QString title = tr("Spectrum of %1").arg(display::key(key));
    if (id == m_shownTake && title == m_shownTitle) {
        return;
    }
    m_shownTake = id;
    m_shownTitle = title;
    if (best == nullptr) {
        m_worker.cancel();
        setContent(
            {.title = title,
             .placeholder = tr("This key was not recorded.\nIts target is estimated from the other keys.")});
        return;
    }
    m_worker.replace([this, title, take = *best](const Job& job) {
        PlotContent plot{.title = title,
                         .placeholder =
                             take.isFromMusic()
                                 ? tr("This key was measured from music,\nand the sound of music is not saved.")
                                 : tr("The sound of this key\nis not available.")};
        if (const Result<Strike> strike = take.strike()) {
            const Measurement& measured = take.note.measurement;
            plot = PianoPlots::spectrum(take.key, measuringSpectrum(strike->note(), measured.firstPartial),
                                        measured);
        }
        job.post([this, plot] { setContent(plot); });
    });
}

} // namespace railsback
