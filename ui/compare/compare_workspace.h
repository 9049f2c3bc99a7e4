#pragma once

#include "core/export/comparison_tables.h"
#include "ui/plots/plot_content.h"
#include "ui/services/bench.h"

#include <QWidget>

namespace railsback {

class VisitList;

/// What changed between visits, and how instruments differ.
class CompareWorkspace : public QWidget {
    Q_OBJECT

public:
    explicit CompareWorkspace(Bench& bench);

signals:
    void openRequested(const QStringList& paths);
    void compared();

private:
    [[nodiscard]] QWidget* plotOf(const QString& name, PlotContent (*make)(const Comparison&));
    [[nodiscard]] QWidget* tableOf(const QString& name, QList<QStringList> (*make)(const Comparison&));
    [[nodiscard]] QWidget* makeFindings();
    void compare();

    Bench& m_bench;
    VisitList* m_visits;
    Comparison m_comparison;
    Worker m_worker;
};

} // namespace railsback
