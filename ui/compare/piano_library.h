#pragma once

#include "core/jobs/worker.h"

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
    void filter();

    QLineEdit* m_search;
    QListWidget* m_list;
    Worker m_worker;
};

} // namespace railsback
