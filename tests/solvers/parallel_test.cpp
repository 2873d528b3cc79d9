#include "solvers/parallel.hpp"

#include <doctest/doctest.h>

#include <atomic>
#include <stdexcept>
#include <thread>
#include <vector>

namespace caudal {

TEST_CASE("a parallel loop does each item once") {
    for (const int threads : {1, 3}) {
        std::vector<int> visits(1000);
        parallel_for(visits.size(), threads, [&](std::size_t item, int worker) {
            visits[item] += worker < threads ? 1 : 9;
        });
        CHECK(visits == std::vector<int>(1000, 1));
    }
}

TEST_CASE("a parallel loop passes on the exception of an item") {
    const auto fail = [](std::size_t item, int /*worker*/) {
        if (item == 7) {
            throw std::runtime_error{"seven"};
        }
    };
    CHECK_THROWS_WITH(parallel_for(100, 3, fail), "seven");
}

TEST_CASE("a parallel loop is watched from the caller's thread") {
    std::atomic<bool> is_seen = false;
    std::thread::id watcher;
    parallel_for(
        2, 2, [&](std::size_t /*item*/, int /*worker*/) { is_seen.wait(false); },
        [&] {
            watcher = std::this_thread::get_id();
            is_seen = true;
            is_seen.notify_all();
        });
    CHECK((watcher == std::this_thread::get_id()));
}

}  // namespace caudal
