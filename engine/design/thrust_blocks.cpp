#include "engine/design/thrust_blocks.hpp"

#include <cmath>

#include "engine/surge/thrust.hpp"

namespace caudal::design {

FittingThrust thrust_on(const AnchoredFitting& fitting, double pressure) {
    const double area = circle_area(fitting.diameter);
    if (fitting.kind != ThrustFitting::bend) {
        const double open =
            fitting.kind == ThrustFitting::reducer ? circle_area(fitting.other_diameter) : 0.0;
        const double force = pressure * std::abs(area - open);
        return {force, 0.0, force};
    }
    const double push = pressure * area + fitting.momentum;
    const double force = surge::force_on_bend(push, fitting.angle);
    if (!fitting.turns_down) {
        return {force, 0.0, force};
    }
    return {force, push * std::sin(fitting.angle), push * (1.0 - std::cos(fitting.angle))};
}

double flow_momentum(const Network& network, double flow, double bore) {
    return 1e3 * network.hydraulics.specific_gravity * flow * flow / circle_area(bore);
}

}  // namespace caudal::design
