#pragma once

#include "ui/services/bench.h"
#include "ui/tune/strobe.h"

namespace railsback {

/// The strobe's top line: the selected key's target, and the settings that it depends on.
[[nodiscard]] QList<Strobe::Fact> targetFacts(const Bench& bench, std::optional<Cents> overpull);

} // namespace railsback
