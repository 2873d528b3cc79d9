#include "solvers/quadratic.hpp"

#include <doctest/doctest.h>

#include <vector>

namespace caudal {

TEST_CASE("a quadratic is recovered from its own points") {
    const Quadratic exact{-4000.0, 20.0, 36.0};
    std::vector<Point> points;
    for (const double x : {0.0, 0.01, 0.03, 0.07}) {
        points.push_back({x, exact.at(x)});
    }
    const QuadraticFit fit = fit_quadratic(points);
    CHECK(fit.curve.a == doctest::Approx(exact.a));
    CHECK(fit.curve.b == doctest::Approx(exact.b));
    CHECK(fit.curve.c == doctest::Approx(exact.c));
    CHECK(fit.max_error < 1e-10);
}

TEST_CASE("a residual orthogonal to every quadratic is left whole as the fit's error") {
    // On four evenly spaced points, (-1, 3, -3, 1) is the discrete Legendre polynomial of degree 3.
    const std::vector<Point> points{{0.0, -1.0}, {1.0, 4.0}, {2.0, 1.0}, {3.0, 10.0}};
    const QuadraticFit fit = fit_quadratic(points);
    CHECK(fit.curve.a == doctest::Approx(1.0));
    CHECK(fit.max_error == doctest::Approx(3.0));
    CHECK(fit.rms_error * fit.rms_error == doctest::Approx(5.0));
}

}  // namespace caudal
