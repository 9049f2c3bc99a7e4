#pragma once

#include "core/jobs/worker.h"
#include "core/tuning/checks.h"
#include "core/visit/visit.h"

#include <map>

namespace railsback {

/// The targets of a visit's tunings other than the current one. Each is computed when a view first asks for it,
/// and again only when its settings or the recordings have changed.
class OtherTunings {
public:
    /// `changed` is called on this thread when there are new targets.
    explicit OtherTunings(std::function<void()> changed) : m_changed(std::move(changed)) {}

    /// By the tuning's index in the visit. Outdated targets stand in until the new ones are ready.
    [[nodiscard]] std::map<int, Pitches> targetsIn(const Project& project);

private:
    /// All that one tuning's targets are made from.
    struct Basis {
        Compass compass;
        Stringing stringing;
        QList<Recording> recordings;
        Tuning tuning;
        bool isHeld = false;

        [[nodiscard]] bool operator==(const Basis& other) const;
    };
    struct Entry {
        std::optional<Basis> basis;
        /// Stops the work on a basis that has been replaced.
        std::stop_source stop;
        /// Empty if there is no curve, or none yet.
        std::optional<Pitches> targets;
    };

    void compute(Project project, int index);

    std::function<void()> m_changed;
    QUuid m_visit;
    std::map<int, Entry> m_entries;
    Worker m_worker;
};

} // namespace railsback
