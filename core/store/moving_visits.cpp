#include "core/store/moving_visits.h"

#include "core/disk/paths.h"
#include "core/store/project_file.h"
#include "core/visit/other_piano.h"

namespace railsback {

Result<QStringList> saveMovedVisit(const QString& path, const Visit& visit, Compass compass,
                                   disk::Access most) {
    if (!disk::exists(path)) {
        Project project{{.compass = compass}};
        adoptVisit(project, visit);
        return ProjectFile::create(path, project, most).map([](ProjectFile file) {
            return file.takeWarnings();
        });
    }
    return ProjectFile::open(path).and_then([&](ProjectFile file) {
        Project project = file.project();
        adoptVisit(project, visit);
        return file.save(project).map([&] { return file.takeWarnings(); });
    });
}

} // namespace railsback
