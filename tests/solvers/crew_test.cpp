#include "solvers/crew.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <stdexcept>
#include <thread>

namespace caudal {

TEST_CASE("a crew does each item of each loop once, and ends one loop before the next") {
    for (const int threads : {0, 1, 2, 5}) {
        std::vector<std::size_t> visits(40);
        const std::thread::id caller = std::this_thread::get_id();
        Crew::gather(threads, [&](Crew& crew) {
            CHECK(std::this_thread::get_id() == caller);
            for (std::size_t count = 0; count <= visits.size(); ++count) {
                crew.for_each(count, [&](std::size_t item) { ++visits[item]; });
                for (std::size_t item = 0; item < visits.size(); ++item) {
                    REQUIRE(visits[item] == count - std::min(item, count));
                }
            }
        });
    }
}

TEST_CASE("an exception from an item or from the leader leaves the crew") {
    const auto fail_at_last = [](std::size_t item) {
        if (item == 9) {
            throw std::range_error{"item"};
        }
    };
    CHECK_THROWS_AS(Crew::gather(3, [&](Crew& crew) { crew.for_each(10, fail_at_last); }),
                    std::range_error);
    CHECK_THROWS_AS(Crew::gather(3, [](Crew&) { throw std::range_error{"leader"}; }),
                    std::range_error);
}

}  // namespace caudal
