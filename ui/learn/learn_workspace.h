#pragma once

#include "ui/learn/lesson.h"
#include "ui/services/bench.h"

class QStackedWidget;
class QTabBar;

namespace railsback {

/// Why pianos are stretched, in short lessons.
class LearnWorkspace : public QWidget {
    Q_OBJECT

public:
    explicit LearnWorkspace(Bench& bench);

    /// Only once the workspace has been shown.
    [[nodiscard]] Lesson& lesson() const;

signals:
    void presentingChanged(bool presenting);

protected:
    void showEvent(QShowEvent* event) override;

private:
    void openLesson();
    void offerPianos();
    void choosePiano();

    Bench& m_bench;
    QTabBar* m_tabs;
    QStackedWidget* m_stack;
    QComboBox* m_pianos;
    /// Each is made when it is first opened.
    QMap<int, Lesson*> m_lessons;
    PianoSource m_piano;
};

} // namespace railsback
