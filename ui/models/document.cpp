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

Document::Document() : m_project(blankProject()) {
    // Every reading is a step, and a day of tuning must not fill the memory.
    m_history.setUndoLimit(500);
}

Project Document::blankProject() const {
    Project project;
    project.visit().date = today();
    preferences::sign(project.visit());
    return project;
}

void Document::edit(const QString& name, const Change& change, int gesture) {
    Project edited = m_project;
    change(edited);
    if (edited != m_project) {
        m_history.push(new Edit(*this, name, std::move(edited), gesture));
    }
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

void Document::goToVisit(const QUuid& id) {
    edit(tr("Go to another visit"), [&](Project& project) { project.goTo(id); });
}

void Document::editVisit(const QString& name, const std::function<void(Visit&)>& change) {
    edit(name, [&](Project& project) { change(project.visit()); });
}

void Document::changeSettings(const QString& name, const std::function<void(TuningSettings&)>& change,
                              int gesture) {
    TuningSettings wanted = settings();
    change(wanted);

    edit(
        name, [&](Project& project) { project.visit().tuning().changeSettings(wanted); }, gesture);
}

} // namespace railsback
