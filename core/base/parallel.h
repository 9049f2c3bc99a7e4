#pragma once

#include <cstddef>
#include <functional>

namespace railsback {

/// Calls `work` once for each index below `count`, on all cores, and returns when all are done. If one call
/// throws, no more are begun, and the caller gets that exception.
void forEachInParallel(std::size_t count, const std::function<void(std::size_t)>& work);

} // namespace railsback
