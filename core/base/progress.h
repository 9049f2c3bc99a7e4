#pragma once

#include <functional>

namespace railsback {

/// Told how much is done, from 0 to 1, on any thread. Returning false cancels the work.
using Progress = std::function<bool(double)>;

} // namespace railsback
