#pragma once

#include "core/synthesis/passage.h"
#include "ui/curve/version_choice.h"
#include "ui/services/bench.h"

#include <QFrame>

class QComboBox;
class QListWidget;

namespace railsback {

/// Plays the piano as it will sound, and switches from one tuning to another while it plays.
class HearPanel : public QFrame {
    Q_OBJECT

public:
    explicit HearPanel(Bench& bench);

private:
    [[nodiscard]] Passage chosenPassage() const;
    [[nodiscard]] Player::Render render() const;
    void refresh();

    Bench& m_bench;
    QComboBox* m_passages;
    QListWidget* m_versions;
    VersionChoice m_choice;
    /// What this panel is playing, if anything.
    std::optional<Passage> m_playing;
};

} // namespace railsback
