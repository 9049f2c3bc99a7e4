#include "ui/models/other_tunings.h"

#include "core/jobs/optimise.h"
#include "core/visit/targets.h"

namespace railsback {

bool OtherTunings::Basis::operator==(const Basis& other) const {
    return compass == other.compass && stringing == other.stringing && takes.isSharedWith(other.takes) &&
           tuning == other.tuning && isHeld == other.isHeld;
}

std::map<int, Pitches> OtherTunings::targetsIn(const Project& project) {
    const Session& session = project.session();
    if (std::exchange(m_visit, session.id) != session.id) {
        m_worker.cancel();
        m_entries.clear();
    }
    std::map<int, Pitches> targets;
    for (int index = 0; index < std::ssize(session.tunings); ++index) {
        if (index == session.currentTuning) {
            continue;
        }
        Entry& entry = m_entries[index];
        Basis basis{project.instrument.compass, project.instrument.stringing, session.takesForTargets(),
                    session.tunings[index], session.held.has_value()};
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
    project.session().currentTuning = index;
    m_worker.enqueue([this, project, index, stop = m_entries[index].stop.get_token()](const Job& job) {
        if (stop.stop_requested()) {
            return;
        }
        const Session& session = project.session();
        const Scale scale = aimedScaleOf(project.instrument, session, scaleOf(project.instrument, session));
        const auto goOn = [&](const auto& /*progress*/) {
            return !job.isCancelled() && !stop.stop_requested();
        };
        const Result<Curve> curve = session.needsCurve(scale.compass())
                                        ? computeCurve(scale, session, goOn, goOn)
                                        : *session.tuning().curve;
        std::optional<Pitches> targets;
        if (curve) {
            targets = pitchesOf(makeChart(scale, *curve, session.tuning().settings));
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
