#pragma once

#include "core/export/chart_files.h"

class QPagedPaintDevice;

namespace railsback {

/// Two pages: the instrument with its plots, and the chart of all keys.
void paintTuningReport(QPagedPaintDevice& device, const ChartRecord& record);

} // namespace railsback
