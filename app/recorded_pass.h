#pragma once

#include "app/tuning_options.h"
#include "core/store/project_file.h"
#include "core/visit/key_results.h"
#include "core/visit/listener.h"
#include "core/visit/visits.h"

namespace railsback {

/// Saves the readings of `follow --save` to a project, by the same rules as the Tune workspace.
class RecordedPass {
public:
    [[nodiscard]] static Options options();
    /// Empty without --save. It opens the project, and writes nothing yet.
    [[nodiscard]] static std::optional<RecordedPass> askedBy(const Call& call);

    [[nodiscard]] Aims aims() const;
    /// Returns whether a result was kept, after which the aims expect other pitches.
    bool hear(const Listener::Heard& heard);
    void save(const Listener::Heard& last);

private:
    RecordedPass(const Call& call, ProjectFile file);

    ProjectFile m_file;
    Project m_project;
    Tuned m_tuned;
    Day m_day;
    ResultCollector m_results;
    QString m_soundFile;
    /// An option has settled the semitone.
    bool m_isNamed;
    bool m_anyKept = false;
};

} // namespace railsback
