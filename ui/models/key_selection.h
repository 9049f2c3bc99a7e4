#pragma once

#include "ui/models/key_table_model.h"

#include <QItemSelectionModel>

namespace railsback {

/// The one selection of the table, the keyboard and every plot.
class KeySelection : public QItemSelectionModel {
    Q_OBJECT

public:
    explicit KeySelection(KeyTableModel& keys);

    [[nodiscard]] Key key() const;
    /// From the lowest selected key to the highest.
    [[nodiscard]] Compass range() const;

    /// A key beyond the compass selects the one at that end.
    void choose(Key key);
    /// Selects everything from the current key to this one.
    void extendTo(Key key);

signals:
    void keyChanged(railsback::Key key);

private:
    [[nodiscard]] QModelIndex indexOf(Key key) const;

    KeyTableModel& m_keys;
};

} // namespace railsback
