#include "ui/widgets/key_table.h"

#include <QHeaderView>

namespace railsback {

namespace {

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

Qt::Alignment alignmentOf(int column) {
    return Qt::AlignVCenter | (column == 0 ? Qt::AlignLeft : Qt::AlignRight);
}

} // namespace

TextTable::TextTable(const QString& name, const QStringList& headings)
    : QTableWidget(0, static_cast<int>(headings.size())) {
    setAccessibleName(name);
    setHorizontalHeaderLabels(headings);
    for (int column = 0; column < columnCount(); ++column) {
        horizontalHeaderItem(column)->setTextAlignment(alignmentOf(column));
    }
    styleTable(*this);
    setEditTriggers(NoEditTriggers);
    horizontalHeader()->setSectionResizeMode(QHeaderView::Stretch);
}

void TextTable::setRows(const QList<QStringList>& rows) {
    setRowCount(static_cast<int>(rows.size()));
    for (int row = 0; row < rows.size(); ++row) {
        for (int column = 0; column < columnCount(); ++column) {
            setItem(row, column, new QTableWidgetItem(rows[row].value(column)));
            item(row, column)->setTextAlignment(alignmentOf(column));
        }
    }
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
    horizontalHeader()->setSectionResizeMode(KeyTableModel::TargetColumn, QHeaderView::Fixed);
    setColumnWidth(KeyTableModel::TargetColumn, 66);
    setColumnWidth(KeyTableModel::FrequencyColumn, 64);
    setColumnWidth(KeyTableModel::PartialColumn, 58);
    horizontalHeader()->setSectionResizeMode(KeyTableModel::InharmonicityColumn, QHeaderView::Fixed);
    setColumnWidth(KeyTableModel::InharmonicityColumn, 86);
    setMinimumWidth(386);
}

void KeyTable::showEvent(QShowEvent* event) {
    QTableView::showEvent(event);
    scrollTo(currentIndex(), PositionAtCenter);
}

} // namespace railsback
