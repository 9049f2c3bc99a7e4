#include "ui/tune/unison_panel.h"

#include "core/measure/unison.h"
#include "core/words/text.h"
#include "ui/plots/plot.h"
#include "ui/style/display.h"
#include "ui/widgets/parts.h"
#include "ui/widgets/when_visible.h"

namespace railsback {

UnisonPanel::UnisonPanel(Bench& bench)
    : m_bench(bench), m_offsets(parts::paragraph({}, "hero")), m_verdict(parts::paragraph()),
      m_decay(new Plot("decay")) {
    setLayout(parts::column({parts::panel(parts::column({m_offsets, m_verdict})), {m_decay, 1}}));
    m_request = whenVisible(this, [this] { refresh(); });
    connect(&bench.selection, &KeySelection::keyChanged, this, m_request);
    connect(&bench.curves, &CurveKeeper::surveyChanged, this, m_request);
    connect(&bench.document, &Document::changed, this, [this, counts = std::pair<Key, Key>()]() mutable {
        const Instrument& instrument = m_bench.document.instrument();
        if (const std::pair now(instrument.lastSingleString, instrument.lastBichord);
            std::exchange(counts, now) != now) {
            m_request();
        }
    });
    connect(&bench.document, &Document::aboutToBeReplaced, this, [this] {
        m_struck.reset();
        m_worker.cancel();
    });
}

void UnisonPanel::showRecording(const Recording& recording) {
    m_struck = recording;
    m_request();
}

void UnisonPanel::refresh() {
    const Key key = m_bench.selection.key();
    const bool live = m_struck && m_struck->key == key;
    const Recording* recording = live ? &*m_struck : m_bench.document.visit().bestRecording(key);
    if (recording == nullptr || !recording->note.isUsable()) {
        m_worker.cancel();
        showUnison(key, std::nullopt);
        return;
    }
    m_worker.replace([this, live, recording = *recording,
                      strings = m_bench.document.instrument().stringCount(key)](const Job& job) {
        const Result<Blow> blow = recording.blow();
        job.post(
            [this, live, key = recording.key,
             unison = blow ? resolveUnison(blow->note(), recording.note.measurement, strings) : std::nullopt] {
                showUnison(key, unison);
                if (unison && !live) {
                    m_offsets->setText(tr("As recorded: %1").arg(m_offsets->text()));
                    m_verdict->setText(
                        m_verdict->text() + ' ' +
                        tr("This comes from the key's saved recording. Play the key to see how it is now."));
                }
            });
    });
}

QString UnisonPanel::headlineOf(const Unison& unison) {
    switch (unison.verdict) {
    case Unison::Verdict::OneString:
        return tr("One string");
    case Unison::Verdict::Clean:
        return tr("Clean");
    case Unison::Verdict::CannotTell:
        return tr("Cannot tell");
    case Unison::Verdict::Apart:
        break;
    }
    QStringList offsets;
    for (const Unison::String& string : unison.strings) {
        offsets << display::offset(*string.offset);
    }
    return tr("%1  cents").arg(offsets.join("    "));
}

void UnisonPanel::showUnison(Key key, const std::optional<Unison>& unison) {
    PlotContent plot{
        .title = tr("Decay of %1").arg(display::key(key)), .y = {tr("dB"), -60, 3}, .describe = describeDecay};
    if (!unison) {
        m_offsets->setText(display::key(key));
        m_verdict->setText(tr("Strike the key once, without mutes, and let it ring for some seconds."));
        m_decay->setContent(plot);
        return;
    }
    QString verdict = Text::of(*unison);
    if (unison->verdict == Unison::Verdict::Apart) {
        const Cents doubt =
            std::ranges::max(unison->strings, std::less{}, &Unison::String::uncertainty).uncertainty;
        verdict += ' ' + tr("Each number is one string's distance from the middle of the unison, to within %1 "
                            "cents. Use a mute to find which string is which.")
                             .arg(display::number(doubt.value, 2));
    }
    m_offsets->setText(headlineOf(*unison));
    m_verdict->setText(verdict);
    Series curve{tr("Partial %1").arg(unison->partial), Series::Mark::Line, Ink::Accent};
    for (const auto& [time, level] : unison->decay) {
        curve.points << QPointF(time.value, level.value);
    }
    plot.x = {tr("seconds"), 0, curve.points.back().x()};
    plot.series = {curve};
    m_decay->setContent(plot);
}

} // namespace railsback
