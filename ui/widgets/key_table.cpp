#include "ui/widgets/key_table.h"

#include <QHeaderView>

namespace railsback {

void styleTable(QTableView& table) {
    table.setSelectionBehavior(QAbstractItemView::SelectRows);
    table.setShowGrid(false);
    table.setWordWrap(false);
    table.setAlternatingRowColors(true);
    table.setTabKeyNavigation(false);
    table.verticalHeader()->hide();
    table.verticalHeader()->setDefaultSectionSize(23);
    table.horizontalHeader()->setHighlightSections(false);
}

KeyTable::KeyTable(KeyTableModel& keys, KeySelection& selection) {
    setAccessibleName(tr("Table of the keys"));
    setModel(&keys);
    setSelectionModel(&selection);
    styleTable(*this);
    setSelectionMode(ContiguousSelection);
    horizontalHeader()->setSectionResizeMode(QHeaderView::Stretch);
    horizontalHeader()->setSectionResizeMode(KeyTableModel::FrequencyColumn, QHeaderView::Fixed);
    horizontalHeader()->setSectionResizeMode(KeyTableModel::PartialColumn, QHeaderView::Fixed);
    setColumnWidth(KeyTableModel::FrequencyColumn, 66);
    setColumnWidth(KeyTableModel::PartialColumn, 48);
    setMinimumWidth(346);
}

void KeyTable::showEvent(QShowEvent* event) {
    QTableView::showEvent(event);
    scrollTo(currentIndex(), PositionAtCenter);
}

} // namespace railsback
