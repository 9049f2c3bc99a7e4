#include "tests/benchmarks/benchmarks.h"

#include <QProcess>

#include <sys/resource.h>

namespace railsback::benchmark {

void tuneProcess(const QString& notes) {
    const double seconds = secondsFor([&] {
        QProcess process;
        process.start(RAILSBACK_PROGRAM, {"tune", notes});
        if (!process.waitForFinished(-1) || process.exitCode() != 0) {
            qFatal("%s", process.readAllStandardError().constData());
        }
    });
    rusage usage{};
    getrusage(RUSAGE_CHILDREN, &usage);
    report("tune, whole process", seconds, "s", 3);
    report("tune, peak memory", static_cast<double>(usage.ru_maxrss) / 1024, "MB", 300);
}

} // namespace railsback::benchmark
