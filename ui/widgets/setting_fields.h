#pragma once

#include "ui/models/document.h"

class QDoubleSpinBox;

namespace railsback {

using SettingOf = std::function<double&(TuningSettings&)>;

/// A box that shows one number of the current tuning's settings, and changes it with undo.
[[nodiscard]] QDoubleSpinBox* settingBox(Document& document, const QString& name, double least, double most,
                                         int decimals, const QString& unit, const SettingOf& setting);

} // namespace railsback
