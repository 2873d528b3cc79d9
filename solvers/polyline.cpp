#include "solvers/polyline.hpp"

#include <algorithm>

namespace caudal {

Line segment_at(std::span<const Point> points, double x) {
    const auto right = std::partition_point(points.begin() + 1, points.end() - 1,
                                            [x](const Point& point) { return point.x < x; });
    const Point& left = *(right - 1);
    const double slope = (right->y - left.y) / (right->x - left.x);
    return {left.y - slope * left.x, slope};
}

double interpolate(std::span<const Point> points, double x) {
    if (x <= points.front().x) {
        return points.front().y;
    }
    if (x >= points.back().x || points.size() == 1) {
        return points.back().y;
    }
    return segment_at(points, x).at(x);
}

}  // namespace caudal
