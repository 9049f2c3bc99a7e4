#include "core/export/comparison_tables.h"
#include "core/import/import.h"
#include "tests/benchmarks/benchmarks.h"

namespace railsback::benchmark {

void compareVisits(const QString& notes) {
    const QList<PianoVisit> visits(
        20, {{}, {.recordings = importRecordings({notes}, {}, [](double) { return true; }).recordings}});
    report("compare twenty sessions",
           secondsFor([&] { std::ignore = Comparison::of(visits).keyTable().toCsv(); }), "s", 1);
}

} // namespace railsback::benchmark
