#pragma once

#include <optional>
#include <variant>
#include <vector>

#include "engine/model/network.hpp"

namespace caudal {

/// H = shutoff_head - resistance Q^exponent
struct PowerFunction {
    double shutoff_head = 0.0;
    double resistance = 0.0;
    double exponent = 2.0;
};

/// A pump's head in metres against its flow in m3/s, at full speed.
struct PumpCurve {
    std::variant<PowerFunction, std::vector<Point>, Quadratic, ConstantPower> shape;
    double design_flow = 0.0;  ///< The first guess at its flow.
    double max_flow = 0.0;     ///< The end of the curve; infinite for constant power.
    double max_head = 0.0;     ///< The lift above which it closes; infinite for constant power.
    std::optional<QuadraticFit> fit;  ///< If it was fitted by least squares.

    /// The top of a quadratic that rises before it falls.
    [[nodiscard]] std::optional<Point> hump() const;
};

/// The curve that a pump's data define, or none if they define no head that falls with flow.
///
/// One point (Q, H) stands for a parabola from (0, 4/3 H) to (2 Q, 0). Three points from zero flow
/// define a power function. Any other table is joined by straight lines.
std::optional<PumpCurve> pump_curve(const Network& network, const Pump& pump);

/// Converts head against flow between the model's units and SI.
Quadratic head_curve_to_si(const Quadratic& head, const Units& units);
Quadratic head_curve_from_si(const Quadratic& head, const Units& units);

}  // namespace caudal
