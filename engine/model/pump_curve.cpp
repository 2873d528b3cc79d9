#include "engine/model/pump_curve.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace caudal {
namespace {

using namespace epanet;

constexpr double one_point_shutoff_ratio = 1.33334;
constexpr double max_exponent = 20.0;

std::optional<PumpCurve> power_function(double shutoff_head, Point design, Point far) {
    if (std::min({shutoff_head, shutoff_head - design.y, design.y - far.y}) <= 0.0 ||
        std::min(design.x, far.x - design.x) <= 0.0) {
        return std::nullopt;
    }
    const double drop = shutoff_head - design.y;
    const double exponent = std::log((shutoff_head - far.y) / drop) / std::log(far.x / design.x);
    if (!(exponent > 0.0 && exponent <= max_exponent)) {
        return std::nullopt;
    }
    const double resistance = drop / std::pow(design.x, exponent);
    return PumpCurve{PowerFunction{shutoff_head, resistance, exponent},
                     design.x,
                     std::pow(shutoff_head / resistance, 1.0 / exponent),
                     shutoff_head,
                     {}};
}

std::optional<PumpCurve> quadratic(const Quadratic& head) {
    const double discriminant = head.b * head.b - 4.0 * head.a * head.c;
    if (!(head.c > 0.0 && (head.a < 0.0 || head.b < 0.0))) {
        return std::nullopt;
    }
    // The curve ends where it first reaches zero head or, if it never does, where it stops falling.
    const double end = discriminant >= 0.0 ? 2.0 * head.c / (std::sqrt(discriminant) - head.b)
                                           : -head.b / (2.0 * head.a);
    PumpCurve curve{head, 0.0, end, head.c, {}};
    curve.design_flow = (curve.hump().value_or(Point{}).x + end) / 2.0;
    return curve;
}

std::optional<PumpCurve> tabulated(const std::vector<Point>& points, bool fit) {
    const auto rises = [](Point a, Point b) { return b.y >= a.y; };
    const auto turns_back = [](Point a, Point b) { return b.x <= a.x; };
    if (points.empty() || std::ranges::adjacent_find(points, turns_back) != points.end() ||
        (fit && points.size() < 3)) {
        return std::nullopt;
    }
    const Point first = points.front();
    if (fit) {
        const QuadraticFit fitted = fit_quadratic(points);
        auto curve = quadratic(fitted.curve);
        if (curve) {
            curve->fit = fitted;
        }
        return curve;
    }
    if (points.size() == 1) {
        return power_function(one_point_shutoff_ratio * first.y, first, {2.0 * first.x, 0.0});
    }
    if (points.size() == 3 && first.x == 0.0) {
        return power_function(first.y, points[1], points[2]);
    }
    if (std::ranges::adjacent_find(points, rises) != points.end()) {
        return std::nullopt;
    }
    return PumpCurve{points, (first.x + points.back().x) / 2.0, points.back().x, first.y, {}};
}

}  // namespace

std::optional<Point> PumpCurve::hump() const {
    const auto* head = std::get_if<Quadratic>(&shape);
    if (head == nullptr || head->b <= 0.0) {
        return std::nullopt;
    }
    const double flow = -head->b / (2.0 * head->a);
    return Point{flow, head->at(flow)};
}

std::optional<PumpCurve> pump_curve(const Network& network, const Pump& pump) {
    if (const auto* table = std::get_if<HeadCurve>(&pump.characteristic)) {
        const Units units = network.units();
        return tabulated(network.curves[table->curve].in_si(units.flow, units.length),
                         table->fit_quadratic);
    }
    if (const auto* head = std::get_if<Quadratic>(&pump.characteristic)) {
        return quadratic(*head);
    }
    const auto* constant = std::get_if<ConstantPower>(&pump.characteristic);
    if (constant == nullptr || !(constant->power > 0.0)) {
        return std::nullopt;
    }
    constexpr double unbounded = std::numeric_limits<double>::infinity();
    return PumpCurve{*constant, cfs, unbounded, unbounded, {}};
}

Quadratic head_curve_to_si(const Quadratic& head, const Units& units) {
    const double flow = units.flow.size;
    const double length = units.length.size;
    return {head.a * (length / (flow * flow)), head.b * (length / flow), head.c * length};
}

Quadratic head_curve_from_si(const Quadratic& head, const Units& units) {
    const Quadratic size = head_curve_to_si({1.0, 1.0, 1.0}, units);
    return {head.a / size.a, head.b / size.b, head.c / size.c};
}

}  // namespace caudal
