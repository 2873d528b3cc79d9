#include "engine/hydraulics/link_equations.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <utility>

#include "engine/hydraulics/device_laws.hpp"

namespace caudal {

using epanet::closed_gradient;
using epanet::rigid_conductance;

LinkEquations::LinkEquations(const HydraulicModel& model, ReducedSystem& system, const State& state)
    : model_{model},
      system_{system},
      conduits_{model.network.hydraulics.friction, model.topology->skeleton, system},
      devices_{model.flow_valves},
      faces_back_(state.flow.size()),
      status_(state.flow.size()),
      valve_setting_(model.valves.size()) {
    for (const PumpModel& pump : model.pumps) {
        devices_.push_back(pump.link);
        if (std::holds_alternative<ConstantPower>(pump.curve.shape)) {
            constant_power_pumps_.push_back(pump.link);
        }
    }
    for (const Index valve : model.valves) {
        const Link& link = model.network.links[valve];
        if (link.is_valve(ValveType::pbv) || link.is_valve(ValveType::gpv)) {
            devices_.push_back(valve);
        }
    }
    for (const TankModel& tank : model.tanks) {
        for (const auto [link, neighbour] : model.topology->adjacency.at(tank.node)) {
            tank_links_.push_back(link);
        }
    }
    held_.reserve(model.pressure_valves.size());
    for (Index link = 0; link < state.flow.size(); ++link) {
        load(state, link);
    }
    reset(state);
}

void LinkEquations::reset(const State& state) {
    conduits_.linearise(state.flow);
    synchronise(state);
}

void LinkEquations::synchronise(const State& state) {
    // Few links change, so compare a block of statuses at a time.
    constexpr Index block = 128;
    for (Index first = 0; first < status_.size(); first += block) {
        const Index last = std::min(first + block, count_of(status_));
        if (std::memcmp(&status_[first], &state.status[first], last - first) == 0) {
            continue;
        }
        for (Index link = first; link < last; ++link) {
            if (status_[link] != state.status[link]) {
                refresh(state, link);
            }
        }
    }
    for (Index at = 0; at < model_.valves.size(); ++at) {
        if (valve_setting_[at] != state.setting[model_.valves[at]]) {
            refresh(state, model_.valves[at]);
        }
    }
    for (const Index device : devices_) {
        // From the state alone, so that a resumed run goes on alike.
        const double flow = state.flow[device];
        const bool flows = std::abs(flow) > model_.network.convergence.flow_tolerance;
        faces_back_[device] = (flows ? flow : model_.head_drop(state, device)) < 0.0;
        refresh(state, device);
    }
}

void LinkEquations::refresh(const State& state, Index link) {
    load(state, link);
    if (const auto law = own_law(state, link)) {
        conduits_.flow_of(link) = state.flow[link];
        set_tangent(link, state.flow[link], *law);
    } else {
        conduits_.linearise(link, state.flow[link]);
    }
}

void LinkEquations::set_tangent(Index link, double flow, HeadLoss law) {
    system_.conductance(link) = 1.0 / law.gradient;
    system_.offset(link) = flow - law.loss / law.gradient;
}

void LinkEquations::fix_flow(Index link, double flow) {
    system_.conductance(link) = 0.0;
    system_.offset(link) = flow;
}

void LinkEquations::reload(const State& state, std::span<const Index> links) {
    for (const Index link : links) {
        load(state, link);
    }
    reset(state);
}

void LinkEquations::load(const State& state, Index link) {
    status_[link] = state.status[link];
    if (model_.network.links[link].valve() != nullptr) {
        valve_setting_[std::ranges::lower_bound(model_.valves, link) - model_.valves.begin()] =
            state.setting[link];
    }
    if (is_throttled(link) && is_closed(state.status[link])) {
        throttle_[link] = 0.0;
    }
    conduits_.set(link, is_throttled(link) ? Conduit::closed() : conduit_of(state, link));
}

void LinkEquations::throttle(const State& state, Index link, double loss) {
    const double before = is_throttled(link) ? throttle_[link] : 0.0;
    if (loss == before || is_closed(state.status[link])) {
        return;
    }
    throttle_.resize(state.flow.size());
    throttle_[link] = loss;
    system_.offset(link) -= system_.conductance(link) * (loss - before);
    if (loss == 0.0 || before == 0.0) {
        load(state, link);
    }
}

void LinkEquations::release_throttles(const State& state) {
    for (const Index link : tank_links_) {
        if (is_throttled(link)) {
            throttle_[link] = 0.0;
            refresh(state, link);
        }
    }
}

std::optional<HeadLoss> LinkEquations::own_law(const State& state, Index link) const {
    if (!is_throttled(link)) {
        return device_law(state, link);
    }
    const HeadLoss law =
        device_law(state, link)
            .value_or(head_loss(conduits_.formula, conduit_of(state, link), state.flow[link]));
    return HeadLoss{law.loss + throttle_[link], law.gradient};
}

/// A link with another law stands in the table as closed, which keeps it out of the head residual.
Conduit LinkEquations::conduit_of(const State& state, Index link) const {
    const Link& data = model_.network.links[link];
    if (is_closed(state.status[link]) || data.pump() != nullptr) {
        return Conduit::closed();
    }
    if (const Pipe* pipe = data.pipe()) {
        return Conduit::of_pipe(model_.network, *pipe, &powers_);
    }
    if (holds_pressure(state, link) || device_law(state, link)) {
        return Conduit::closed();
    }
    return Conduit::of_fitting(
        valve_minor_loss(model_.network, *data.valve(), state.setting[link]));
}

std::optional<HeadLoss> LinkEquations::device_law(const State& state, Index link) const {
    const Link& data = model_.network.links[link];
    const double flow = state.flow[link];
    const double setting = state.setting[link].value_or(0.0);
    if (is_closed(state.status[link])) {
        return std::nullopt;
    }
    if (data.pump() != nullptr && setting > 0.0) {
        return pump_law(model_.pump_at(link).curve, setting, flow,
                        model_.network.convergence.min_gradient);
    }
    if (data.is_valve(ValveType::gpv)) {
        // The opening loss keeps to the side that the valve faces, so that the law has no jump at
        // no flow. A flow from the other side then closes the valve, or turns it.
        const std::span<const Point> curve = model_.loss_curve_at(link);
        HeadLoss law = loss_curve_law(curve, flow);
        if (faces_back_[link] != (flow < 0.0)) {
            law.loss += (faces_back_[link] ? -2.0 : 2.0) * opening_loss(curve);
        }
        return law;
    }
    if (data.is_valve(ValveType::pbv) && setting != 0.0) {
        // It breaks its set pressure in either direction of flow, unless it loses more when open.
        const double minor = valve_minor_loss(model_.network, *data.valve(), {}) * std::abs(flow);
        return minor * std::abs(flow) > setting && minor > 0.0
                   ? HeadLoss{minor * flow, 2.0 * minor}
                   : HeadLoss{setting, 1.0 / rigid_conductance};
    }
    if (data.is_valve(ValveType::fcv) && state.status[link] == LinkStatus::active) {
        return HeadLoss{closed_gradient * (flow - setting), closed_gradient};
    }
    return std::nullopt;
}

bool LinkEquations::holds_pressure(const State& state, Index link) const {
    const Link& data = model_.network.links[link];
    return state.status[link] == LinkStatus::active && state.setting[link] &&
           (data.is_valve(ValveType::prv) || data.is_valve(ValveType::psv));
}

bool LinkEquations::is_stalling(const State& state, Index link) const {
    const std::optional<HeadLoss> law = device_law(state, link);
    return law && law->gradient >= closed_gradient &&
           std::ranges::binary_search(constant_power_pumps_, link);
}

bool LinkEquations::regulates(Index link) const {
    const Link& data = model_.network.links[link];
    return data.is_valve(ValveType::prv) || data.is_valve(ValveType::psv) ||
           data.is_valve(ValveType::fcv);
}

Index LinkEquations::held_node(Index link) const {
    const Link& data = model_.network.links[link];
    return data.is_valve(ValveType::prv) ? data.to : data.from;
}

void LinkEquations::hold_pressures(const State& state) {
    const Topology& topology = *model_.topology;
    held_.clear();
    for (const Index valve : model_.pressure_valves) {
        if (!holds_pressure(state, valve)) {
            continue;
        }
        const Index node = held_node(valve);
        double drawn = state.drawn_at(node);
        for (const auto [link, neighbour] : topology.adjacency.at(node)) {
            if (link != valve) {
                const double flow = conduits_.flow_of(link);
                drawn += topology.from[link] == node ? flow : -flow;
            }
        }
        const bool reduces = node == topology.to[valve];
        held_.push_back({valve, reduces ? drawn : -drawn});
        system_.ground(node, rigid_conductance, model_.elevation[node] + *state.setting[valve]);
        fix_flow(valve, std::max(held_.back().flow, 0.0));
        // A zone that a PSV alone feeds would have no head at all without this trace of a path.
        system_.conductance(valve) = reduces ? 0.0 : 1.0 / closed_gradient;
    }
}

FlowChange LinkEquations::update(State& state, double relaxation) {
    for (const auto [valve, flow] : held_) {
        fix_flow(valve, flow);
    }
    // H = P / (w Q) has a pole at zero, so a step across it halves the flow instead.
    for (const Index pump : constant_power_pumps_) {
        const double flow = state.flow[pump];
        if (relaxation * (flow - next_flow(state, pump)) > flow) {
            fix_flow(pump, flow - flow / (2.0 * relaxation));
        }
    }
    system_.follow(state.head);
    FlowChange change = conduits_.update(relaxation);
    conduits_.write_flows(0, conduits_.skeleton.first_branch, state.flow);
    is_complete_ = false;
    for (const Index device : devices_) {
        if (const double drop = model_.head_drop(state, device); drop * state.flow[device] > 0.0) {
            faces_back_[device] = drop < 0.0;
        }
        update_own_law(state, device, change);
    }
    for (const Index link : tank_links_) {
        if (is_throttled(link)) {
            update_own_law(state, link, change);
        }
    }
    return change;
}

void LinkEquations::complete(State& state) {
    system_.complete(state.head);
    if (!std::exchange(is_complete_, true)) {
        conduits_.write_flows(conduits_.skeleton.first_branch, count_of(state.flow), state.flow);
    }
}

void LinkEquations::update_own_law(const State& state, Index link, FlowChange& change) {
    if (const auto law = own_law(state, link)) {
        set_tangent(link, state.flow[link], *law);
        if (law->gradient < closed_gradient) {
            change.max_head_residual = std::max(
                change.max_head_residual, std::abs(model_.head_drop(state, link) - law->loss));
        }
    }
}

void LinkEquations::limit_conductance(const State& state, double limit) {
    conduits_.keeps_tangents = false;
    for (Index link = 0; link < state.flow.size(); ++link) {
        if (system_.conductance(link) > limit) {
            set_tangent(link, state.flow[link], {law_of(state, link).loss, 1.0 / limit});
        }
    }
}

void LinkEquations::seal_closed_links(const State& state) {
    conduits_.keeps_tangents = false;
    for (Index link = 0; link < state.flow.size(); ++link) {
        if (is_closed(state.status[link])) {
            system_.offset(link) = -system_.conductance(link) * model_.head_drop(state, link);
        }
    }
}

HeadLoss LinkEquations::law_of(const State& state, Index link) const {
    const std::optional<HeadLoss> law = own_law(state, link);
    return law ? *law : head_loss(conduits_.formula, conduit_of(state, link), state.flow[link]);
}

double LinkEquations::flow_error(const State& state, Index link) const {
    if (is_closed(state.status[link]) ||
        (state.status[link] == LinkStatus::active && regulates(link))) {
        return 0.0;
    }
    return tangent_error(state, link);
}

double LinkEquations::head_residual(const State& state, Index link) const {
    return std::abs(flow_error(state, link)) / system_.conductance(link);
}

Index LinkEquations::furthest_from_law(const State& state) const {
    Index furthest = 0;
    double residual = 0.0;
    for (Index link = 0; link < state.flow.size(); ++link) {
        if (is_off_law(state, link, residual)) {
            furthest = link;
            residual = head_residual(state, link);
        }
    }
    return furthest;
}

void LinkEquations::fit_flow_to_heads(State& state, Index link) {
    constexpr int max_steps = 60;
    for (int step = 0; step < max_steps && head_residual(state, link) > epanet::tiny_head; ++step) {
        state.flow[link] += flow_error(state, link);
        refresh(state, link);
    }
}

}  // namespace caudal
