#pragma once

#include "core/visit/visit.h"

#include <QUndoStack>

namespace railsback {

enum class Gesture { Reading, Drag, Slide, Music };

/// For Document::edit(): the same gesture on the same key is one step.
[[nodiscard]] constexpr int gestureOf(Gesture gesture, Key key) {
    return 128 * static_cast<int>(gesture) + key.midi;
}

/// The open project, and the only way to change it.
class Document : public QObject {
    Q_OBJECT

public:
    using Change = std::function<void(Project&)>;

    Document();

    [[nodiscard]] const Project& project() const { return m_project; }
    [[nodiscard]] const Instrument& instrument() const { return m_project.instrument; }
    [[nodiscard]] const Visit& visit() const { return m_project.visit(); }
    [[nodiscard]] const TuningSettings& settings() const { return visit().tuning().settings; }
    [[nodiscard]] Compass compass() const { return instrument().compass; }
    /// The window's only clock. Tests set their own.
    [[nodiscard]] QDate today() const { return m_clock(); }
    void setClock(std::function<QDate()> clock) { m_clock = std::move(clock); }
    /// A new piano, with an empty visit of today.
    [[nodiscard]] Project blankProject() const;

    [[nodiscard]] QUndoStack& history() { return m_history; }

    /// A step that the user can undo, named for what they did, unless it changes nothing. Successive steps of
    /// one `gesture` undo as one.
    void edit(const QString& name, const Change& change, int gesture = -1);
    /// A change that is no step of its own, such as a computed curve.
    void amend(const Change& change);
    /// Starts over with another project.
    void replace(Project project);

    void goToVisit(const QUuid& id);
    void editVisit(const QString& name, const std::function<void(Visit&)>& change);
    void changeSettings(const QString& name, const std::function<void(TuningSettings&)>& change,
                        int gesture = -1);

signals:
    /// Whatever still works for the old project must stop now.
    void aboutToBeReplaced();
    void changed();

private:
    std::function<QDate()> m_clock = [] { return QDate::currentDate(); };
    Project m_project;
    QUndoStack m_history;
};

} // namespace railsback
