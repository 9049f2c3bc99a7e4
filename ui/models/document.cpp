#include "ui/models/document.h"

#include "ui/models/preferences.h"

namespace railsback {

namespace {

/// One swap serves undo and redo.
class Edit : public QUndoCommand {
public:
    Edit(Document& document, const QString& name, Project other, int gesture)
        : QUndoCommand(name), m_document(document), m_other(std::move(other)), m_gesture(gesture) {}

    void redo() override {
        m_document.amend([this](Project& project) { std::swap(project, m_other); });
    }
    void undo() override { redo(); }
    [[nodiscard]] int id() const override { return m_gesture; }
    /// This step already holds the state from before the gesture.
    bool mergeWith(const QUndoCommand* /*later*/) override { return true; }

private:
    Document& m_document;
    Project m_other;
    int m_gesture;
};

} // namespace

Document::Document() {
    // Every reading is a step, and a day of tuning must not fill the memory.
    m_history.setUndoLimit(500);
    preferences::sign(m_project.visit());
}

void Document::edit(const QString& name, const Change& change, int gesture) {
    Project edited = m_project;
    change(edited);
    m_history.push(new Edit(*this, name, std::move(edited), gesture));
}

void Document::amend(const Change& change) {
    change(m_project);
    emit changed();
}

void Document::replace(Project project) {
    emit aboutToBeReplaced();
    m_history.clear();
    m_project = std::move(project);
    emit changed();
}

void Document::goToVisit(int index) {
    if (index != m_project.currentVisit) {
        edit(tr("Go to another visit"), [index](Project& project) { project.currentVisit = index; });
    }
}

void Document::editRecordings(const QString& name, const std::function<void(QList<Recording>&)>& change) {
    edit(name, [&](Project& project) {
        change(project.visit().recordings);
        project.visit().outdateTunings();
    });
}

void Document::changeSettings(const QString& name, const std::function<void(TuningSettings&)>& change,
                              int gesture) {
    TuningSettings wanted = settings();
    change(wanted);
    if (wanted == settings()) {
        return;
    }
    edit(
        name, [&](Project& project) { project.visit().tuning().changeSettings(wanted); }, gesture);
}

} // namespace railsback
