#pragma once

#include "core/synthesis/demo_piano.h"
#include "ui/services/piano_index.h"

#include <QWidget>

class QLabel;
class QListWidget;

namespace railsback {

/// What an empty project offers to do next.
class WelcomePage : public QWidget {
    Q_OBJECT

public:
    WelcomePage();

signals:
    void pianoChosen(const QString& path);
    void tuneRequested();
    void recordRequested();
    void detailsRequested();
    void importRequested();
    void filesRequested();
    void musicRequested();
    void lessonsRequested();
    void demoRequested(const railsback::DemoPiano* piano);

protected:
    void showEvent(QShowEvent* event) override;

private:
    [[nodiscard]] QWidget* makeRecentCard();
    [[nodiscard]] QLayout* makeDemoButtons();

    QListWidget* m_recent;
    QLabel* m_recentHint;
    PianoIndex m_index;
};

} // namespace railsback
