#pragma once

#include "ui/services/piano_index.h"

#include <QWidget>

class QLineEdit;
class QListWidget;

namespace railsback {

/// The pianos in the user's folder and those opened before, with when each was last tuned.
class PianoLibrary : public QWidget {
    Q_OBJECT

public:
    PianoLibrary();

signals:
    void openRequested(const QStringList& paths);
    void compareRequested(const QStringList& paths);

protected:
    void showEvent(QShowEvent* event) override;

private:
    [[nodiscard]] QStringList chosenPaths() const;
    void add(const ListedPiano& piano);
    void filter();

    QLineEdit* m_search;
    QListWidget* m_list;
    PianoIndex m_index;
};

} // namespace railsback
