#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>

#include "solvers/vector_math-inl.hpp"

namespace caudal {

TEST_CASE("logarithms and powers agree with the standard library's") {
    namespace hn = hwy::HWY_NAMESPACE;
    const hn::CappedTag<double, 1> d;
    double worst = 0.0;
    for (int step = -3000; step <= 1500; ++step) {
        const double x = std::pow(10.0, step / 100.0);
        const double logarithm = hn::GetLane(HWY_NAMESPACE::logarithm(d, hn::Set(d, x)));
        worst = std::max(worst, std::abs(logarithm - std::log(x)));
        for (const double exponent : {0.852, -0.9}) {
            const double power = hn::GetLane(HWY_NAMESPACE::power(d, hn::Set(d, x), exponent));
            worst = std::max(worst, std::abs(power / std::pow(x, exponent) - 1.0));
        }
    }
    CHECK(worst < 1e-13);
}

}  // namespace caudal
