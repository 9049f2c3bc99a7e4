#pragma once

#include "core/live/key_reader.h"

#include <QWidget>

class QComboBox;

namespace railsback {

/// The choice of partials, and of how steady the figure is. The second is remembered.
class ReadingControls : public QWidget {
    Q_OBJECT

public:
    ReadingControls();

    [[nodiscard]] ReadingOptions options() const;
    /// Empty for all partials.
    void choosePartial(std::optional<int> partial);

signals:
    void changed();

private:
    QComboBox* m_partial;
    QComboBox* m_steadiness;
};

} // namespace railsback
