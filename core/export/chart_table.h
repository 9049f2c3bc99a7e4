#pragma once

#include "core/export/table.h"
#include "core/tuning/chart.h"
#include "core/visit/recording.h"

namespace railsback {

/// The columns are a public interface, described in docs/commands.md: add to them, and change none.
[[nodiscard]] Table chartTable(const Chart& chart);
[[nodiscard]] Table recordingTable(const QList<Recording>& recordings);

} // namespace railsback
