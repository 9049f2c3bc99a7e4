#include "core/base/parallel.h"

#include <algorithm>
#include <atomic>
#include <exception>
#include <mutex>
#include <thread>
#include <vector>

namespace railsback {

void forEachInParallel(std::size_t count, const std::function<void(std::size_t)>& work) {
    // Each thread holds a note and its spectra, so their number also bounds the memory.
    constexpr std::size_t mostThreads = 8;
    std::atomic<std::size_t> next = 0;
    std::once_flag failed;
    std::exception_ptr failure;
    const auto drain = [&] {
        try {
            for (std::size_t index = next++; index < count; index = next++) {
                work(index);
            }
        } catch (...) {
            next = count;
            std::call_once(failed, [&] { failure = std::current_exception(); });
        }
    };
    const std::size_t threads =
        std::min({count, mostThreads, std::size_t{std::thread::hardware_concurrency()}});
    std::vector<std::jthread> helpers;
    for (std::size_t i = 1; i < threads; ++i) {
        helpers.emplace_back(drain);
    }
    drain();
    helpers.clear();
    if (failure) {
        std::rethrow_exception(failure);
    }
}

} // namespace railsback
