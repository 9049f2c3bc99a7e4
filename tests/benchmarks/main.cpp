#include "core/dsp/statistics.h"
#include "tests/benchmarks/benchmarks.h"
#include "ui/style/theme.h"

#include <QApplication>
#include <QElapsedTimer>
#include <QProcess>
#include <QTemporaryDir>
#include <QTextStream>

namespace railsback::benchmark {

double secondsFor(const std::function<void()>& work, int runs) {
    std::vector<double> times;
    for (int run = 0; run < runs; ++run) {
        QElapsedTimer timer;
        timer.start();
        work();
        times.push_back(static_cast<double>(timer.nsecsElapsed()) / 1e9);
    }
    return median(times);
}

void report(const QString& what, double figure, const QString& unit, double goal) {
    QTextStream(stdout)
        << QString("%1 %2 %3 goal %4\n").arg(what, -48).arg(figure, 8, 'f', 3).arg(unit, -9).arg(goal);
}

} // namespace railsback::benchmark

/// Usage: railsback_benchmarks [FOLDER], which holds one piano's recordings; a demo piano's by default.
int main(int argc, char** argv) {
    using namespace railsback;
    const QTemporaryDir scratch;
    qputenv("XDG_CONFIG_HOME", scratch.path().toUtf8());
    qputenv("RAILSBACK_PIANOS", scratch.path().toUtf8());
    const QApplication application(argc, argv);
    applyTheme(Theme::Dark);
    QString notes = QApplication::arguments().value(1);
    if (notes.isEmpty()) {
        notes = scratch.filePath("demo");
        QProcess::execute(RAILSBACK_PROGRAM, {"demo", notes});
    }
    benchmark::tuneProcess(notes);
    benchmark::openProjects(notes);
    benchmark::compareSessions(notes);
    benchmark::liveDisplay();
    benchmark::followPitch();
}
