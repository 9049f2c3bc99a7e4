#include "ui/compare/session_list.h"

#include "core/formats/file_names.h"
#include "core/formats/open_piano.h"
#include "core/jobs/import.h"
#include "ui/dialogs/details_dialog.h"
#include "ui/dialogs/file_dialogs.h"
#include "ui/style/display.h"
#include "ui/widgets/parts.h"
#include "ui/widgets/when_visible.h"

#include <QListWidget>

namespace railsback {

namespace {

Result<Project> projectAt(const QString& path, QStringList& warnings, const Job& job) {
    if (holdsPiano(path)) {
        return readPiano(path, warnings);
    }
    const Imported imported = importRecordings({path}, {}, [&](double) { return !job.isCancelled(); });
    warnings << imported.remarks;
    Project project{{.model = pianoNameFrom(path)}};
    project.session().takes = imported.takes;
    return project;
}

} // namespace

SessionList::SessionList(Bench& bench) : m_bench(bench), m_list(new QListWidget) {
    m_list->setAccessibleName(tr("Visits to compare"));
    m_list->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    m_list->setSpacing(2);
    const auto add = [this] {
        addFrom(askForFiles(*this, tr("Add to the comparison"), {tr("Pianos (*.piano *.ept *.csv)")},
                            ProjectStore::pianosFolder()));
    };
    const auto details = [this] {
        if (goToCurrent()) {
            editDetails(m_bench, this);
        }
    };
    setLayout(parts::column(
        {{m_list, 1},
         parts::row(
             {parts::button(tr("Add a piano…"), add),
              parts::button(tr("Add recordings…"),
                            [this] { addFrom(askForFolder(*this, tr("Add a folder of recordings"))); })}),
         parts::paragraph(tr("What you add here is not saved. To save recordings as a visit to this piano, use "
                             "File, Import a folder."),
                          "muted"),
         parts::row({parts::button(tr("Details…"), details),
                     parts::button(tr("New visit"), [this] { m_bench.visit.begin(); }),
                     parts::button(tr("Remove"), [this] { removeCurrent(); })})}));
    connect(m_list, &QListWidget::itemChanged, this, [this](const QListWidgetItem* item) {
        const QUuid id = item->data(Qt::UserRole).toUuid();
        item->checkState() == Qt::Checked ? void(m_unticked.remove(id)) : void(m_unticked.insert(id));
        writeTitles();
        emit chosenChanged();
    });
    connect(&bench.document, &Document::changed, this, whenVisible(this, [this] { refresh(); }));
    connect(&bench.document, &Document::aboutToBeReplaced, this, [this] {
        m_worker.cancel();
        m_guests.clear();
    });
}

QList<PianoSession> SessionList::all() const {
    QList<PianoSession> sessions;
    for (const Session& session : m_bench.document.project().sessions) {
        sessions << PianoSession{m_bench.document.instrument(), session};
    }
    std::ranges::stable_sort(sessions, std::less{},
                             [](const PianoSession& each) { return each.session.date.toJulianDay(); });
    return sessions + m_guests;
}

QList<PianoSession> SessionList::chosen() const {
    QList<PianoSession> sessions = all();
    sessions.removeIf([this](const PianoSession& each) { return !isChosen(each.session); });
    return sessions;
}

bool SessionList::isChosen(const Session& session) const {
    return !session.isEmpty() && !m_unticked.contains(session.id);
}

void SessionList::addFrom(const QStringList& paths) {
    for (const QString& path : paths) {
        emit m_bench.notices.mentioned(tr("Reading %1…").arg(path));
        m_worker.enqueue([this, path](const Job& job) {
            QStringList warnings;
            const Result<Project> project = projectAt(path, warnings, job);
            job.post([this, project, warnings] {
                if (!project || !warnings.isEmpty()) {
                    m_bench.notices.post("compare",
                                         {project ? warnings.mid(0, 3).join('\n') : project.error(), !project});
                }
                for (Session session : project ? project->sessions : QList<Session>()) {
                    // A copy of this very project has the same ids.
                    session.id = QUuid::createUuid();
                    m_guests << PianoSession{project->instrument, session};
                }
                emit m_bench.notices.mentioned({});
                refresh();
                emit chosenChanged();
            });
        });
    }
}

bool SessionList::goToCurrent() {
    const QList<Session>& sessions = m_bench.document.project().sessions;
    const auto found =
        std::ranges::find(sessions, m_list->currentItem()->data(Qt::UserRole).toUuid(), &Session::id);
    if (found == sessions.end()) {
        emit m_bench.notices.mentioned(
            tr("That visit was only added for comparison. To change it, open its own piano."));
        return false;
    }
    m_bench.document.goToSession(static_cast<int>(found - sessions.begin()));
    return true;
}

void SessionList::removeCurrent() {
    const QUuid id = m_list->currentItem()->data(Qt::UserRole).toUuid();
    if (m_guests.removeIf([&](const PianoSession& guest) { return guest.session.id == id; }) > 0) {
        refresh();
        emit chosenChanged();
        return;
    }
    m_bench.document.edit(tr("Delete a visit"), [&](Project& project) {
        project.sessions.removeIf([&](const Session& session) { return session.id == id; });
        project.sessions.resize(std::max<qsizetype>(1, project.sessions.size()));
        project.currentSession = static_cast<int>(project.sessions.size()) - 1;
    });
    emit m_bench.notices.mentioned(tr("The visit was deleted. Edit, Undo brings it back."));
}

void SessionList::refresh() {
    const QSignalBlocker quiet(m_list);
    const int current = m_list->currentRow();
    m_list->clear();
    for (const PianoSession& each : all()) {
        auto* item = new QListWidgetItem(m_list);
        item->setData(Qt::UserRole, each.session.id);
        item->setToolTip(display::literal((each.title() + '\n' + each.session.notes).trimmed()));
        item->setCheckState(m_unticked.contains(each.session.id) ? Qt::Unchecked : Qt::Checked);
    }
    writeTitles();
    m_list->setCurrentRow(std::clamp(current, 0, m_list->count() - 1));
}

void SessionList::writeTitles() {
    const QSignalBlocker quiet(m_list);
    const QList<PianoSession> sessions = all();
    qsizetype compared = 0;
    for (int row = 0; row < std::min<qsizetype>(m_list->count(), sessions.size()); ++row) {
        const PianoSession& each = sessions[row];
        m_list->item(row)->setText(isChosen(each.session)
                                       ? each.numberedTitle(++compared)
                                       : each.title() + (each.session.isEmpty() ? tr(" (empty)") : QString()));
    }
}

} // namespace railsback
