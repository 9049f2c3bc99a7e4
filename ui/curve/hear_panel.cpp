#include "ui/curve/hear_panel.h"

#include "core/export/preview.h"
#include "ui/views/live_plots.h"
#include "ui/widgets/parts.h"

#include <QListWidget>

namespace railsback {

HearPanel::HearPanel(Bench& bench) : m_bench(bench), m_versions(new QListWidget) {
    Player& player = bench.devices.player();
    m_passages = parts::choice(tr("What to play"),
                               {tr("The selected key or interval"), tr("Thirds up from the selected key"),
                                tr("Chords in the selected key")},
                               [](int) {});
    m_versions->setAccessibleName(tr("Tuning to hear"));
    m_versions->setSpacing(3);
    QPushButton* play = parts::button(
        tr("Play"),
        [this, &player] {
            if (m_playing) {
                player.stop();
            } else if (m_versions->currentRow() >= 0) {
                m_playing = chosenPassage();
                player.play(render());
            }
        },
        "primary", Qt::Key_Space);
    parts::makePanel(
        this,
        parts::column({parts::labelled(m_passages),
                       play,
                       parts::paragraph(
                           tr("To compare tunings, click another one in this list while the sound plays. To "
                              "hear an interval, drag across the keyboard from one of its keys to the other."),
                           "muted"),
                       {m_versions, 1}}));
    const auto switchOver = [this, &player] {
        if (m_playing && m_versions->currentRow() >= 0) {
            player.switchTo(render());
        }
    };
    connect(m_versions, &QListWidget::currentRowChanged, this, [this, switchOver](int row) {
        if (row >= 0) {
            m_choice.choose(row);
        }
        switchOver();
    });
    connect(&bench.document, &Document::aboutToBeReplaced, this, [this] { m_choice.forget(); });
    connect(&player, &Player::playingChanged, this, [this, play](bool playing) {
        m_playing = playing ? m_playing : std::nullopt;
        play->setText(m_playing ? tr("Stop") : tr("Play"));
    });
    connect(&bench.document, &Document::aboutToBeReplaced, &player, &Player::stop);
    onEveryChange(this, bench, [this, switchOver] {
        refresh();
        if (m_bench.curves.isSettled()) {
            switchOver();
        }
    });
}

Passage HearPanel::chosenPassage() const {
    const Compass range = m_bench.selection.range();
    if (m_passages->currentIndex() > 0) {
        return m_passages->currentIndex() == 1 ? runOfThirds(range.lowest) : cadence(range.lowest);
    }
    // Three times, which leaves time to compare.
    const std::vector<Key> together =
        range.size() > 1 ? std::vector{range.lowest, range.highest} : std::vector{range.lowest};
    return inTurn({together, together, together}, Seconds{3});
}

Player::Render HearPanel::render() const {
    const std::vector<Version> versions = m_bench.curves.versions();
    const Pitches pitches =
        versions.at(std::min<std::size_t>(m_versions->currentRow(), versions.size() - 1)).pitches;
    return [visit = m_bench.document.visit(), pitches, passage = *m_playing](const Job& job) {
        return renderPreview(visit, pitches, passage, [&](double) { return !job.isCancelled(); });
    };
}

void HearPanel::refresh() {
    const QSignalBlocker quiet(m_versions);
    const std::vector<Version> versions = m_bench.curves.versions();
    m_versions->clear();
    for (const Version& version : versions) {
        m_versions->addItem(version.name);
    }
    m_versions->setCurrentRow(m_choice.indexIn(versions));
}

} // namespace railsback
