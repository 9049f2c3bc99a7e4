#pragma once

#include "core/import/foreign_piano.h"

namespace railsback {

/// Railsback's own chart or Entropy Piano Tuner's CSV export, also as a spreadsheet saves them again: with
/// semicolons or tabs, decimal commas, a title above the header, and empty rows.
[[nodiscard]] Result<ForeignPiano> parseCsvChart(const QString& text);

} // namespace railsback
