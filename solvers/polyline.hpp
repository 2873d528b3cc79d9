#pragma once

#include <span>

namespace caudal {

struct Point {
    double x = 0.0;
    double y = 0.0;
    bool operator==(const Point&) const = default;
};

/// y = intercept + slope x
struct Line {
    double intercept = 0.0;
    double slope = 0.0;
    [[nodiscard]] double at(double x) const { return intercept + slope * x; }
};

/// The segment of a polyline that spans `x`, or the end segment nearest to it. Needs two points or
/// more, in order of x.
Line segment_at(std::span<const Point> points, double x);

/// The polyline's y at `x`, level beyond its ends. Needs one point or more, in order of x.
double interpolate(std::span<const Point> points, double x);

}  // namespace caudal
