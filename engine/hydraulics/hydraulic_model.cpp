#include "engine/hydraulics/hydraulic_model.hpp"

#include <algorithm>
#include <utility>

namespace caudal {
namespace {

constexpr double first_leak_guess = 0.001 * epanet::cfs;

std::optional<double> initial_setting(const Link& link) {
    if (const Pump* pump = link.pump()) {
        return is_closed(link.initial_status) ? 0.0 : pump->speed;
    }
    if (link.valve() != nullptr && link.initial_status == LinkStatus::active) {
        return link.valve()->setting;
    }
    return std::nullopt;
}

}  // namespace

HydraulicModel::HydraulicModel(const Network& source, std::shared_ptr<const Topology> shared)
    : network{source},
      topology{shared && shared->suits(source) ? std::move(shared)
                                               : std::make_shared<const Topology>(source)},
      junctions{topology->junctions},
      times{source.times.effective()},
      timetable{source.controls},
      ordinal_(source.links.size()) {
    elevation.reserve(network.nodes.size());
    for (const Node& node : network.nodes) {
        if (const Tank* tank = node.storage()) {
            tanks.push_back({count_of(elevation), {network, node}, tank->can_overflow});
        } else if (const auto* junction = std::get_if<Junction>(&node.kind);
                   junction != nullptr && junction->emitter_coefficient > 0.0) {
            emitters.push_back(count_of(elevation));
        }
        elevation.push_back(node.elevation);
    }
    const Units units = network.units();
    const auto by_flow = [&](std::optional<Index> curve, const Unit& y) {
        return curve ? network.curves[*curve].in_si(units.flow, y) : std::vector<Point>{};
    };
    for (Index link = 0; link < network.links.size(); ++link) {
        if (const Pipe* pipe = network.links[link].pipe()) {
            has_leaks = has_leaks || pipe->leak_area > 0.0 || pipe->leak_expansion > 0.0;
        } else if (const Pump* pump = network.links[link].pump()) {
            ordinal_[link] = count_of(pumps);
            pumps.push_back({link, pump_curve(network, *pump).value(),
                             by_flow(pump->efficiency_curve, percent)});
        } else if (const Valve* valve = network.links[link].valve()) {
            valves.push_back(link);
            if (valve->type == ValveType::prv || valve->type == ValveType::psv) {
                pressure_valves.push_back(link);
            } else if (valve->type == ValveType::fcv) {
                flow_valves.push_back(link);
            } else if (valve->type == ValveType::gpv) {
                ordinal_[link] = count_of(loss_curves_);
                loss_curves_.push_back(by_flow(valve->curve, units.length));
            }
        }
    }
}

const TankModel* HydraulicModel::find_tank(Index node) const {
    // Tanks usually follow one another, with no reservoir between.
    if (const Index at = tanks.empty() ? 0 : node - tanks.front().node;
        at < tanks.size() && tanks[at].node == node) {
        return &tanks[at];
    }
    const auto tank = std::ranges::lower_bound(tanks, node, {}, &TankModel::node);
    return tank != tanks.end() && tank->node == node ? &*tank : nullptr;
}

double HydraulicModel::first_guess(const State& state, Index link) const {
    if (is_closed(state.status[link])) {
        return epanet::tiny_flow;
    }
    if (network.links[link].pump() != nullptr) {
        return state.setting[link].value_or(1.0) * pump_at(link).curve.design_flow;
    }
    return circle_area(network.links[link].diameter()) * epanet::foot;
}

State HydraulicModel::initial_state() const {
    State state;
    state.head = elevation;
    state.outflow.resize(elevation.size());
    state.volume.resize(elevation.size() - junctions);
    state.throttle.resize(state.volume.size());
    state.reversals.resize(state.volume.size());
    for (auto* flows : {&state.required_demand, &state.delivered_demand, &state.emitter_flow,
                        &state.fixed_area_leakage, &state.variable_area_leakage}) {
        flows->resize(junctions);
    }
    for (const Index junction : emitters) {
        state.emitter_flow[junction] = epanet::cfs;
    }
    for (Index node = junctions; node < elevation.size(); ++node) {
        if (const auto* tank = std::get_if<Tank>(&network.nodes[node].kind)) {
            state.head[node] += tank->initial_level;
        }
    }
    for (const TankModel& tank : tanks) {
        state.volume[tank.node - junctions] = tank.shape.volume_at(state.head[tank.node]);
    }

    const Index links = count_of(network.links);
    state.flow.resize(links);
    state.status.resize(links);
    state.setting.resize(links);
    for (const PumpModel& pump : pumps) {
        state.setting[pump.link] = initial_setting(network.links[pump.link]);
        state.energy.pumps.push_back({.link = pump.link});
    }
    for (const Index valve : valves) {
        state.setting[valve] = initial_setting(network.links[valve]);
    }
    for (Index link = 0; link < links; ++link) {
        state.status[link] = network.links[link].initial_status;
    }
    for (Index link = 0; link < links; ++link) {
        state.flow[link] = first_guess(state, link);
    }
    if (has_leaks) {
        guess_leaks(state);
    }
    return state;
}

void HydraulicModel::guess_leaks(State& state) const {
    for (const Link& link : network.links) {
        const Pipe* pipe = link.pipe();
        if (pipe == nullptr) {
            continue;
        }
        for (const Index end : {link.from, link.to}) {
            if (end < junctions && pipe->leak_area > 0.0) {
                state.fixed_area_leakage[end] = first_leak_guess;
            }
            if (end < junctions && pipe->leak_expansion > 0.0) {
                state.variable_area_leakage[end] = first_leak_guess;
            }
        }
    }
}

}  // namespace caudal
