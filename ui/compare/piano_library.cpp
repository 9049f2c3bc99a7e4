#include "ui/compare/piano_library.h"

#include "ui/style/display.h"
#include "ui/widgets/parts.h"

#include <QFileInfo>
#include <QLineEdit>
#include <QListWidget>

namespace railsback {

namespace {

constexpr int pathRole = Qt::UserRole;
constexpr int searchRole = Qt::UserRole + 1;

} // namespace

PianoLibrary::PianoLibrary() : m_search(new QLineEdit), m_list(new QListWidget) {
    m_search->setAccessibleName(tr("Search the pianos"));
    m_search->setPlaceholderText(tr("Make, owner, place or serial number"));
    m_list->setAccessibleName(tr("Your pianos"));
    m_list->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    m_list->setSpacing(3);
    m_list->setTextElideMode(Qt::ElideMiddle);
    m_list->setWordWrap(true);
    const auto open = [this] { emit openRequested(chosenPaths()); };
    QWidget* buttons = parts::holding(
        parts::row({parts::button(tr("Open"), open),
                    parts::button(tr("Compare"), [this] { emit compareRequested(chosenPaths()); })}));
    QLabel* hint = parts::paragraph(tr("Each piano that you record or import will be listed here."), "muted");
    setLayout(parts::column({m_search, hint, {m_list, 1}, buttons}));
    buttons->setEnabled(false);
    connect(m_list, &QListWidget::currentRowChanged, this, [buttons, hint](int row) {
        buttons->setEnabled(row >= 0);
        hint->setVisible(row < 0);
    });
    connect(&m_index, &PianoIndex::found, this, &PianoLibrary::add);
    connect(&m_index, &PianoIndex::relabelled, this,
            [this](int index, const ListedPiano& piano) { m_list->item(index)->setText(piano.text()); });
    connect(m_search, &QLineEdit::textChanged, this, &PianoLibrary::filter);
    connect(m_list, &QListWidget::itemActivated, this, open);
}

QStringList PianoLibrary::chosenPaths() const {
    const QListWidgetItem* item = m_list->currentItem();
    return item != nullptr && !item->isHidden() ? QStringList{item->data(pathRole).toString()} : QStringList();
}

void PianoLibrary::showEvent(QShowEvent* /*event*/) {
    m_list->clear();
    m_index.scan();
}

void PianoLibrary::add(const ListedPiano& piano) {
    auto* item = new QListWidgetItem(piano.text(), m_list);
    item->setData(pathRole, piano.path);
    item->setData(searchRole, QStringList{piano.name, piano.instrument.serialNumber, piano.instrument.place,
                                          piano.instrument.notes, QFileInfo(piano.path).completeBaseName()}
                                  .join(' '));
    item->setToolTip(display::literal(piano.path));
    filter();
}

void PianoLibrary::filter() {
    const QStringList words = m_search->text().split(' ', Qt::SkipEmptyParts);
    for (int row = 0; row < m_list->count(); ++row) {
        const QString text = m_list->item(row)->data(searchRole).toString();
        m_list->item(row)->setHidden(!std::ranges::all_of(
            words, [&](const QString& word) { return text.contains(word, Qt::CaseInsensitive); }));
        if (chosenPaths().isEmpty() && !m_list->item(row)->isHidden()) {
            m_list->setCurrentRow(row);
        }
    }
}

} // namespace railsback
