#pragma once

#include "ui/services/bench.h"

#include <QWidget>

class QLabel;

namespace railsback {

class Plot;
struct Unison;

/// The strings of the last key that was struck, or else of the selected key's recording.
class UnisonPanel : public QWidget {
    Q_OBJECT

public:
    explicit UnisonPanel(Bench& bench);

    void showRecording(const Recording& recording);

private:
    void refresh();
    [[nodiscard]] static QString headlineOf(const Unison& unison);
    void showUnison(Key key, const std::optional<Unison>& unison);

    Bench& m_bench;
    std::optional<Recording> m_struck;
    std::function<void()> m_request;
    QLabel* m_offsets;
    QLabel* m_verdict;
    Plot* m_decay;
    Worker m_worker;
};

} // namespace railsback
