#pragma once

#include "core/export/chart_files.h"
#include "ui/services/bench.h"

#include <QPageSize>

class QMenu;

namespace railsback {

/// Every way in which a chart leaves the window.
class ExportActions : public QObject {
    Q_OBJECT

public:
    ExportActions(Bench& bench, QWidget& window) : m_bench(bench), m_window(window) {}

    void fill(QMenu& menu);

private:
    [[nodiscard]] ChartRecord record() const;
    void exportAs(const QString& title, const QStringList& filters);
    void print();

    Bench& m_bench;
    QWidget& m_window;
};

[[nodiscard]] QPageSize::PageSizeId chosenPaper();

/// Asks where, and writes the page on what music says of the piano. There must be a chart.
void saveMusicReport(Bench& bench, QWidget& window);

} // namespace railsback
