#include "ui/tune/pass_bar.h"

#include "core/visit/passes.h"
#include "core/visit/pitches.h"
#include "core/visit/semitone.h"
#include "core/visit/targets.h"
#include "core/words/text.h"
#include "core/words/visit_text.h"
#include "ui/style/display.h"
#include "ui/views/live_plots.h"
#include "ui/widgets/parts.h"

namespace railsback {

namespace {

using Kind = Pass::Kind;

} // namespace

PassBar::PassBar(Bench& bench)
    : m_bench(bench), m_name(parts::label({}, "title")), m_guidance(parts::paragraph()) {
    m_update = parts::button({}, [this] {
        m_bench.visit.changeTargets(tr("Update the targets"),
                                    [](Visit& visit, const Chart&) { updateTargets(visit); });
    });
    m_update->setToolTip(tr("More keys have been measured since this pass began. Press this to compute the "
                            "targets again with those keys. Until then the targets do not change."));
    m_keepPitch = parts::button({}, [this] {
        m_bench.visit.changeTargets(tr("Tune where it stands"), [](Visit& visit, const Chart& chart) {
            tuneAt(visit, pitchWhereItStands(visit).value_or(chart.a4), chart);
        });
    });
    m_keepPitch->setObjectName("keep-pitch");
    m_keepPitch->setToolTip(tr("Tunes the piano at its present pitch, with no pitch raise. The next visit goes "
                               "back to the usual concert pitch."));
    m_rename = parts::button(tr("They are named too low"), [this] { m_bench.visit.renameHeardKeys(1); });
    m_rename->setToolTip(tr("Press this if the display names the key below the one that you play."));
    const auto passButton = [this](const QString& name, Kind kind) {
        return parts::button(name, [=, this] {
            m_bench.visit.changeTargets(
                name, [kind](Visit& visit, const Chart& chart) { beginPass(visit, kind, chart); });
        });
    };
    m_rough = passButton(tr("Begin a rough pass"), Kind::Rough);
    m_fine = passButton(tr("Begin a fine pass"), Kind::Fine);
    m_fine->setToolTip(tr("Starts a new round of the keyboard. The marks on the keys are cleared, and the last "
                          "pass stays saved."));
    // The strobe below must not jump when the text takes a second line.
    setFixedHeight(42);
    m_guidance->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    parts::makePanel(this,
                     parts::row({m_name, {m_guidance, 1}, m_rename, m_update, m_keepPitch, m_rough, m_fine}));
    layout()->setContentsMargins(12, 2, 6, 2);
    m_name->setContentsMargins(0, 0, 6, 0);
    onEveryChange(this, bench, [this] { refresh(); });
    // Listening starts when the user continues a visit, and stops when its day is over.
    connect(&bench.devices, &SoundDevices::stateChanged, this, &PassBar::refresh);
}

QString PassBar::guidance(const Chart& chart, const PitchAdvice& advice) const {
    const Visit& visit = m_bench.document.visit();
    if (!m_bench.visit.isOpen()) {
        return tr("You are looking at the visit of %1. Press Start tuning to work in today's visit; the "
                  "earlier one will not change.")
            .arg(visit.date.toString(Qt::ISODate));
    }
    QStringList words;
    switch (passKindOf(visit)) {
    case Kind::Check:
        if (const std::optional<Key> asked = keyToAskFor(visit)) {
            return tr("Play %1 first, the A above middle C. The other keys are named from it, however flat the "
                      "piano is.")
                .arg(display::key(*asked));
        }
        words << VisitText::of(advice);
        break;
    case Kind::Rough:
        words << (chart.kind.isHarpsichord() ? Text::noOverpull()
                  : visit.tuning().settings.overpull
                      ? tr("Go from the bass up, finishing each unison. The display includes the overpull.")
                      : tr("Bring each key to its target, from the bass up, with no overpull. Then begin "
                           "another rough pass."));
        break;
    case Kind::Fine:
        words << (callsForARoughPass(visit, advice) ? VisitText::of(advice)
                                                    : tr("Tune each key until the display stands still. Where "
                                                         "each key comes to rest is saved."));
        break;
    }
    if (const std::optional<Key> next = m_bench.curves.survey().suggestedKey; chart.typical && next) {
        words << (knowsEnoughForACurve(m_bench.curves.scale()) ? tr("This piano's own curve is ready.")
                  : chart.semitoneOpen
                      ? tr("Play %1 next.").arg(display::key(*next))
                      : tr("The targets are a typical piano's. To measure this one, let a key in each octave "
                           "ring. Play %1 next.")
                            .arg(display::key(*next)));
    }
    return words.join(' ');
}

void PassBar::refresh() {
    const Visit& visit = m_bench.document.visit();
    const std::optional<Chart>& chart = m_bench.curves.chart();
    const PitchAdvice advice = chart ? adviseOnPitch(*chart) : PitchAdvice{};
    const Kind kind = passKindOf(visit);
    const bool begun = visit.passes.back() == kind;
    m_name->setText(begun ? VisitText::nameOfPass(visit.passes, visit.pass()) : VisitText::of(kind));
    m_guidance->setText(chart ? guidance(*chart, advice) : m_bench.curves.problem());
    m_guidance->setToolTip(m_guidance->text());

    const bool usable = chart && m_bench.visit.isOpen();
    m_rename->setVisible(usable && kind == Kind::Check && chart->semitoneOpen && !keyToAskFor(visit));
    const bool typical = chart && chart->typical;
    m_update->setText(typical ? tr("Use this piano's curve") : tr("Update the targets"));
    m_update->setVisible(usable && hasNewerTargets(visit) &&
                         (!typical || knowsEnoughForACurve(m_bench.curves.scale())));
    const std::optional<Hertz> standing = chart ? pitchWorthKeeping(visit, *chart) : std::nullopt;
    m_keepPitch->setText(tr("Tune at %1 Hz").arg(display::number(standing.value_or(Hertz{}).value, 1)));
    m_keepPitch->setVisible(usable && standing);

    const auto isFresh = [&](Kind other) { return kind == other && lastReadings(visit).empty(); };
    m_rough->setText(kind == Kind::Rough ? tr("Another rough pass") : tr("Begin a rough pass"));
    m_fine->setText(kind == Kind::Fine ? tr("Another fine pass") : tr("Begin a fine pass"));
    // A new piano's semitone has to be known before a string is pulled.
    m_rough->setEnabled(usable && !keyToAskFor(visit) && !isFresh(Kind::Rough));
    m_rough->setToolTip(keyToAskFor(visit)
                            ? tr("Play %1 first.").arg(display::key(keys::A4))
                            : tr("Begins a pitch raise. The display aims above each target, because the "
                                 "strings will fall back."));
    m_fine->setEnabled(usable && !isFresh(Kind::Fine));
    parts::setRole(m_rough, usable && callsForARoughPass(visit, advice) ? "advised" : "");
    parts::setRole(m_update, typical ? "advised" : "");
}

} // namespace railsback
