#include "ui/compare/visit_list.h"

#include "core/disk/paths.h"
#include "core/import/import.h"
#include "core/import/mixed_folder.h"
#include "core/import/open_piano.h"
#include "core/visit/recordings.h"
#include "core/visit/visits.h"
#include "core/words/file_names.h"
#include "ui/dialogs/details_dialog.h"
#include "ui/dialogs/file_dialogs.h"
#include "ui/style/display.h"
#include "ui/widgets/parts.h"
#include "ui/widgets/when_visible.h"

#include <QListWidget>
#include <QMessageBox>
#include <QPushButton>

namespace railsback {

namespace {

Result<Project> projectAt(const QString& path, QStringList& warnings, const Job& job) {
    if (holdsPiano(path)) {
        return readPiano(path, warnings);
    }
    const Imported imported = importRecordings({path}, {}, [&](double) { return !job.isCancelled(); });
    if (!imported.pianos.isEmpty()) {
        return failure(disk::aboutFile(
            path, aboutSeveralPianos(imported.pianos) + ' ' +
                      VisitList::tr("To see which files belong together, use File, Import a folder.")));
    }
    warnings << imported.remarks;
    Project project{{.model = pianoNameFrom(path)}};
    project.visit().date = QDate::currentDate();
    addRecordings(project.visit(), imported.recordings);
    return project;
}

} // namespace

VisitList::VisitList(Bench& bench) : m_bench(bench), m_list(new QListWidget) {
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

QList<PianoVisit> VisitList::all() const {
    QList<PianoVisit> visits;
    const Project& project = m_bench.document.project();
    for (const int index : visitsByDate(project)) {
        visits << PianoVisit{project.instrument, project.visits[index]};
    }
    return visits + m_guests;
}

QList<PianoVisit> VisitList::chosen() const {
    QList<PianoVisit> visits = all();
    visits.removeIf([this](const PianoVisit& each) { return !isChosen(each.visit); });
    return visits;
}

bool VisitList::isChosen(const Visit& visit) const {
    return !visit.isEmpty() && !m_unticked.contains(visit.id);
}

void VisitList::addFrom(const QStringList& paths) {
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
                for (Visit visit : project ? project->visits : QList<Visit>()) {
                    // A copy of this very project has the same ids.
                    visit.id = QUuid::createUuid();
                    m_guests << PianoVisit{project->instrument, visit};
                }
                emit m_bench.notices.mentioned({});
                refresh();
                emit chosenChanged();
            });
        });
    }
}

bool VisitList::goToCurrent() {
    const QUuid id = m_list->currentItem()->data(Qt::UserRole).toUuid();
    if (std::ranges::count(m_bench.document.project().visits, id, &Visit::id) == 0) {
        emit m_bench.notices.mentioned(
            tr("That visit was only added for comparison. To change it, open its own piano."));
        return false;
    }
    m_bench.document.goToVisit(id);
    return true;
}

void VisitList::removeCurrent() {
    const QUuid id = m_list->currentItem()->data(Qt::UserRole).toUuid();
    if (m_guests.removeIf([&](const PianoVisit& guest) { return guest.visit.id == id; }) > 0) {
        refresh();
        emit chosenChanged();
        return;
    }
    const QString title =
        std::ranges::find(m_bench.document.project().visits, id, &Visit::id)->title().simplified();
    auto* question = new QMessageBox(
        QMessageBox::NoIcon, tr("Remove a visit"),
        tr("Delete the visit “%1” from this piano, with its recordings and readings?").arg(title),
        QMessageBox::Cancel, this);
    question->setTextFormat(Qt::PlainText);
    question->setAttribute(Qt::WA_DeleteOnClose);
    connect(question->addButton(tr("Delete the visit"), QMessageBox::DestructiveRole), &QPushButton::clicked,
            this, [=, this] {
                m_bench.document.edit(tr("Delete the visit %1").arg(title),
                                      [&](Project& project) { removeVisit(project, id); });
                emit m_bench.notices.mentioned(
                    tr("The visit “%1” was deleted. Edit, Undo brings it back.").arg(title));
            });
    question->setDefaultButton(QMessageBox::Cancel);
    question->open();
}

void VisitList::refresh() {
    const QSignalBlocker quiet(m_list);
    const QList<PianoVisit> visits = all();
    const auto rowOf = [&](const QUuid& id) {
        return static_cast<int>(
            std::ranges::find(visits, id, [](const PianoVisit& each) { return each.visit.id; }) -
            visits.begin());
    };
    // The selection follows its visit, wherever a change of date puts that.
    const int current =
        rowOf(m_list->currentItem() != nullptr ? m_list->currentItem()->data(Qt::UserRole).toUuid() : QUuid());
    m_list->clear();
    for (const PianoVisit& each : visits) {
        auto* item = new QListWidgetItem(m_list);
        item->setData(Qt::UserRole, each.visit.id);
        item->setToolTip(display::literal((each.title() + '\n' + each.visit.notes).trimmed()));
        item->setCheckState(m_unticked.contains(each.visit.id) ? Qt::Unchecked : Qt::Checked);
    }
    writeTitles();
    m_list->setCurrentRow(current < visits.size() ? current : rowOf(m_bench.document.visit().id));
}

void VisitList::writeTitles() {
    const QSignalBlocker quiet(m_list);
    const QList<PianoVisit> visits = all();
    qsizetype compared = 0;
    for (int row = 0; row < std::min<qsizetype>(m_list->count(), visits.size()); ++row) {
        const PianoVisit& each = visits[row];
        m_list->item(row)->setText(isChosen(each.visit)
                                       ? each.numberedTitle(++compared)
                                       : each.title() + (each.visit.isEmpty() ? tr(" (empty)") : QString()));
    }
}

} // namespace railsback
