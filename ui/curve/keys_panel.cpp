#include "ui/curve/keys_panel.h"

#include "core/visit/recordings.h"
#include "ui/style/display.h"
#include "ui/views/live_plots.h"
#include "ui/widgets/key_table.h"
#include "ui/widgets/parts.h"

#include <QMenu>

namespace railsback {

KeysPanel::KeysPanel(Bench& bench) : m_bench(bench) {
    QPushButton* locking = parts::button(tr("Lock "), [] {});
    locking->setToolTip(
        tr("Keeps the selected keys' targets fixed, and fits the rest of the curve around them"));
    auto* menu = new QMenu(this);
    menu->addAction(tr("Lock at the target"), this, [this] { lock(LockAt::Target); });
    menu->addAction(tr("Lock at the present pitch, as tuned by ear"), this,
                    [this] { lock(LockAt::PresentPitch); });
    locking->setMenu(menu);
    QPushButton* unlocking = parts::button(tr("Unlock"), [this] { unlock(); });
    unlocking->setToolTip(
        tr("Unlocks the selected keys, and removes any changes that you made to their targets by hand"));
    QPushButton* excluding = parts::button({}, [this] { toggleExclusion(); });
    excluding->setToolTip(
        tr("An excluded key's recording is ignored, and the key is estimated from its neighbours"));
    QLabel* legend = parts::paragraph(tr("■ locked   △ set by hand   ▲ poor recording   × not used\nNumbers in "
                                         "italics are estimated or uncertain."),
                                      "muted");
    setLayout(parts::column(
        {{new KeyTable(bench.keys, bench.selection), 1}, legend, parts::row({locking, unlocking, excluding})}));

    const auto refresh = [=, &bench] {
        const Recording* recording = bench.document.visit().bestRecording(bench.selection.key());
        locking->setEnabled(bench.curves.isSettled());
        excluding->setEnabled(recording != nullptr);
        excluding->setText(recording != nullptr && recording->excluded ? tr("Include") : tr("Exclude"));
    };
    onEveryChange(this, bench, refresh);
    connect(&bench.selection, &KeySelection::keyChanged, this, refresh);
}

void KeysPanel::lock(LockAt where) {
    if (!m_bench.curves.isSettled()) {
        return;
    }
    const Chart chart = *m_bench.curves.chart();
    const Compass range = m_bench.selection.range();
    m_bench.document.changeSettings(tr("Lock"), [&](TuningSettings& settings) {
        for (const Key key : range.keys()) {
            const ChartRow& row = chart.rows[key];
            const Hertz stands = row.left.value_or(row.standing.value_or(row.target));
            if (key != keys::A4) {
                settings.locks[key] = std::clamp(
                    interval(equalTempered(key, chart.a4), where == LockAt::PresentPitch ? stands : row.target),
                    -largestEdit, largestEdit);
                settings.edits.erase(key);
            }
        }
    });
    if (range.contains(keys::A4)) {
        emit m_bench.notices.mentioned(
            tr("%1 is always held at the concert pitch.").arg(display::key(keys::A4)));
    }
}

void KeysPanel::unlock() {
    m_bench.document.changeSettings(tr("Unlock"), [this](TuningSettings& settings) {
        for (const Key key : m_bench.selection.range().keys()) {
            settings.locks.erase(key);
            settings.edits.erase(key);
        }
    });
}

void KeysPanel::toggleExclusion() {
    const Recording* current = m_bench.document.visit().bestRecording(m_bench.selection.key());
    const bool exclude = current != nullptr && !current->excluded;
    m_bench.document.editVisit(exclude ? tr("Exclude") : tr("Include"),
                               [&](Visit& visit) { excludeKeys(visit, m_bench.selection.range(), exclude); });
}

} // namespace railsback
