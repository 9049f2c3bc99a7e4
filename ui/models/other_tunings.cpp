#include "ui/models/other_tunings.h"

#include "core/visit/optimise.h"
#include "core/visit/targets.h"

namespace railsback {

bool OtherTunings::Basis::operator==(const Basis& other) const {
    return compass == other.compass && stringing == other.stringing && recordings == other.recordings &&
           tuning == other.tuning && isHeld == other.isHeld;
}

std::map<int, Pitches> OtherTunings::targetsIn(const Project& project) {
    const Visit& visit = project.visit();
    if (std::exchange(m_visit, visit.id) != visit.id) {
        m_worker.cancel();
        m_entries.clear();
    }
    std::map<int, Pitches> targets;
    for (int index = 0; index < std::ssize(visit.tunings); ++index) {
        if (index == visit.currentTuning) {
            continue;
        }
        Entry& entry = m_entries[index];
        Basis basis{project.instrument.compass, project.instrument.stringing,
                    visit.held ? *visit.held : visit.trustedRecordings(), visit.tunings[index],
                    visit.held.has_value()};
        if (entry.basis != basis) {
            entry.basis = std::move(basis);
            std::exchange(entry.stop, {}).request_stop();
            compute(project, index);
        }
        if (entry.targets && entry.targets->compass() == project.instrument.compass) {
            targets.emplace(index, *entry.targets);
        }
    }
    return targets;
}

void OtherTunings::compute(Project project, int index) {
    project.visit().currentTuning = index;
    m_worker.enqueue([this, project, index, stop = m_entries[index].stop.get_token()](const Job& job) {
        if (stop.stop_requested()) {
            return;
        }
        const Visit& visit = project.visit();
        const Scale scale = aimedScaleOf(project.instrument, visit, scaleOf(project.instrument, visit));
        const auto goOn = [&](const auto& /*progress*/) {
            return !job.isCancelled() && !stop.stop_requested();
        };
        const Result<Curve> curve =
            visit.needsCurve(scale.compass()) ? computeCurve(scale, visit, goOn, goOn) : *visit.tuning().curve;
        std::optional<Pitches> targets;
        if (curve) {
            targets = pitchesOf(makeChart(scale, *curve, visit.tuning().settings));
        }
        job.post([this, index, stop, targets] {
            if (!stop.stop_requested()) {
                m_entries[index].targets = targets;
                m_changed();
            }
        });
    });
}

} // namespace railsback
