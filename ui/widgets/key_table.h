#pragma once

#include "ui/models/key_selection.h"

#include <QTableWidget>

namespace railsback {

/// A table that only shows texts, its first column to the left and the others to the right.
class TextTable : public QTableWidget {
public:
    TextTable(const QString& name, const QStringList& headings);

    void setRows(const QList<QStringList>& rows);
};

class KeyTable : public QTableView {
    Q_OBJECT

public:
    KeyTable(KeyTableModel& keys, KeySelection& selection);

protected:
    void showEvent(QShowEvent* event) override;
};

} // namespace railsback
