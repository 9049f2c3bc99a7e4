#include "tests/benchmarks/benchmarks.h"

#include "core/base/statistics.h"
#include "tests/support/program.h"
#include "tests/support/suite.h"

#include <QElapsedTimer>
#include <QFileInfo>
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

void report(const QString& what, double figure, const QString& unit, std::optional<double> goal) {
    QTextStream(stdout) << QString("%1 %2 %3").arg(what, -52).arg(figure, 8, 'f', 3).arg(unit, -9)
                        << (goal ? QString(" goal %1\n").arg(*goal) : "\n");
}

namespace {

/// The arguments are a folder of recordings, and the names of some benchmarks; either may be left out.
int runBenchmarks(QStringList arguments) {
    const QList<std::pair<QString, void (*)(const QString&)>> all{
        {"tune", tuneProcess},       {"long", longRecording},    {"music", hourOfMusic},
        {"optimise", optimiseAgain}, {"projects", openProjects}, {"compare", compareVisits},
        {"pitch", followPitch},      {"window", windowResponse}, {"strobe", liveDisplay},
        {"hour", hourOfTuning}};
    const QTemporaryDir demo;
    const bool hasFolder = QFileInfo(arguments.value(0)).isDir();
    const QString notes = hasFolder ? arguments.takeFirst() : demo.path();
    if (!hasFolder && test::run({"demo", notes}).status != 0) {
        return 1;
    }
    int ran = 0;
    for (const auto& [name, benchmark] : all) {
        if (arguments.isEmpty() || arguments.contains(name)) {
            benchmark(notes);
            ++ran;
        }
    }
    if (ran < arguments.size()) {
        qWarning("That is neither a folder nor one of the benchmarks in %s", __FILE__);
        return 2;
    }
    return 0;
}

[[maybe_unused]] const bool enrolledBenchmarks = test::enrol("benchmarks", runBenchmarks);

} // namespace

} // namespace railsback::benchmark
