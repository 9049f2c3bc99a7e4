#include "core/jobs/import.h"
#include "core/project/project_file.h"
#include "core/visit/targets.h"
#include "tests/benchmarks/benchmarks.h"

#include <QTemporaryDir>

namespace railsback::benchmark {

void openProjects(const QString& notes) {
    const QTemporaryDir folder;
    const QList<Take> takes = importRecordings({notes}, {}, [](double) { return true; }).takes;
    Project project;
    for (const int sessions : {1, 20}) {
        while (project.sessions.size() < sessions || project.session().takes.isEmpty()) {
            project.addSession({.takes = takes});
            for (Take& take : project.session().takes) {
                take.id = QUuid::createUuid();
            }
        }
        const QString path = folder.filePath(QString::number(sessions) + ".piano");
        if (const auto written = ProjectFile::writeCopy(path, project); !written) {
            qFatal("%s", qPrintable(written.error()));
        }
        report(QString("open a project of %1 session(s)").arg(sessions), secondsFor([&] {
                   const Project opened = ProjectFile::open(path).value().project();
                   std::ignore = scaleOf(opened.instrument, opened.session());
               }),
               "s", 0.3);
    }
}

} // namespace railsback::benchmark
