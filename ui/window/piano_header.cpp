#include "ui/window/piano_header.h"

#include "core/words/note_names.h"
#include "core/words/text.h"
#include "core/words/visit_text.h"
#include "ui/dialogs/details_dialog.h"
#include "ui/style/display.h"
#include "ui/widgets/parts.h"
#include "ui/widgets/when_visible.h"

namespace railsback {

PianoHeader::PianoHeader(Bench& bench) : m_bench(bench), m_summary(parts::label({}, "muted")) {
    m_piano = parts::button({}, [this] { editDetails(m_bench, this); });
    m_piano->setObjectName("details");
    m_piano->setToolTip(tr("Edit the details of the piano and of this visit (Ctrl+D)"));
    m_visits = parts::choice(tr("Visit"), {}, [this](int index) {
        if (index == m_bench.document.project().visits.size()) {
            m_bench.visit.begin();
        } else {
            m_bench.document.goToVisit(m_bench.document.project().visits[index].id);
        }
    });
    m_visits->setFixedWidth(150);
    m_pitch = parts::button({}, [this] { editDetails(m_bench, this); });
    m_pitch->setObjectName("pitch");
    m_summary->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    m_summary->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
    setLayout(parts::row({{m_summary, 1}, m_pitch, m_piano, m_visits}));
    const auto request = whenVisible(this, [this] { refresh(); });
    connect(&bench.document, &Document::changed, this, request);
    connect(&bench.curves, &CurveKeeper::chartChanged, this, request);
}

void PianoHeader::refresh() {
    const Project& project = m_bench.document.project();
    const QString title = project.instrument.title();
    m_piano->setText(title.isEmpty() ? tr("Name this piano…")
                                     : fontMetrics().elidedText(title, Qt::ElideRight, 200).replace('&', "&&"));
    QStringList visits;
    for (const Visit& visit : project.visits) {
        visits << visit.title();
    }
    parts::show(m_visits, visits << tr("New visit"), project.currentVisit);

    const TuningSettings& settings = m_bench.document.settings();
    m_pitch->setText(pitchClassNameOf(keys::A4) + QLocale().toString(settings.a4.value, 'g', 6));
    m_pitch->setToolTip(
        display::literal(tr("Concert pitch: %1. Temperament: %2. Click to change them.")
                             .arg(VisitText::concertPitch(settings.a4), Text::of(settings.temperament))));
    m_summary->setText(summary());
}

QString PianoHeader::summary() const {
    const Scale& scale = m_bench.curves.scale();
    const std::optional<Hertz> pitch = scale.pitchAsFound();
    if (!pitch) {
        return {};
    }
    const Cents below = interval(*pitch, m_bench.document.settings().a4);
    if (const std::optional<Chart>& chart = m_bench.curves.chart(); chart && chart->semitoneOpen) {
        return tr("%1  ·  found %2 or %3")
            .arg(VisitText::keysMeasured(scale), VisitText::flatness(below),
                 VisitText::flatness(below + Cents{100}));
    }
    return tr("%1  ·  found %2, at %3 Hz")
        .arg(VisitText::keysMeasured(scale), VisitText::flatness(below), display::number(pitch->value, 1));
}

} // namespace railsback
