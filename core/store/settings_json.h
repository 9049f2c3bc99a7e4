#pragma once

#include "core/visit/visit.h"

#include <QJsonObject>

namespace railsback {

[[nodiscard]] QJsonObject toJson(TuningSettings settings);

/// A setting or value that is not understood keeps its default, and is left in `json`; the rest are taken out.
[[nodiscard]] TuningSettings takeSettings(QJsonObject& json);

} // namespace railsback
