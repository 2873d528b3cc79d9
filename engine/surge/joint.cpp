#include "engine/surge/joint.hpp"

#include "solvers/roots.hpp"

namespace caudal::surge {

Discharge Joint::discharge(double pressure) const {
    if (pressure <= 0.0) {
        return {};
    }
    double flow = orifice * std::sqrt(pressure);
    double growth = 0.5 * flow;
    for (const auto [coefficient, exponent] : openings) {
        const double part = coefficient * std::pow(pressure, exponent);
        flow += part;
        growth += exponent * part;
    }
    return {flow, growth / pressure};
}

double Joint::cavity_at(double pressure, const Medium& medium) const {
    return medium.cavities && pressure < 0.0
               ? gas * (1.0 / (pressure - medium.vapour) + 1.0 / medium.vapour)
               : 0.0;
}

/// With y = p - p_v, continuity is G y - c / y = e, a quadratic.
Response Joint::under_atmosphere(double excess, const Medium& medium) const {
    if (!medium.cavities) {
        return {elevation + excess / conductance, 1.0 / conductance};
    }
    const double c = gas / medium.time_step;
    const double e = excess - conductance * medium.vapour + c / medium.vapour;
    const double spread = std::sqrt(e * e + 4.0 * conductance * c);
    const double y = e > 0.0 ? (e + spread) / (2.0 * conductance) : 2.0 * c / (spread - e);
    return {elevation + medium.vapour + y, y / spread, gas * (1.0 / y + 1.0 / medium.vapour)};
}

Response Joint::with_openings(double excess) const {
    const auto imbalance = [&](double p) { return conductance * p + discharge(p).flow - excess; };
    // Newton's method from the last pressure nearly always does it in a step or two.
    double pressure = head - elevation;
    for (int trial = 0; trial < 6 && pressure > 0.0; ++trial) {
        const Discharge out = discharge(pressure);
        const double impedance = 1.0 / (conductance + out.conductance);
        const double change = (excess - conductance * pressure - out.flow) * impedance;
        pressure += change;
        if (std::abs(change) < 1e-6 * pressure) {
            return {elevation + pressure, impedance};
        }
    }
    pressure = root_between(imbalance, 0.0, excess / conductance, 1e-14 * excess);
    return {elevation + pressure, 1.0 / (conductance + discharge(pressure).conductance)};
}

}  // namespace caudal::surge
