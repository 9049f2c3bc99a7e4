#include "ui/models/key_selection.h"

namespace railsback {

KeySelection::KeySelection(KeyTableModel& keys) : QItemSelectionModel(&keys), m_keys(keys) {
    connect(this, &QItemSelectionModel::currentRowChanged, this, [this] { emit keyChanged(key()); });
    // Queued, so that the views have finished their own reset.
    connect(
        &keys, &QAbstractItemModel::modelReset, this, [this] { choose(keys::A4); }, Qt::QueuedConnection);
    choose(keys::A4);
}

Key KeySelection::key() const {
    return currentIndex().isValid() ? m_keys.compass().at(currentIndex().row()) : keys::A4;
}

Compass KeySelection::range() const {
    Compass all{key(), key()};
    for (const QItemSelectionRange& part : selection()) {
        all = {std::min(all.lowest, m_keys.compass().at(part.top())),
               std::max(all.highest, m_keys.compass().at(part.bottom()))};
    }
    return all;
}

QModelIndex KeySelection::indexOf(Key key) const {
    return m_keys.index(std::clamp(m_keys.compass().indexOf(key), 0, m_keys.rowCount() - 1), 0);
}

void KeySelection::choose(Key key) {
    setCurrentIndex(indexOf(key), ClearAndSelect | Rows);
}

void KeySelection::extendTo(Key key) {
    select(QItemSelection(indexOf(std::min(key, this->key())), indexOf(std::max(key, this->key()))),
           ClearAndSelect | Rows);
}

} // namespace railsback
