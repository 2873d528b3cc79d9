#include "engine/hydraulics/step_watch.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_set>
#include <utility>

#include "engine/hydraulics/tanks.hpp"

namespace caudal {

namespace {

// Events in one hydraulic step, beyond those that its elements could have in the ordinary way.
constexpr std::size_t chatter_events = 20;
constexpr std::size_t crawl_events = 100;

/// Whether the step has crossed the end of a hydraulic step, or of `least` seconds if that is
/// longer.
bool ends_count(const HydraulicModel& model, const State& state, Seconds span, Seconds least) {
    const Seconds window = std::max(model.times.hydraulic_step, least);
    return state.time / window != (state.time - span) / window;
}

std::size_t count_switched_links(const Network& network) {
    std::unordered_set<Index> links;
    for (const Control& control : network.controls) {
        links.insert(control.action.link);
    }
    for (const Rule& rule : network.rules) {
        for (const auto* actions : {&rule.then_actions, &rule.else_actions}) {
            for (const Action& action : *actions) {
                links.insert(action.link);
            }
        }
    }
    return links.size();
}

void watch_tanks(const HydraulicModel& model, State& state, std::optional<ElementRef> tank,
                 std::vector<Finding>& findings) {
    if (holds_tanks(model, state)) {
        if (tank && std::cmp_greater(state.tank_events, 2 * model.tanks.size() + crawl_events)) {
            findings.push_back({Code::short_steps, tank});
        }
    } else if (std::cmp_greater(state.tank_events, model.tanks.size() + chatter_events)) {
        const auto at_limit = std::ranges::find_if(model.tanks, [&](const TankModel& each) {
            return is_full(each, state) || is_empty(each, state);
        });
        if (at_limit != model.tanks.end()) {
            state.holds_tanks = true;
            findings.push_back(
                {Code::tank_chatters, tank.value_or(ElementRef::node(at_limit->node))});
        }
    }
}

void watch_controls(const HydraulicModel& model, State& state, Seconds span, ElementRef link,
                    std::vector<Finding>& findings) {
    constexpr Seconds moment = 10;
    ++state.control_events;
    if (std::cmp_greater(state.control_events, crawl_events) &&
        std::cmp_greater(state.control_events,
                         crawl_events + 2 * count_switched_links(model.network))) {
        findings.push_back({Code::short_steps, link});
        if (span <= moment) {
            state.damps_controls = true;
            state.holds_tanks = true;
        }
    }
}

}  // namespace

void watch_for_chatter(const HydraulicModel& model, State& state, Seconds span,
                       std::optional<ElementRef> cause, std::vector<Finding>& findings) {
    const bool is_link = cause && cause->kind == ElementRef::Kind::link;
    watch_tanks(model, state, is_link ? std::nullopt : cause, findings);
    if (is_link) {
        watch_controls(model, state, span, *cause, findings);
    }
    state.tank_events = ends_count(model, state, span, minute) ? 0 : state.tank_events;
    state.control_events = ends_count(model, state, span, 10 * minute) ? 0 : state.control_events;
}

void watch_for_oscillation(const HydraulicModel& model, State& state,
                           std::span<const double> inflow_before, bool links_changed,
                           std::vector<Finding>& findings) {
    // A reversal scores two and any other step takes one off, as a swing may span two steps.
    constexpr int telling_score = 7;
    constexpr double noticeable_swing = 0.01;  // m
    for (const TankModel& tank : model.tanks) {
        const Index at = tank.node - model.junctions;
        const double inflow = state.outflow[tank.node];
        const double swing =
            std::abs(inflow) * static_cast<double>(model.times.hydraulic_step) / tank.shape.area;
        const bool reversed = inflow * inflow_before[at] < 0.0 && swing > noticeable_swing;
        int& score = state.reversals[at];
        if (reversed && links_changed) {
            continue;  // A switch may be the cause, so this tells nothing either way.
        }
        score = std::clamp(score + (reversed ? 2 : -1), 0, telling_score);
        if (score == telling_score) {
            findings.push_back({Code::tank_oscillates, ElementRef::node(tank.node)});
        }
    }
}

}  // namespace caudal
