#pragma once

#include <span>

#include "solvers/polyline.hpp"

namespace caudal {

/// y = a x^2 + b x + c
struct Quadratic {
    double a = 0.0;
    double b = 0.0;
    double c = 0.0;
    [[nodiscard]] double at(double x) const { return (a * x + b) * x + c; }
    [[nodiscard]] double slope_at(double x) const { return 2.0 * a * x + b; }
};

struct QuadraticFit {
    Quadratic curve;
    double rms_error = 0.0;  ///< In y, over the fitted points.
    double max_error = 0.0;
};

/// The least-squares quadratic through three or more points with distinct x.
QuadraticFit fit_quadratic(std::span<const Point> points);

}  // namespace caudal
