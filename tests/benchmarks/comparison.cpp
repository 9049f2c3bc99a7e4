#include "core/formats/comparison_tables.h"
#include "core/jobs/import.h"
#include "tests/benchmarks/benchmarks.h"

namespace railsback::benchmark {

void compareSessions(const QString& notes) {
    const QList<PianoSession> sessions(
        20, {{}, {.takes = importRecordings({notes}, {}, [](double) { return true; }).takes}});
    report("compare twenty sessions",
           secondsFor([&] { std::ignore = Comparison::of(sessions).keyTable().toCsv(); }), "s", 1);
}

} // namespace railsback::benchmark
