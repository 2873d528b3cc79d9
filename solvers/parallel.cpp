#include "solvers/parallel.hpp"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <future>
#include <vector>

#include "platform/machine.hpp"

namespace caudal {
namespace {

constexpr std::chrono::milliseconds watch_interval{50};

void serial_for(std::size_t count, const std::function<void(std::size_t item, int worker)>& work,
                const std::function<void()>& watch) {
    auto watched = std::chrono::steady_clock::now();
    for (std::size_t item = 0; item < count; ++item) {
        work(item, 0);
        if (watch && std::chrono::steady_clock::now() - watched >= watch_interval) {
            watch();
            watched = std::chrono::steady_clock::now();
        }
    }
}

}  // namespace

void parallel_for(std::size_t count, int threads,
                  const std::function<void(std::size_t item, int worker)>& work,
                  const std::function<void()>& watch) {
    std::atomic<std::size_t> next = 0;
    const auto take_items = [&](int worker) {
        try {
            for (std::size_t item = next++; item < count; item = next++) {
                work(item, worker);
            }
        } catch (...) {
            next = count;
            throw;
        }
    };
    const auto workers = static_cast<int>(std::min<std::size_t>(std::max(threads, 1), count));
    std::vector<std::future<void>> others;  // Each waits for its thread when it is destroyed.
    others.reserve(workers);
    try {
        // Where there are no threads it must not try: libc++ would wait for the one that failed.
        for (int worker = watch ? 0 : 1; worker < workers && platform::has_threads(); ++worker) {
            others.push_back(std::async(std::launch::async, take_items, worker));
        }
    } catch (const std::exception&) {
        // The system has no more threads to give. Those that it gave do the work.
    }
    if (others.empty()) {
        serial_for(count, work, watch);
        return;
    }
    try {
        if (!watch) {
            take_items(0);
        }
        for (std::future<void>& other : others) {
            while (watch && other.wait_for(watch_interval) != std::future_status::ready) {
                watch();
            }
            other.get();
        }
    } catch (...) {
        next = count;
        throw;
    }
}

}  // namespace caudal
