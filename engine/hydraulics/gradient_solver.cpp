#include "engine/hydraulics/gradient_solver.hpp"

#include <algorithm>
#include <cmath>

#include "engine/hydraulics/status_rules.hpp"

namespace caudal {
namespace {

/// The share of Newton's step that is taken once damping has begun.
constexpr double damped_relaxation = 0.6;

/// The first index below `count` at which `size` is greatest.
template <class Size>
Index largest(Index count, Size size) {
    Index best = 0;
    for (Index index = 1; index < count; ++index) {
        best = size(index) > size(best) ? index : best;
    }
    return best;
}

}  // namespace

GradientSolver::GradientSolver(const HydraulicModel& model, const State& state)
    : model_{model},
      options_{model.network.convergence},
      system_{model.topology->plan},
      links_{model, system_, state},
      outlets_{model},
      zones_{*model.topology},
      self_acting_links_{self_acting_links(model)},
      imbalance_(state.head.size()) {
    for (Index index = 0; index < model.network.controls.size(); ++index) {
        const Control& control = model.network.controls[index];
        if (control.enabled && control.watches_node() && control.node < model.junctions) {
            pressure_switches_.push_back(index);
        }
    }
}

void GradientSolver::solve(State& state, Step& step) {
    traced_ = model_.network.report.status_log == StatusLog::trials;
    dry_.clear();
    drains_.clear();
    for (const Index valve : model_.pressure_valves) {
        if (state.status[valve] == LinkStatus::short_of_pressure) {
            state.status[valve] = LinkStatus::active;
        }
    }
    links_.synchronise(state);
    step.balance = iterate(state, step);
    total_flows(state, step);
    report_cut_off_zones(state, step);
}

Balance GradientSolver::iterate(State& state, Step& step) {
    const int last_trial = options_.max_trials + options_.extra_trials.value_or(0);
    int next_check = options_.check_frequency;
    double relaxation = 1.0;
    for (int trial = 1; trial <= last_trial; ++trial) {
        step.trials = trial;
        if (traced_) {
            step.trace.emplace_back();
        }
        if (!solve_heads(state, step)) {
            return Balance::unsolvable;
        }
        step.convergence = update_flows(state, relaxation, step);
        const double change = step.convergence.relative_flow_change;
        if (!std::isfinite(change)) {
            return Balance::unsolvable;
        }

        const bool damped = change <= options_.damping_limit && options_.damping_limit > 0.0;
        relaxation = damped ? damped_relaxation : 1.0;
        bool moved =
            (damped || options_.damping_limit <= 0.0) && check_pressure_valves(state, step);
        if (converged(state, step.convergence)) {
            if (trial > options_.max_trials) {
                return Balance::unstable;
            }
            moved = check_links(state, step) || moved;
            moved = check_pressure_switches(state, step) || moved;
            if (!moved && !release_starving_valves(state, step) && !drain_cut_off_zones(state)) {
                return Balance::balanced;
            }
            next_check = trial + options_.check_frequency;
        } else if (trial == next_check && trial <= options_.max_check) {
            check_links(state, step);
            next_check += options_.check_frequency;
        }
    }
    return step.convergence.relative_flow_change <= options_.accuracy ? Balance::unstable
                                                                      : Balance::unbalanced;
}

bool GradientSolver::solve_heads(State& state, Step& step) {
    while (true) {
        outlets_.begin(state, dry_, system_);
        links_.hold_pressures(state);
        for (const Index drain : drains_) {
            system_.ground(drain, epanet::rigid_conductance, model_.elevation[drain]);
        }
        const std::optional<Index> floating = system_.solve(state.head);
        if (!floating) {
            return true;
        }
        if (!release_valve_around(state, *floating, step) && !drain_island(state, *floating)) {
            step.findings.push_back({Code::unsolvable, ElementRef::node(*floating)});
            return false;
        }
    }
}

Convergence GradientSolver::update_flows(State& state, double relaxation, Step& step) {
    const std::vector<double> before = traced_ ? state.flow : std::vector<double>{};
    FlowChange change = links_.update(state, relaxation);
    outlets_.update(state, relaxation, change);

    // With next to no flow anywhere, the change is taken as it is, in cfs.
    const double scale =
        change.total_flow > options_.accuracy * epanet::cfs ? change.total_flow : epanet::cfs;
    Convergence convergence{
        change.total_change / scale, change.max_change, change.max_head_residual, {}, {}};
    if (traced_ && !before.empty()) {
        convergence.flow_change_at = ElementRef::link(largest(count_of(before), [&](Index link) {
            return std::abs(state.flow[link] - before[link]);
        }));
        convergence.head_residual_at = largest(
            count_of(before), [&](Index link) { return links_.head_residual(state, link); });
        step.trace.back().convergence = convergence;
    }
    return convergence;
}

bool GradientSolver::converged(const State& state, const Convergence& convergence) const {
    const auto within = [](double value, double limit) { return limit <= 0.0 || value <= limit; };
    // A quadratic's tangent is not exact where its curve is flat, so small steps prove little
    // there.
    const auto on_curve = [&](const PumpModel& pump) {
        return !std::holds_alternative<Quadratic>(pump.curve.shape) ||
               links_.head_residual(state, pump.link) <= options_.head_tolerance;
    };
    return convergence.relative_flow_change <= options_.accuracy &&
           within(convergence.max_head_residual, options_.head_error_limit) &&
           within(convergence.max_flow_change, options_.flow_change_limit) &&
           outlets_.settled(state) && std::ranges::all_of(model_.pumps, on_curve);
}

bool GradientSolver::move(State& state, Index link, const Position& position, Step& step) {
    if (position == Position{state.status[link], state.setting[link]}) {
        return false;
    }
    // The links around a dry zone were closed under its full demand, and must stay so without it.
    if (is_dry(model_.topology->from[link]) || is_dry(model_.topology->to[link])) {
        return false;
    }
    if (traced_) {
        step.trace.back().changes.push_back(
            {link, state.status[link], position.status, position.setting});
    }
    state.status[link] = position.status;
    state.setting[link] = position.setting;
    links_.refresh(state, link);
    return true;
}

bool GradientSolver::check_pressure_valves(State& state, Step& step) {
    bool moved = false;
    for (const Index valve : model_.pressure_valves) {
        if (const auto setting = state.setting[valve]) {
            moved =
                move(state, valve, {pressure_valve_status(model_, state, valve), setting}, step) ||
                moved;
        }
    }
    return moved;
}

bool GradientSolver::check_links(State& state, Step& step) {
    bool moved = false;
    for (const Index link : self_acting_links_) {
        moved = move(state, link, {link_status(model_, state, link), state.setting[link]}, step) ||
                moved;
    }
    return moved;
}

bool GradientSolver::check_pressure_switches(State& state, Step& step) {
    bool moved = false;
    for (const Index index : pressure_switches_) {
        const Control& control = model_.network.controls[index];
        if (const auto position = pressure_switch(model_, state, control)) {
            moved = move(state, control.action.link, *position, step) || moved;
        }
    }
    return moved;
}

/// Sets each node's outflow, and measures how well the junctions balance.
void GradientSolver::total_flows(State& state, Step& step) {
    const Topology& topology = *model_.topology;
    outlets_.total(state);
    std::ranges::fill(imbalance_, 0.0);
    for (Index link = 0; link < state.flow.size(); ++link) {
        const double flow = state.flow_through(link);
        imbalance_[topology.from[link]] -= flow;
        imbalance_[topology.to[link]] += flow;
    }
    double residual = 0.0;
#pragma omp simd reduction(max : residual)
    for (std::size_t junction = 0; junction < model_.junctions; ++junction) {
        const double error = std::abs(imbalance_[junction] - state.outflow[junction]);
        residual = error > residual ? error : residual;
    }
    step.max_flow_residual = residual;
    std::copy(imbalance_.begin() + model_.junctions, imbalance_.end(),
              state.outflow.begin() + model_.junctions);
}

}  // namespace caudal
