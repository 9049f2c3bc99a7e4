#include "ui/window/piano_header.h"

#include "ui/dialogs/details_dialog.h"
#include "ui/style/display.h"
#include "ui/widgets/parts.h"

namespace railsback {

PianoHeader::PianoHeader(Bench& bench) : m_bench(bench), m_summary(parts::label({}, "muted")) {
    m_piano = parts::button({}, [this] { editDetails(m_bench.document, this); });
    m_piano->setObjectName("details");
    m_piano->setToolTip(tr("The piano's and this session's details (Ctrl+D)"));
    m_sessions = parts::choice(tr("Session"), {}, [this](int index) {
        if (index == m_bench.document.project().sessions.size()) {
            beginSession(m_bench.document);
        } else {
            m_bench.document.goToSession(index);
        }
    });
    m_sessions->setFixedWidth(170);
    setLayout(parts::row({m_summary, m_piano, m_sessions}));
    const auto request = parts::whenVisible(this, [this] { refresh(); });
    connect(&bench.document, &Document::changed, this, request);
    connect(&bench.curves, &CurveKeeper::surveyChanged, this, request);
}

void PianoHeader::refresh() {
    const Project& project = m_bench.document.project();
    const QString title = project.instrument.title();
    m_piano->setText(title.isEmpty() ? tr("Name this piano…")
                                     : fontMetrics().elidedText(title, Qt::ElideRight, 200).replace('&', "&&"));
    QStringList sessions;
    for (const Session& session : project.sessions) {
        sessions << session.title();
    }
    parts::show(m_sessions, sessions << tr("New session"), project.currentSession);

    const Scale& scale = m_bench.curves.scale();
    const std::optional<Hertz> pitch = scale.pitchAsFound();
    m_summary->setText(!pitch ? QString()
                              : tr("%1 of %2 keys  ·  found near A4 = %3 Hz (%4 cents)")
                                    .arg(scale.measuredCount())
                                    .arg(scale.compass().size())
                                    .arg(display::number(pitch->value, 1),
                                         display::offset(interval(m_bench.document.settings().a4, *pitch), 0)));
}

} // namespace railsback
