#include "engine/model/site.hpp"

#include <doctest/doctest.h>

namespace caudal {

TEST_CASE("vapour pressure and the atmosphere follow the standard tables") {
    CHECK(vapour_pressure(0.01) == doctest::Approx(611.7).epsilon(1e-3));
    CHECK(vapour_pressure(20.0) == doctest::Approx(2339.2).epsilon(1e-3));
    CHECK(vapour_pressure(60.0) == doctest::Approx(19947.0).epsilon(1e-3));
    CHECK(standard_atmosphere(1000.0) == doctest::Approx(89875.0).epsilon(1e-4));
}

}  // namespace caudal
