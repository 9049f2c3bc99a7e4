#pragma once

#include "ui/models/key_selection.h"

#include <QTableView>

namespace railsback {

/// Gives a table the look that all of them share.
void styleTable(QTableView& table);

class KeyTable : public QTableView {
    Q_OBJECT

public:
    KeyTable(KeyTableModel& keys, KeySelection& selection);

protected:
    void showEvent(QShowEvent* event) override;
};

} // namespace railsback
