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
    const Recording* best = m_bench.document.visit().bestRecording(key);
    const QUuid id = best != nullptr ? best->id : QUuid();
    const QString title = tr("Spectrum of %1").arg(display::key(key));
    if (id == m_shownRecording && title == m_shownTitle) {
        return;
    }
    m_shownRecording = id;
    m_shownTitle = title;
    if (best == nullptr) {
        m_worker.cancel();
        setContent(
            {.title = title,
             .placeholder = tr("This key was not recorded.\nIts target is estimated from the other keys.")});
        return;
    }
    m_worker.replace([this, title, recording = *best](const Job& job) {
        PlotContent plot{.title = title,
                         .placeholder =
                             recording.isFromMusic()
                                 ? tr("This key was measured from music,\nand the sound of music is not saved.")
                                 : tr("The sound of this key\nis not available.")};
        if (const Result<Blow> blow = recording.blow()) {
            const Measurement& measured = recording.note.measurement;
            plot = PianoPlots::spectrum(recording.key, measuringSpectrum(blow->note(), measured.firstPartial),
                                        measured);
        }
        job.post([this, plot] { setContent(plot); });
    });
}

} // namespace railsback
