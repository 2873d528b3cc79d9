#include "engine/hydraulics/simulation.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <utility>

#include "engine/hydraulics/accounts.hpp"
#include "engine/hydraulics/adaptive_tanks.hpp"
#include "engine/hydraulics/findings.hpp"
#include "engine/hydraulics/step_watch.hpp"

namespace caudal {

Simulation::Simulation(const Network& network, std::shared_ptr<const Topology> topology)
    : model_{network, std::move(topology)},
      state_{model_.initial_state()},
      schedule_{model_},
      rules_{model_},
      solver_{model_, state_, step_} {
    if (model_.adapts_tanks()) {
        adaptive_ = std::make_unique<AdaptiveTanks>(model_, state_, solver_, step_);
    }
}

const Step& Simulation::solve() {
    step_ = std::exchange(next_step_, {});
    status_before_ = state_.status;
    inflow_before_.assign(state_.outflow.begin() + model_.junctions, state_.outflow.end());
    schedule_.apply(state_);
    apply_controls(model_, state_, step_.controls);
    solver_.solve();
    const bool links_changed =
        !step_.rule_actions.empty() ||
        (!status_before_.empty() &&
         std::memcmp(status_before_.data(), state_.status.data(), status_before_.size()) != 0);
    watch_for_oscillation(model_, state_, inflow_before_, links_changed, step_.findings);
    inspect(model_, state_, step_);
    return step_;
}

const Step& Simulation::solve_again() {
    next_step_.rule_actions = std::move(step_.rule_actions);
    next_step_.controls = std::move(step_.controls);
    for (const Finding& finding : step_.findings) {
        const std::optional<ElementRef>& at = finding.element;
        if (at && at->kind == ElementRef::Kind::node && at->index >= model_.junctions) {
            next_step_.findings.push_back(finding);
        }
    }
    return solve();
}

const Step& Simulation::solve_for_demands() {
    step_ = {};
    state_.delivered_demand = state_.required_demand;
    solver_.solve();
    return step_;
}

Simulation::~Simulation() = default;

Seconds Simulation::time_to_next_event() const {
    return next_event(!adaptive_).wait;
}

Simulation::Event Simulation::next_event(bool foresees_levels) const {
    const Times& times = model_.times;
    // As in EPANET, boundaries are counted from time zero, whatever the patterns' and report's
    // start.
    const Seconds next_pattern = (times.pattern_period(state_.time) + 1) * times.pattern_step;
    Event next{std::min({times.hydraulic_step, next_pattern - state_.time,
                         times.report_step - state_.time % times.report_step}),
               {}};
    if (const auto tank =
            foresees_levels ? next_tank_limit(model_, state_, next.wait) : std::nullopt) {
        next = {tank->wait, ElementRef::node(tank->node)};
    }
    if (const auto control = next_control(model_, state_, next.wait, foresees_levels)) {
        const Control& due = model_.network.controls[control->control];
        next = {control->wait, due.watches_node() ? std::optional{ElementRef::link(due.action.link)}
                                                  : std::nullopt};
    }
    return next;
}

Seconds Simulation::advance(bool cuts_last_step) {
    if (model_.times.duration == 0) {
        count_instant();
    }
    if (state_.time >= model_.times.duration) {
        return 0;
    }
    Event next = next_event(!adaptive_);
    if (const Seconds left = model_.times.duration - state_.time;
        cuts_last_step && left < next.wait) {
        next = {left, {}};
    }
    Seconds span = 0;
    if (adaptive_) {
        adaptive_->start(next.wait);
        span = pass_time(next.wait, adaptive_.get());
        next.cause = adaptive_->finish(next_step_);
    } else {
        span = hold_flows(next.wait);
    }
    if (!next_step_.rule_actions.empty()) {
        next.cause = ElementRef::link(next_step_.rule_actions.back().link);
    }
    watch_for_chatter(model_, state_, span, next.cause, next_step_.findings);
    return span;
}

/// The totals of a run of no duration.
void Simulation::count_instant() {
    add_energy(state_.energy, rates_at(model_, state_), hour);
    add_flows(state_.balance, flows_at(model_, state_), 1.0);
    for (const TankModel& tank : model_.tanks) {
        state_.balance.storage += state_.outflow[tank.node];
    }
}

/// Euler's method.
Seconds Simulation::hold_flows(Seconds span) {
    // Power is that of the solution, before tanks and rules move on from it.
    const std::vector<PumpRate> rates = rates_at(model_, state_);
    const Seconds passed = pass_time(span, nullptr);
    add_energy(state_.energy, rates, static_cast<double>(passed));
    add_flows(state_.balance, flows_at(model_, state_), static_cast<double>(passed));
    return passed;
}

/// Fills the tanks for `span` seconds, or until a rule acts or the adaptive scheme meets an event.
/// Returns the seconds passed.
Seconds Simulation::pass_time(Seconds span, AdaptiveTanks* adaptive) {
    const Seconds start = state_.time;
    const bool has_rules = !model_.network.rules.empty();
    const Seconds rule_step = model_.times.rule_step;
    const double system_demand =
        has_rules ? schedule_.system_demand(model_.times.pattern_period(start)) : 0.0;
    bool goes_on = true;
    while (goes_on && state_.time < start + span) {
        const Seconds before = state_.time;
        const Seconds left = start + span - before;
        const Seconds part = has_rules ? std::min(rule_step - before % rule_step, left) : left;
        if (adaptive != nullptr) {
            goes_on = adaptive->fill(part, next_step_.findings);
        } else {
            state_.time += part;
            for (const TankModel& tank : model_.tanks) {
                fill_tank(model_, state_, tank, state_.outflow[tank.node], part,
                          next_step_.findings);
            }
        }
        if (has_rules) {
            const State& seen = adaptive != nullptr ? adaptive->seen_by_rules() : state_;
            const bool tanks_alone = adaptive == nullptr && before > start;
            goes_on = !rules_.apply(seen, state_, state_.time - before, system_demand,
                                    next_step_.rule_actions, tanks_alone) &&
                      goes_on;
        }
    }
    return state_.time - start;
}

void Simulation::restart(std::span<const Index> resized) {
    state_ = model_.initial_state();
    next_step_ = {};
    solver_.reload(resized);
}

void Simulation::resume(State state) {
    const State fresh = model_.initial_state();
    // An opening that is gone passes nothing, and a new one needs a first guess.
    for (const auto flows :
         {&State::emitter_flow, &State::fixed_area_leakage, &State::variable_area_leakage}) {
        for (Index junction = 0; junction < model_.junctions; ++junction) {
            double& flow = (state.*flows)[junction];
            const double guess = (fresh.*flows)[junction];
            flow = flow == 0.0 || guess == 0.0 ? guess : flow;
        }
    }
    for (Index node = model_.junctions; node < state.head.size(); ++node) {
        double& volume = state.volume[node - model_.junctions];
        if (const TankModel* tank = model_.tank_at(node)) {
            if (!level_shows_volume(model_, state, *tank)) {
                volume = tank->shape.volume_at(state.head[node]);
            }
        } else {
            state.head[node] = fresh.head[node];
        }
    }
    restore(std::move(state));
}

void Simulation::restore(State state) {
    state_ = std::move(state);
    next_step_ = {};
    solver_.reset();
}

}  // namespace caudal
