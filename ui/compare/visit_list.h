#pragma once

#include "core/export/comparison_tables.h"
#include "ui/services/bench.h"

#include <QSet>
#include <QWidget>

class QListWidget;

namespace railsback {

/// The open project's visits and any from elsewhere, each ticked or not.
class VisitList : public QWidget {
    Q_OBJECT

public:
    explicit VisitList(Bench& bench);

    /// The ticked ones that have recordings: this project's by date, then the others as they were added.
    [[nodiscard]] QList<PianoVisit> chosen() const;
    /// Projects, .ept files, charts, or folders of recordings.
    void addFrom(const QStringList& paths);

signals:
    void chosenChanged();

private:
    [[nodiscard]] QList<PianoVisit> all() const;
    /// Makes the list's current visit the project's. False if it is from elsewhere.
    bool goToCurrent();
    void removeCurrent();
    [[nodiscard]] bool isChosen(const Visit& visit) const;
    void refresh();
    /// With the numbers by which the plots and the findings know them.
    void writeTitles();

    Bench& m_bench;
    QListWidget* m_list;
    QList<PianoVisit> m_guests;
    QSet<QUuid> m_unticked;
    Worker m_worker;
};

} // namespace railsback
