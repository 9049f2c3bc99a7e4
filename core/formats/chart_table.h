#pragma once

#include "core/formats/table.h"
#include "core/project/take.h"
#include "core/tuning/chart.h"

namespace railsback {

/// The columns are a public interface, described in docs/commands.md: add to them, and change none.
[[nodiscard]] Table chartTable(const Chart& chart);
[[nodiscard]] Table takeTable(const QList<Take>& takes);

} // namespace railsback
