#include "engine/hydraulics/newton_system.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "engine/hydraulics/tanks.hpp"
#include "solvers/reduction.hpp"

namespace caudal {
namespace {

/// Residuals below these need no second look.
constexpr double small_head_residual = 0.1;   // m
constexpr double small_flow_residual = 1e-4;  // m3/s
/// Of the sum of all flows: a junction's imbalance that is worth more trials while they reduce it.
constexpr double worthwhile_share = 1e-5;

}  // namespace

NewtonSystem::NewtonSystem(const HydraulicModel& source, State& solved, Step& account)
    : model{source},
      state{solved},
      step{account},
      linear_system{source.topology->skeleton},
      links{source, linear_system, solved},
      outlets{source},
      tanks{source, solved, links, linear_system},
      zones{*source.topology},
      arriving_(solved.head.size()),
      leaving_(solved.head.size()) {
    for (const Index valve : model.pressure_valves) {
        const Index node = links.held_node(valve);
        const ValveType type = model.network.links[valve].valve()->type;
        for (const auto [other, neighbour] : model.topology->adjacency.at(node)) {
            if (other > valve && model.network.links[other].is_valve(type) &&
                links.held_node(other) == node) {
                rivals_.emplace_back(valve, other);
            }
        }
    }
}

bool NewtonSystem::is_traced() const {
    return model.network.report.status_log == StatusLog::trials;
}

void NewtonSystem::begin(const ImplicitStage& stage) {
    forget_shortages();
    tanks.begin(stage);
}

void NewtonSystem::begin_again() {
    forget_shortages();
    tanks.restart();
}

void NewtonSystem::forget_shortages() {
    outlets.begin(state, is_strict());
    last_flow_residual_ = std::numeric_limits<double>::infinity();
    is_sealed_ = false;
    dry_.clear();
    drains_.clear();
    restarted_pumps.clear();
    curtailing_tanks.clear();
    for (const auto* valves : {&model.pressure_valves, &model.flow_valves}) {
        for (const Index valve : *valves) {
            if (state.status[valve] == LinkStatus::short_of_pressure) {
                state.status[valve] = LinkStatus::active;
            }
        }
    }
    links.synchronise(state);
}

bool NewtonSystem::trial(double relaxation) {
    ++step.trials;
    std::vector<double> flow_before;
    if (is_traced()) {
        step.trace.emplace_back();
        flow_before = state.flow;
    }
    if (!solve_heads()) {
        return false;
    }
    FlowChange change = links.update(state, relaxation);
    outlets.update(state, relaxation, change);

    // With next to no flow anywhere, the change is taken as it is, in cfs.
    total_flow_ = change.total_flow;
    const bool flows = change.total_flow > model.network.convergence.accuracy * epanet::cfs;
    step.convergence = {change.total_change / (flows ? change.total_flow : epanet::cfs),
                        change.max_change,
                        change.max_head_residual,
                        {},
                        {}};
    if (is_within_accuracy() || is_strict() || is_traced()) {
        links.complete(state);
    }
    if (is_sealed_) {
        links.seal_closed_links(state);
    }
    if (!flow_before.empty()) {
        trace(flow_before);
    }
    return std::isfinite(change.total_change);
}

/// Of two PRVs that hold one node the higher setting closes the other, and of two PSVs the lower.
void NewtonSystem::close_outranked_valves() {
    for (const auto& [first, second] : rivals_) {
        if (links.holds_pressure(state, first) && links.holds_pressure(state, second)) {
            const bool second_wins = model.network.links[first].is_valve(ValveType::prv)
                                         ? state.setting[second] > state.setting[first]
                                         : state.setting[second] < state.setting[first];
            move(second_wins ? first : second, LinkStatus::closed);
        }
    }
}

bool NewtonSystem::solve_heads() {
    close_outranked_valves();
    outlets.begin_trial(state, dry_);
    tanks.begin_trial();
    while (true) {
        outlets.add_to(state, dry_, linear_system);
        links.hold_pressures(state);
        tanks.add_to_system();
        for (const Index drain : drains_) {
            linear_system.ground(drain, epanet::rigid_conductance, model.elevation[drain]);
        }
        const std::optional<Index> floating =
            linear_system.solve(state.delivered_demand, state.head);
        const bool moves_tanks = tanks.take_solution(!floating);
        if (floating ? !anchor(*floating) : !moves_tanks && !outlets.take_solution(state)) {
            return !floating;
        }
        if (!moves_tanks) {
            tanks.start_over();
        }
    }
}

/// Gives a head to the zone around a junction that has none. An active PRV passes a flow but no
/// head, so the zone above it floats if it has no other source. Failing that, it is an island.
bool NewtonSystem::anchor(Index junction) {
    const Topology& topology = *model.topology;
    const std::vector<Index> zone =
        topology.reach(junction, [&](Index link) { return !links.holds_pressure(state, link); });
    for (const Index node : zone) {
        for (const auto [link, neighbour] : topology.adjacency.at(node)) {
            if (links.holds_pressure(state, link) && move(link, LinkStatus::short_of_pressure)) {
                return true;
            }
        }
    }
    if (is_dry(junction) || std::ranges::max(zone) >= model.junctions) {
        return false;
    }
    drain(zone);
    return true;
}

void NewtonSystem::trace(std::span<const double> flow_before) {
    if (step.convergence.relative_flow_change <= model.network.convergence.accuracy) {
        const std::size_t changed_most = greatest_at(flow_before.size(), [&](std::size_t link) {
            return std::abs(state.flow[link] - flow_before[link]);
        });
        step.convergence.flow_change_at = ElementRef::link(static_cast<Index>(changed_most));
        step.convergence.head_residual_at = links.furthest_from_law(state);
    }
    step.trace.back().convergence = step.convergence;
}

bool NewtonSystem::is_strict() const {
    return state.strict || holds_tanks(model, state);
}

bool NewtonSystem::is_still() const {
    return (is_strict() || !drains_.empty()) &&
           step.convergence.max_flow_change <= epanet::tiny_flow;
}

bool NewtonSystem::is_within_accuracy() const {
    return step.convergence.relative_flow_change <= model.network.convergence.accuracy ||
           is_still();
}

bool NewtonSystem::converged() const {
    const ConvergenceOptions& options = model.network.convergence;
    const auto within = [](double value, double limit) { return limit <= 0.0 || value <= limit; };
    // A quadratic's tangent is not exact where its curve is flat, so small steps prove little.
    // A constant-power pump may be climbing from next to no flow, which it only doubles each time.
    const auto on_curve = [&](const PumpModel& pump) {
        const double residual = links.head_residual(state, pump.link);
        if (std::holds_alternative<ConstantPower>(pump.curve.shape)) {
            return residual <= small_head_residual || links.is_stalling(state, pump.link);
        }
        return !std::holds_alternative<Quadratic>(pump.curve.shape) ||
               residual <= options.head_tolerance;
    };
    return is_within_accuracy() &&
           within(step.convergence.max_head_residual, options.head_error_limit) &&
           within(step.convergence.max_flow_change, options.flow_change_limit) &&
           outlets.settled(state) && tanks.settled() && std::ranges::all_of(model.pumps, on_curve);
}

bool NewtonSystem::satisfied() {
    const double allowance = is_strict() ? 0.0 : model.network.convergence.accuracy * total_flow_;
    if (step.convergence.max_head_residual > small_head_residual && mend_laws() > allowance) {
        return false;
    }
    total_flows();
    const double residual = step.max_flow_residual;
    // A regulating valve's flow lags a trial behind, and a closed link passes a trace. In a small
    // network that is water worth having.
    const bool is_closing = is_strict() &&
                            residual > worthwhile_share * total_flow_ + epanet::tiny_flow &&
                            residual < 0.9 * std::exchange(last_flow_residual_, residual);
    if (is_closing) {
        is_sealed_ = true;
        links.seal_closed_links(state);
    }
    return !is_closing && residual <= std::max(small_flow_residual, allowance / 10.0);
}

/// The model's criterion is a sum of flows, so a link that passes next to nothing can be hundreds
/// of metres off its law unseen. Such links are put right one by one, which moves no other flow.
/// Returns the total error in the flows of those that remain off.
double NewtonSystem::mend_laws() {
    double error = 0.0;
    for (Index link = 0; link < state.flow.size(); ++link) {
        if (!links.is_off_law(state, link, small_head_residual)) {
            continue;
        }
        if (const double off = std::abs(links.flow_error(state, link));
            off < small_flow_residual / 10.0) {
            links.fit_flow_to_heads(state, link);
        } else {
            error += off;
        }
    }
    const Index worst = links.furthest_from_law(state);
    step.convergence.head_residual_at = worst;
    step.convergence.max_head_residual = links.head_residual(state, worst);
    return error;
}

void NewtonSystem::total_flows() {
    const Topology& topology = *model.topology;
    outlets.total(state);
    tanks.trim_flows();
    // Two sums, since the pipes of a street follow each other, and each would wait for the last.
    std::ranges::fill(arriving_, 0.0);
    std::ranges::fill(leaving_, 0.0);
    const double* const flow = state.flow.data();
    const Index* const from = topology.from.data();
    const Index* const to = topology.to.data();
    double* const leaving = leaving_.data();
    double* const arriving = arriving_.data();
    const std::size_t count = state.flow.size();
#pragma GCC unroll 4
    for (std::size_t link = 0; link < count; ++link) {
        if (!is_closed(state.status[link])) {
            const double carried = flow[link];
            leaving[from[link]] += carried;
            arriving[to[link]] += carried;
        }
    }
    step.max_flow_residual = max_over(model.junctions, [&](std::size_t junction) {
        return std::abs(arriving_[junction] - leaving_[junction] - state.outflow[junction]);
    });
    for (Index node = model.junctions; node < topology.nodes; ++node) {
        state.outflow[node] = arriving_[node] - leaving_[node];
    }
}

bool NewtonSystem::move(Index link, const Position& position) {
    // The links around a dry zone were closed under its full demand, and must stay so without it.
    if (position == Position{state.status[link], state.setting[link]} || touches_dry_zone(link)) {
        return false;
    }
    if (is_traced()) {
        step.trace.back().changes.push_back(
            {link, state.status[link], position.status, position.setting});
    }
    // From no flow, the first tangent would drive cubic kilometres through the link. EPANET's
    // trials start so, and are kept while its answers are.
    if (is_closed(state.status[link]) && !is_closed(position.status) && holds_tanks(model, state) &&
        model.network.links[link].pump() == nullptr) {
        const bool is_forward = model.is_one_way(link) || model.head_drop(state, link) >= 0.0;
        state.status[link] = position.status;
        state.flow[link] = (is_forward ? 1.0 : -1.0) * model.first_guess(state, link);
    }
    is_sealed_ = false;
    state.status[link] = position.status;
    state.setting[link] = position.setting;
    links.refresh(state, link);
    return true;
}

void NewtonSystem::drain(std::span<const Index> junctions) {
    for (const Index junction : junctions) {
        for (const auto [link, neighbour] : model.topology->adjacency.at(junction)) {
            // A valve with no water has nothing to regulate. A pump, or a valve that has a loss
            // at no flow, would drive water round the zone's loops.
            const Link& data = model.network.links[link];
            const bool forces_head = data.pump() != nullptr || data.is_valve(ValveType::pbv) ||
                                     data.is_valve(ValveType::gpv);
            if (forces_head && !is_closed(state.status[link])) {
                move(link,
                     data.pump() != nullptr ? LinkStatus::held_closed : LinkStatus::short_of_head);
            } else if (state.status[link] == LinkStatus::active && links.regulates(link)) {
                move(link, LinkStatus::short_of_pressure);
            }
            // Flows left from the demands would die away only by halves.
            state.flow[link] = epanet::tiny_flow;
            links.refresh(state, link);
        }
    }
    dry_.resize(model.junctions);
    for (const Index junction : junctions) {
        dry_[junction] = true;
        state.delivered_demand[junction] = 0.0;
    }
    drains_.push_back(*std::ranges::min_element(
        junctions, {}, [&](Index junction) { return model.elevation[junction]; }));
}

}  // namespace caudal
