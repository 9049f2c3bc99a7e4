#pragma once

#include "core/export/chart_files.h"
#include "ui/report/pages.h"

namespace railsback {

/// The instrument with its plots, and a page with the chart of all keys. Returns the number of pages, which is
/// two unless the message to the owner is long.
int paintTuningReport(QPagedPaintDevice& device, const ChartRecord& record,
                      std::optional<SinglePage> single = {});

} // namespace railsback
