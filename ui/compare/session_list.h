#pragma once

#include "core/formats/comparison_tables.h"
#include "ui/models/bench.h"

#include <QSet>
#include <QWidget>

class QListWidget;

namespace railsback {

/// The open project's sessions and any from elsewhere, each ticked or not.
class SessionList : public QWidget {
    Q_OBJECT

public:
    explicit SessionList(Bench& bench);

    /// The ticked ones that have takes: this project's by date, then the others as they were added.
    [[nodiscard]] QList<PianoSession> chosen() const;
    /// Projects, .ept files, charts, or folders of recordings.
    void addFrom(const QStringList& paths);

signals:
    void chosenChanged();

private:
    [[nodiscard]] QList<PianoSession> all() const;
    /// Makes the list's current session the project's. False if it is from elsewhere.
    bool goToCurrent();
    void removeCurrent();
    [[nodiscard]] bool isChosen(const Session& session) const;
    void refresh();
    /// With the numbers by which the plots and the findings know them.
    void writeTitles();

    Bench& m_bench;
    QListWidget* m_list;
    QList<PianoSession> m_guests;
    QSet<QUuid> m_unticked;
    Worker m_worker;
};

} // namespace railsback
