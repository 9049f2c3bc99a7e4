#pragma once

#include <functional>

class QWidget;

namespace railsback {

/// Returns a function that requests a refresh. Any number of requests lead to one call of `refresh`, which is
/// put off until `view` is visible.
[[nodiscard]] std::function<void()> whenVisible(QWidget* view, std::function<void()> refresh);

} // namespace railsback
