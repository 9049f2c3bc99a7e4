#include "ui/tune/reference_tone_button.h"

#include "core/synthesis/reference_tone.h"
#include "ui/widgets/parts.h"

namespace railsback {
namespace {

constexpr Seconds toneTime{30};

} // namespace

ReferenceToneButton::ReferenceToneButton(Bench& bench) : m_bench(bench) {
    Player& player = bench.devices.player();
    parts::addShortcut(this, Qt::Key_T, [this] { click(); });
    connect(this, &QPushButton::clicked, this, [this, &player] {
        m_playing ? player.stop() : play();
        refresh();
    });
    connect(&bench.curves, &CurveKeeper::chartChanged, this, [this, &player] {
        // A tone at a target that has since changed would mislead.
        if (m_playing && m_playing != selectedAim()) {
            player.stop();
        }
        refresh();
    });
    connect(&bench.selection, &KeySelection::keyChanged, this, [this] {
        if (m_playing) {
            play();
        }
    });
    connect(&player, &Player::playingChanged, this, [this](bool playing) {
        if (!playing) {
            m_playing.reset();
        }
        refresh();
    });
    refresh();
}

std::optional<Hertz> ReferenceToneButton::selectedAim() const {
    const std::optional<Chart>& chart = m_bench.curves.chart();
    const Key key = m_bench.selection.key();
    return chart && chart->rows.compass().contains(key) ? std::optional(chart->rows[key].aim()) : std::nullopt;
}

void ReferenceToneButton::play() {
    if (const std::optional<Hertz> aim = selectedAim()) {
        m_playing = aim;
        m_bench.devices.player().play(
            [aim, strings = m_bench.curves.aimedScale().keys[m_bench.selection.key()]](const Job&) {
                return referenceTone(*aim, &strings, toneTime);
            });
    }
}

void ReferenceToneButton::refresh() {
    setText(m_playing ? tr("Stop the tone") : tr("Reference tone"));
    setEnabled(m_bench.curves.isSettled());
}

} // namespace railsback
