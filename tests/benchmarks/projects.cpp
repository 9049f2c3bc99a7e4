#include "core/import/import.h"
#include "core/store/project_file.h"
#include "core/visit/recordings.h"
#include "core/visit/targets.h"
#include "core/visit/visits.h"
#include "tests/benchmarks/benchmarks.h"

#include <QTemporaryDir>

namespace railsback::benchmark {

void openProjects(const QString& notes) {
    const QTemporaryDir folder;
    const QList<Recording> recordings = importRecordings({notes}, {}, [](double) { return true; }).recordings;
    Project project;
    for (const int visits : {1, 20}) {
        while (project.visits.size() < visits || project.visit().recordings.isEmpty()) {
            addVisit(project, {});
            addRecordings(project.visit(), recordings);
            for (Recording& recording : project.visit().recordings) {
                recording.id = QUuid::createUuid();
            }
        }
        const QString path = folder.filePath(QString::number(visits) + ".piano");
        if (const auto written = ProjectFile::writeCopy(path, project); !written) {
            qFatal("%s", qPrintable(written.error()));
        }
        report(QString("open a project of %1 visit(s)").arg(visits), secondsFor([&] {
                   const Project opened = ProjectFile::open(path).value().project();
                   std::ignore = scaleOf(opened.instrument, opened.visit());
               }),
               "s", 0.3);
    }
}

} // namespace railsback::benchmark
