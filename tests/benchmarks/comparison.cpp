#include "core/export/comparison_tables.h"
#include "core/import/import.h"
#include "core/visit/recordings.h"
#include "tests/benchmarks/benchmarks.h"

namespace railsback::benchmark {

void compareVisits(const QString& notes) {
    Visit visit;
    addRecordings(visit, importRecordings({notes}, {}, [](double) { return true; }).recordings);
    const QList<PianoVisit> visits(20, {{}, visit});
    report("compare twenty visits",
           secondsFor([&] { std::ignore = Comparison::of(visits).keyTable().toCsv(); }), "s", 1);
}

} // namespace railsback::benchmark
