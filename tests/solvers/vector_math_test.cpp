#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>

#include "solvers/vector_math-inl.hpp"

namespace caudal {

TEST_CASE("logarithms and powers agree with the standard library's") {
    namespace hn = hwy::HWY_NAMESPACE;
    const hn::CappedTag<double, 1> d;
    static constexpr FixedPower<14> hazen_williams{0.852};
    static constexpr FixedPower<14> flamant{0.75};
    static constexpr FixedPower<18> swamee_jain{-0.9};
    double worst = 0.0;
    for (int step = -3000; step <= 1500; ++step) {
        const double x = std::pow(10.0, step / 100.0);
        const double logarithm = hn::GetLane(HWY_NAMESPACE::logarithm(d, hn::Set(d, x)));
        worst = std::max(worst, std::abs(logarithm - std::log(x)));
        const auto error = [&](const auto& fixed, double exponent) {
            const double power = hn::GetLane(HWY_NAMESPACE::power(d, hn::Set(d, x), fixed));
            return std::abs(power / std::pow(x, exponent) - 1.0);
        };
        worst = std::max(
            {worst, error(hazen_williams, 0.852), error(flamant, 0.75), error(swamee_jain, -0.9)});
    }
    CHECK(worst < 1e-13);
}

}  // namespace caudal
