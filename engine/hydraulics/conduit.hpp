#pragma once

#include <array>
#include <type_traits>

#include "engine/model/network.hpp"

namespace caudal {

/// A head loss in m at some flow, and its derivative by that flow in s/m2.
struct HeadLoss {
    double loss = 0.0;
    double gradient = 0.0;
};

/// std::pow that remembers its latest results. Pipes come in few sizes and roughnesses, and their
/// powers are otherwise most of the cost of taking up a new design.
class PowerMemo {
public:
    double operator()(double base, double exponent);

private:
    struct KnownPower {
        double base = 0.0;
        double exponent = 0.0;
        double power = 1.0;
    };
    std::array<KnownPower, 1024> entries_;
};

/// The one law of pipes, fittings and closed links:
///
///     h = max(resistance F(|Q|), min_resistance) Q + minor_loss Q |Q|
///
/// F is |Q|^(n - 1) for the power laws, and f(Re) |Q| for Darcy-Weisbach. The floor keeps the
/// gradient above zero where there is no flow or no length.
struct Conduit {
    double resistance = 0.0;
    double minor_loss = 0.0;                          ///< s2/m5
    double min_resistance = epanet::closed_gradient;  ///< s/m2
    double relative_roughness = 0.0;                  ///< Darcy-Weisbach only.
    double reynolds_per_flow = 1.0;                   ///< s/m3. Darcy-Weisbach only.

    static Conduit closed() { return {}; }
    static Conduit of_pipe(const Network& network, const Pipe& pipe, PowerMemo* memo = nullptr);
    static Conduit of_fitting(double minor_loss) {
        return {0.0, minor_loss, epanet::lossless_gradient};
    }
};

/// n in h = r Q^n.
constexpr double flow_exponent(FrictionFormula formula) {
    if (formula == FrictionFormula::hazen_williams) {
        return 1.852;
    }
    return formula == FrictionFormula::flamant ? 1.75 : 2.0;
}

/// Calls `action` with the formula as a compile-time constant, so that a loop over links has no
/// branch on it.
template <class Action>
auto with_formula(FrictionFormula formula, Action action) {
    using enum FrictionFormula;
    switch (formula) {
    case darcy_weisbach: return action(std::integral_constant<FrictionFormula, darcy_weisbach>{});
    case chezy_manning: return action(std::integral_constant<FrictionFormula, chezy_manning>{});
    case colebrook_white: return action(std::integral_constant<FrictionFormula, colebrook_white>{});
    case flamant: return action(std::integral_constant<FrictionFormula, flamant>{});
    case hazen_williams: break;
    }
    return action(std::integral_constant<FrictionFormula, hazen_williams>{});
}

/// m in h = m Q^2, for a loss of `velocity_heads` in a bore of `diameter`.
constexpr double minor_loss_of(double velocity_heads, double diameter) {
    return epanet::minor_loss_factor * velocity_heads / (diameter * diameter * diameter * diameter);
}

/// The law at one flow. `conduit-inl.hpp` has it for vectors.
HeadLoss head_loss(FrictionFormula formula, const Conduit& conduit, double flow);

}  // namespace caudal
