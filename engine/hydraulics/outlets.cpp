#include "engine/hydraulics/outlets.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace caudal {
namespace {

using namespace epanet;

constexpr double leak_discharge_coefficient = 0.6;
constexpr double settled_flow = 1e-4 * cfs;
/// The share of a demand by which one trial may change its delivery.
constexpr double max_demand_step = 0.4;

/// For a model whose demands are fixed: all of it at a metre of pressure, and none at none.
constexpr PressureDrivenDemand rationing{
    .minimum_pressure = 0.0, .required_pressure = 1.0, .exponent = 1.0};

/// Adds a smooth wall that is flat on one side of `limit` and all but vertical on the other, which
/// is below it for a `side` of -1 and above it for +1.
void add_barrier(HeadLoss& law, double flow, double limit, double side) {
    constexpr double steepness = 1e9 * foot / cfs;
    constexpr double rounding = 1e-3 * foot;
    const double line = steepness * (flow - limit);
    const double root = std::sqrt(line * line + rounding * rounding);
    law.loss += (line + side * root) / 2.0;
    law.gradient += steepness * (1.0 + side * line / root) / 2.0;
}

/// std::pow, with the exponents of a true orifice done quickly.
double raise(double base, double exponent) {
    if (exponent == 1.0) {
        return base;
    }
    return exponent == 0.5 ? std::sqrt(base) : std::pow(base, exponent);
}

}  // namespace

HeadLoss orifice_law(double coefficient, double exponent, double flow, double min_gradient) {
    const double ratio = std::max(std::abs(flow) / coefficient, 1e-30);
    const double secant = raise(ratio, 1.0 / exponent - 1.0) / coefficient;
    if (secant / exponent < min_gradient) {
        return {min_gradient * exponent * flow, min_gradient * exponent};
    }
    return {secant * flow, secant / exponent};
}

LeakCoefficients leak_at_each_end(const HydraulicModel& model, Index link) {
    const Link& data = model.network.links[link];
    const Pipe* pipe = data.pipe();
    if (pipe == nullptr) {
        return {};
    }
    const double share = data.from < model.junctions && data.to < model.junctions ? 0.5 : 1.0;
    const double factor =
        leak_discharge_coefficient * std::sqrt(2.0 * gravity) * share * pipe->length;
    return {factor * pipe->leak_area, factor * pipe->leak_expansion};
}

double leakage_of(const HydraulicModel& model, const State& state, Index link) {
    const LeakCoefficients leak = leak_at_each_end(model, link);
    double flow = 0.0;
    for (const Index end : {model.topology->from[link], model.topology->to[link]}) {
        const double pressure = end < model.junctions ? model.pressure(state, end) : 0.0;
        flow +=
            pressure > 0.0 ? (leak.fixed + leak.variable * pressure) * std::sqrt(pressure) : 0.0;
    }
    return flow;
}

Outlets::Outlets(const HydraulicModel& model)
    : model_{model},
      bounded_{model, model.network.hydraulics.pressure_driven.enabled
                          ? model.network.hydraulics.pressure_driven
                          : rationing} {
    const Network& network = model.network;
    std::vector<LeakCoefficients> leaks(model.elevation.size());
    for (Index link = 0; link < network.links.size(); ++link) {
        const LeakCoefficients leak = leak_at_each_end(model, link);
        for (const Index end : {network.links[link].from, network.links[link].to}) {
            leaks[end].fixed += leak.fixed;
            leaks[end].variable += leak.variable;
        }
    }
    const HydraulicOptions& options = network.hydraulics;
    std::size_t count = options.pressure_driven.enabled ? model.junctions : 0;
    const auto add = [&](OpeningGroup group, auto coefficient_at) {
        for (Index junction = 0; junction < model.junctions; ++junction) {
            if (const double coefficient = coefficient_at(junction); coefficient > 0.0) {
                group.openings.push_back({junction, coefficient});
            }
        }
        count += group.openings.size();
        groups_.push_back(std::move(group));
    };
    add({&State::emitter_flow, options.emitter_exponent, !options.emitter_backflow, {}},
        [&](Index at) { return std::get<Junction>(network.nodes[at].kind).emitter_coefficient; });
    add({&State::fixed_area_leakage, 0.5, true, {}}, [&](Index at) { return leaks[at].fixed; });
    add({&State::variable_area_leakage, 1.5, true, {}},
        [&](Index at) { return leaks[at].variable; });
    tangents_.reserve(count);
}

/// Wagner's Q = D ((p - p_min) / (p_req - p_min))^e, between walls at no flow and at D.
HeadLoss Outlets::demand_law(double required, double flow) const {
    const PressureDrivenDemand& options = model_.network.hydraulics.pressure_driven;
    const double range = options.required_pressure - options.minimum_pressure;
    HeadLoss law = orifice_law(required, options.exponent, flow, 0.0);
    law = {options.minimum_pressure + range * law.loss, range * law.gradient};
    add_barrier(law, flow, 0.0, -1.0);
    add_barrier(law, flow, required, 1.0);
    return law;
}

void Outlets::begin(State& state, bool is_strict) {
    rationed_.clear();
    bounded_.clear();
    if (is_strict && model_.network.hydraulics.pressure_driven.enabled) {
        for (Index junction = 0; junction < model_.junctions; ++junction) {
            bounded_.add(state, junction);
        }
    }
}

bool Outlets::ration(State& state, std::span<const Index> junctions) {
    bool is_new = false;
    for (const Index junction : junctions) {
        if (!is_rationed(junction)) {
            rationed_.resize(model_.junctions);
            rationed_[junction] = true;
            is_new = true;
            bounded_.add(state, junction);
            double& emitted = state.emitter_flow[junction];
            emitted = std::abs(emitted);
        }
    }
    return is_new;
}

void Outlets::ease_rationing(const State& state, std::span<const Index> junctions) {
    double depth = 0.0;
    for (const Index junction : junctions) {
        if (bounded_.covers(junction)) {
            depth = std::max({depth, 2.0 * bounded_.depth_at(junction),
                              rationing.required_pressure - model_.pressure(state, junction)});
        }
    }
    for (const Index junction : junctions) {
        bounded_.lower_threshold(junction, depth + rationing.required_pressure);
    }
}

void Outlets::add_to(State& state, const std::vector<bool>& dry, ReducedSystem& system) {
    bounded_.add_to(state, system);
    const auto is_dry = [&](Index junction) { return !dry.empty() && dry[junction]; };
    tangents_.clear();
    const auto add = [&](std::vector<double> State::*flow, Index junction, HeadLoss law,
                         double max_step, double offset) {
        tangents_.push_back(
            {flow, junction, 1.0 / law.gradient, model_.elevation[junction] + law.loss, max_step});
        system.ground(junction, tangents_.back().conductance, tangents_.back().head, offset);
    };
    for (const OpeningGroup& group : groups_) {
        for (const auto [junction, coefficient] : group.openings) {
            double& flow = (state.*group.flow)[junction];
            if (is_dry(junction)) {
                flow = 0.0;
                continue;
            }
            HeadLoss law = orifice_law(coefficient, group.exponent, flow,
                                       model_.network.convergence.min_gradient);
            if (group.one_way || is_rationed(junction)) {
                add_barrier(law, flow, 0.0, -1.0);
            }
            add(group.flow, junction, law, std::numeric_limits<double>::infinity(), flow);
        }
    }
    if (!model_.network.hydraulics.pressure_driven.enabled) {
        return;
    }
    for (Index junction = 0; junction < model_.junctions; ++junction) {
        if (const double required = state.required_demand[junction];
            required > 0.0 && !is_dry(junction) && !bounded_.covers(junction)) {
            add(&State::delivered_demand, junction,
                demand_law(required, state.delivered_demand[junction]), max_demand_step * required,
                0.0);
        }
    }
}

void Outlets::update(State& state, double relaxation, FlowChange& change) const {
    bounded_.update(state, relaxation, change);
    for (const Tangent& tangent : tangents_) {
        const double step = std::clamp(
            relaxation * tangent.conductance * (state.head[tangent.junction] - tangent.head),
            -tangent.max_step, tangent.max_step);
        double& flow = (state.*tangent.flow)[tangent.junction];
        flow += step;
        change.add(flow, step);
    }
}

bool Outlets::settled(const State& state) const {
    for (const auto [junction, coefficient] : groups_.front().openings) {
        // The wall of a one-way emitter lets 1e-10 m3/s through for each metre.
        const double seepage = 1e-9 * std::abs(model_.pressure(state, junction)) + tiny_flow;
        if ((groups_.front().one_way || is_rationed(junction)) &&
            state.emitter_flow[junction] < -seepage) {
            return false;
        }
    }
    for (const OpeningGroup& leaks : std::span{groups_}.subspan(1)) {
        for (const auto [junction, coefficient] : leaks.openings) {
            const double pressure = std::max(model_.pressure(state, junction), 0.0);
            const double expected = coefficient * raise(pressure, leaks.exponent);
            if (std::abs(expected - (state.*leaks.flow)[junction]) > settled_flow) {
                return false;
            }
        }
    }
    const PressureDrivenDemand& options = model_.network.hydraulics.pressure_driven;
    return bounded_.settled(state, settled_flow) &&
           std::ranges::all_of(tangents_, [&](const Tangent& tangent) {
               if (tangent.flow != &State::delivered_demand) {
                   return true;
               }
               const double expected =
                   state.required_demand[tangent.junction] *
                   share_delivered(options, model_.pressure(state, tangent.junction));
               return std::abs(expected - state.delivered_demand[tangent.junction]) <= settled_flow;
           });
}

bool Outlets::follows_pressure(const State& state, Index junction) const {
    const HydraulicOptions& options = model_.network.hydraulics;
    return ((options.pressure_driven.enabled || is_rationed(junction)) &&
            state.required_demand[junction] > 0.0) ||
           (options.emitter_backflow && state.emitter_flow[junction] != 0.0);
}

bool Outlets::takes_surplus(const State& state, Index junction) const {
    return state.emitter_flow[junction] != 0.0 ||
           state.delivered_demand[junction] < state.required_demand[junction] - tiny_flow;
}

void Outlets::total(State& state) const {
    std::ranges::copy(state.delivered_demand, state.outflow.begin());
    for (const OpeningGroup& group : groups_) {
        for (const Opening& opening : group.openings) {
            state.outflow[opening.junction] += (state.*group.flow)[opening.junction];
        }
    }
}

}  // namespace caudal
