#pragma once

#include "core/project/session.h"

namespace railsback {

/// The curve of the session's current tuning. The observer hears only of the methods that take steps.
[[nodiscard]] Result<Curve> computeCurve(const Scale& scale, const Session& session,
                                         const StepObserver& observer = {});

} // namespace railsback
