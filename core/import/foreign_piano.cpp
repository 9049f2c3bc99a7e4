#include "core/import/foreign_piano.h"

#include "core/scale/harmonicity.h"
#include "core/tuning/given_temperament.h"
#include "core/visit/readings.h"
#include "core/visit/recordings.h"

#include <QFileInfo>

namespace railsback {

std::optional<Hertz> plausiblePitch(Key key, double hertz) {
    return hertz > 0 && abs(interval(equalTempered(key), Hertz{hertz})) < Cents{450}
               ? std::optional(Hertz{hertz})
               : std::nullopt;
}

std::optional<Measurement> bareMeasurement(Key key, Hertz pitch, Cents pitchUncertainty, double inharmonicity,
                                           double inharmonicityUncertainty) {
    if (!plausiblePitch(key, pitch.value)) {
        return std::nullopt;
    }
    Measurement measured{.firstPartial = pitch,
                         .pitchUncertainty = std::clamp(pitchUncertainty, Cents{0.01}, Cents{100})};
    if (inharmonicity >= noInharmonicity.value && inharmonicity < 0.2) {
        measured.inharmonicity = Inharmonicity{inharmonicity};
        measured.inharmonicityUncertainty = std::clamp(inharmonicityUncertainty, 1e-4, 1.0);
    }
    return measured;
}

Project ForeignPiano::toProject(const QString& path) const {
    Project project{instrument};
    if (project.instrument.title().isEmpty()) {
        project.instrument.model = QFileInfo(path).completeBaseName();
    }
    Visit& visit = project.visit();
    visit.date = date.isValid() ? date : QFileInfo(path).lastModified().date();
    visit.tuning().settings.a4 = a4;
    Tuning stored{curveName, visit.tuning().settings};
    QList<Recording> recordings;
    Pass tuned{Pass::Kind::Fine};
    for (const auto& [key, known] : keys) {
        if (known.measurement) {
            recordings << Recording{.key = key, .note = {*known.measurement}, .file = path};
        }
        if (known.target && key != railsback::keys::A4) {
            stored.settings.locks[key] = std::clamp(*known.target, -largestEdit, largestEdit);
        }
        if (known.left) {
            tuned.readings[key] = *known.left;
        }
    }
    addRecordings(visit, recordings);
    if (!tuned.readings.empty()) {
        addPass(visit, tuned);
    }
    if (isAChart) {
        FixedKeys targets = stored.settings.locks;
        targets[railsback::keys::A4] = {};
        visit.tuning().settings.temperament = stored.settings.temperament = temperamentIn(targets);
    }
    if (!stored.settings.locks.empty()) {
        visit.tunings.push_back(stored);
        visit.currentTuning = isAChart ? 1 : 0;
    }
    return project;
}

} // namespace railsback
