#include "engine/hydraulics/conduit.hpp"

#include <bit>
#include <cmath>

#include "engine/hydraulics/conduit-inl.hpp"

namespace caudal {
namespace {

using namespace epanet;

double resistance_of(FrictionFormula formula, const Pipe& pipe, PowerMemo* memo) {
    const auto power = [memo](double base, double exponent) {
        return memo != nullptr ? (*memo)(base, exponent) : std::pow(base, exponent);
    };
    const double area = circle_area(pipe.diameter);
    const double exponent = flow_exponent(formula);
    switch (formula) {
    case FrictionFormula::hazen_williams:
        return hazen_williams_factor * pipe.length /
               (power(pipe.roughness * cfs, exponent) * power(pipe.diameter / foot, 4.871));
    case FrictionFormula::chezy_manning: {
        const double root_slope_per_flow = pipe.roughness / (manning_factor * area * foot);
        return pipe.length * root_slope_per_flow * root_slope_per_flow /
               power(pipe.diameter / (4.0 * foot), manning_radius_exponent);
    }
    case FrictionFormula::flamant:  // J = 4 b V^1.75 / D^1.25
        return 4.0 * pipe.roughness * pipe.length /
               (power(area, exponent) * power(pipe.diameter, 1.25));
    case FrictionFormula::darcy_weisbach:
    case FrictionFormula::colebrook_white: break;
    }
    return pipe.length / (2.0 * gravity * pipe.diameter * area * area);
}

}  // namespace

double PowerMemo::operator()(double base, double exponent) {
    constexpr std::uint64_t golden_ratio = 0x9E3779B97F4A7C15;  // Knuth's multiplicative hash.
    KnownPower& entry = entries_[(std::bit_cast<std::uint64_t>(base) * golden_ratio) >> 54U];
    if (entry.base != base || entry.exponent != exponent) {
        entry = {base, exponent, std::pow(base, exponent)};
    }
    return entry.power;
}

Conduit Conduit::of_pipe(const Network& network, const Pipe& pipe, PowerMemo* memo) {
    const FrictionFormula formula = network.hydraulics.friction;
    Conduit conduit{resistance_of(formula, pipe, memo),
                    minor_loss_of(pipe.minor_loss, pipe.diameter),
                    network.convergence.min_gradient / flow_exponent(formula)};
    if (uses_wall_roughness(formula)) {
        conduit.min_resistance = 0.0;  // Laminar flow is linear already.
        conduit.relative_roughness = pipe.roughness / pipe.diameter;
        conduit.reynolds_per_flow =
            pipe.diameter / (circle_area(pipe.diameter) * network.hydraulics.viscosity);
    }
    return conduit;
}

HeadLoss head_loss(FrictionFormula formula, const Conduit& conduit, double flow) {
    namespace hn = hwy::HWY_NAMESPACE;
    const hn::CappedTag<double, 1> d;
    return with_formula(formula, [&](auto constant) HWY_ATTR {
        const auto law = HWY_NAMESPACE::conduit_law<constant>(
            d,
            {hn::Set(d, conduit.resistance), hn::Set(d, conduit.minor_loss),
             hn::Set(d, conduit.min_resistance), hn::Set(d, conduit.relative_roughness),
             hn::Set(d, conduit.reynolds_per_flow)},
            hn::Set(d, flow));
        return HeadLoss{hn::GetLane(law.loss), hn::GetLane(law.gradient)};
    });
}

}  // namespace caudal
