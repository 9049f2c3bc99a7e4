#include "core/base/parallel.h"

#include <algorithm>
#include <atomic>
#include <thread>
#include <vector>

namespace railsback {

void forEachInParallel(std::size_t count, const std::function<void(std::size_t)>& work) {
    // Each thread holds a note and its spectra, so their number also bounds the memory.
    constexpr std::size_t mostThreads = 8;
    std::atomic<std::size_t> next = 0;
    const auto drain = [&] {
        for (std::size_t index = next++; index < count; index = next++) {
            work(index);
        }
    };
    const std::size_t threads =
        std::min({count, mostThreads, std::size_t{std::thread::hardware_concurrency()}});
    std::vector<std::jthread> helpers;
    for (std::size_t i = 1; i < threads; ++i) {
        helpers.emplace_back(drain);
    }
    drain();
}

} // namespace railsback
