#pragma once

#include "ui/services/bench.h"

#include <QPushButton>

namespace railsback {

/// Plays the selected key's target through the speaker, and follows the selection while it plays.
class ReferenceToneButton : public QPushButton {
    Q_OBJECT

public:
    explicit ReferenceToneButton(Bench& bench);

private:
    /// Empty while the selected key has no target.
    [[nodiscard]] std::optional<Hertz> selectedAim() const;
    void play();
    void refresh();

    Bench& m_bench;
    /// The pitch that is sounding, if any.
    std::optional<Hertz> m_playing;
};

} // namespace railsback
