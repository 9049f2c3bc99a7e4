#pragma once

#include "core/base/result.h"
#include "ui/report/pages.h"

class QPrinter;

namespace railsback {

/// Prints the pages that the print dialog chose, in its order. `paint` lays the document out, paints one page
/// of it, and returns how many it has. Success means that the system took the job, as far as it tells.
[[nodiscard]] Result<> printPages(QPrinter& printer, const std::function<int(SinglePage)>& paint);

} // namespace railsback
