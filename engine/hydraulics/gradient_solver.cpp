#include "engine/hydraulics/gradient_solver.hpp"

#include "engine/hydraulics/recovery.hpp"
#include "engine/hydraulics/status_rules.hpp"
#include "engine/hydraulics/supply.hpp"
#include "engine/hydraulics/tank_limits.hpp"

namespace caudal {
namespace {

/// The share of Newton's step that is taken once damping has begun.
constexpr double damped_relaxation = 0.6;

}  // namespace

GradientSolver::GradientSolver(const HydraulicModel& model, State& state, Step& step)
    : system_{model, state, step}, self_acting_links_{self_acting_links(model)} {
    for (Index index = 0; index < model.network.controls.size(); ++index) {
        const Control& control = model.network.controls[index];
        if (control.enabled && control.watches_node() && control.node < model.junctions) {
            pressure_switches_.push_back(index);
        }
    }
}

void GradientSolver::solve(const ImplicitStage& stage) {
    const bool is_instant = stage.base.empty();
    const auto switches =
        std::span{pressure_switches_}.first(is_instant ? pressure_switches_.size() : 0);
    system_.begin(stage);
    ration_beyond_empty_tanks(system_);
    Balance balance = iterate(switches);
    system_.links.complete(system_.state);
    if (balance != Balance::balanced && system_.model.network.convergence.recovers) {
        balance = recover(system_, self_acting_links_, switches);
    }
    if (balance == Balance::unbalanced) {
        balance = iterate_with_frozen_statuses();
    }
    if (balance != Balance::balanced) {
        system_.links.complete(system_.state);
        system_.total_flows();
    }
    system_.step.balance = balance;
    if (is_instant) {
        report_shortages(system_);
    }
}

Balance GradientSolver::iterate(std::span<const Index> switches) {
    const ConvergenceOptions& options = system_.model.network.convergence;
    const bool damps = options.damping_limit > 0.0;
    int next_check = options.check_frequency;
    bool damped = false;
    for (int trial = 1; trial <= options.max_trials; ++trial) {
        if (!system_.trial(damped ? damped_relaxation : 1.0)) {
            return Balance::unsolvable;
        }
        damped = damps && system_.step.convergence.relative_flow_change <= options.damping_limit;
        bool moved = (damped || !damps) && check_pressure_valves();
        if (system_.converged()) {
            moved = check_links() || moved;
            moved = check_pressure_switches(switches) || moved;
            if (!moved && !resolve_shortages(system_) && system_.satisfied()) {
                return Balance::balanced;
            }
            next_check = trial + options.check_frequency;
        } else if (trial == next_check && trial <= options.max_check) {
            check_links();
            next_check += options.check_frequency;
        }
    }
    return Balance::unbalanced;
}

/// The trials that UNBALANCED CONTINUE allows.
Balance GradientSolver::iterate_with_frozen_statuses() {
    for (int left = system_.model.network.convergence.extra_trials.value_or(0); left > 0; --left) {
        if (!system_.trial(1.0)) {
            return Balance::unsolvable;
        }
        if (system_.converged() && system_.satisfied()) {
            return Balance::unstable;
        }
    }
    return Balance::unbalanced;
}

bool GradientSolver::check_pressure_valves() {
    bool moved = false;
    for (const Index valve : system_.model.pressure_valves) {
        if (system_.state.setting[valve]) {
            moved =
                system_.move(valve, pressure_valve_status(system_.model, system_.state, valve)) ||
                moved;
        }
    }
    return moved;
}

bool GradientSolver::check_links() {
    bool moved = false;
    for (const Index link : self_acting_links_) {
        moved =
            system_.move(link, link_status(system_.model, system_.state, system_.tanks, link)) ||
            moved;
    }
    return moved;
}

bool GradientSolver::check_pressure_switches(std::span<const Index> switches) {
    bool moved = false;
    for (const Index index : switches) {
        const Control& control = system_.model.network.controls[index];
        if (const auto position = pressure_switch(system_.model, system_.state, control)) {
            moved = system_.move(control.action.link, *position) || moved;
        }
    }
    return moved;
}

}  // namespace caudal
