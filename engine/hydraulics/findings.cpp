#include "engine/hydraulics/findings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "engine/hydraulics/accounts.hpp"
#include "engine/hydraulics/tanks.hpp"
#include "solvers/reduction.hpp"

namespace caudal {
namespace {

void inspect_pressures(const HydraulicModel& model, const State& state, Step& step) {
    const auto suction = [&](std::size_t at) { return model.elevation[at] - state.head[at]; };
    if (max_over(model.junctions, suction) == 0.0) {
        return;
    }
    const auto served_pressure = [head = state.head.data(), elevation = model.elevation.data(),
                                  outflow = state.outflow.data(),
                                  delivered = state.delivered_demand.data(),
                                  required = state.required_demand.data()](std::size_t at) {
        // A rationed junction that has run dry keeps a trace of outflow.
        const double pressure = head[at] - elevation[at];
        const double drawn = outflow[at];
        const double served = delivered[at] >= required[at] ? drawn : 0.0;
        return served > 0.0 ? pressure : 0.0;
    };
    const double lowest =
        -max_over(model.junctions, [=](std::size_t at) { return -served_pressure(at); });
    for (Index junction = 0; lowest < 0.0 && junction < model.junctions; ++junction) {
        if (served_pressure(junction) == lowest) {
            step.findings.push_back({Code::negative_pressure, ElementRef::node(junction)});
            return;
        }
    }
}

void inspect_deliveries(const HydraulicModel& model, const State& state, Step& step) {
    constexpr double noticeable = 1e-4 * epanet::cfs;
    double required = 0.0;
    double lacking = 0.0;
    for (Index junction = 0; junction < model.junctions; ++junction) {
        const double lack = state.required_demand[junction] - state.delivered_demand[junction];
        if (lack > noticeable) {
            ++step.deficient_junctions;
            required += state.required_demand[junction];
            lacking += lack;
        }
    }
    if (step.deficient_junctions > 0) {
        step.demand_reduction = lacking / required;
    }
}

std::optional<Code> pump_trouble(const State& state, const PumpModel& pump) {
    const LinkStatus status = state.status[pump.link];
    const double flow = state.flow[pump.link];
    const double speed = state.setting[pump.link].value_or(0.0);
    if (is_closed(status) || speed == 0.0) {
        return status == LinkStatus::short_of_head ? std::optional{Code::pump_short_of_head}
                                                   : std::nullopt;
    }
    if (flow < -epanet::tiny_flow) {
        return Code::pump_short_of_head;
    }
    if (flow > speed * pump.curve.max_flow) {
        return Code::pump_beyond_curve;
    }
    const std::optional<Point> hump = pump.curve.hump();
    return hump && flow < speed * hump->x ? std::optional{Code::pump_on_hump} : std::nullopt;
}

void inspect_links(const HydraulicModel& model, const State& state, Step& step) {
    const auto add = [&](Code code, Index link) {
        step.findings.push_back({code, ElementRef::link(link)});
    };
    for (const Index valve : model.flow_valves) {
        const double excess = state.flow[valve] - state.setting[valve].value_or(0.0);
        if (state.status[valve] == LinkStatus::short_of_flow) {
            add(Code::valve_short_of_flow, valve);
        } else if (state.setting[valve] && !is_closed(state.status[valve]) &&
                   excess > model.network.convergence.flow_tolerance) {
            add(Code::valve_over_setting, valve);
        }
    }
    for (const Index valve : model.pressure_valves) {
        if (state.status[valve] == LinkStatus::short_of_pressure) {
            add(Code::valve_short_of_pressure, valve);
        }
    }
    for (const PumpModel& pump : model.pumps) {
        if (const auto code = pump_trouble(state, pump)) {
            add(*code, pump.link);
        }
    }
}

void inspect_emitters(const HydraulicModel& model, const State& state, Step& step) {
    for (const Index junction : model.emitters) {
        if (state.emitter_flow[junction] < -10.0 * epanet::tiny_flow &&
            model.network.hydraulics.emitter_backflow && model.pressure(state, junction) < 0.0) {
            step.findings.push_back({Code::emitter_backflow, ElementRef::node(junction)});
        }
    }
}

/// Names each pump, within a few links of the node, that spends over a fifth of its head on the
/// throttle there. The water of a full tank is followed back, and that of an empty one onward.
void find_throttled_pumps(const HydraulicModel& model, const State& state, Index node,
                          double throttle, int links_left, Step& step) {
    for (const auto [link, neighbour] : model.topology->adjacency.at(node)) {
        const double inflow = (model.topology->to[link] == node ? 1.0 : -1.0) * state.flow[link];
        if (state.status[link] != LinkStatus::open ||
            (throttle > 0.0 ? inflow : -inflow) <= epanet::tiny_flow) {
            continue;
        }
        if (model.network.links[link].pump() != nullptr) {
            const double head =
                model.throttle_loss(state, link, true) - model.head_drop(state, link);
            const auto names_it = [pump = ElementRef::link(link)](const Finding& each) {
                return each.code == Code::approximated && each.element == pump;
            };
            if (std::abs(throttle) > 0.2 * head && std::ranges::none_of(step.findings, names_it)) {
                step.findings.push_back({Code::approximated, ElementRef::link(link)});
            }
        } else if (links_left > 1 && neighbour < model.junctions) {
            find_throttled_pumps(model, state, neighbour, throttle, links_left - 1, step);
        }
    }
}

/// A constant-power pump has no shut-off head, so it can press on a throttle without limit.
void inspect_throttles(const HydraulicModel& model, const State& state, Step& step) {
    constexpr double impossible_throttle = 500.0;  // m
    constexpr int most_links = 6;
    for (const TankModel& tank : model.tanks) {
        const double throttle = model.throttle_at(state, tank.node);
        if (throttle == 0.0 || !(is_full(tank, state) || is_empty(tank, state))) {
            continue;
        }
        if (std::abs(throttle) > impossible_throttle) {
            step.findings.push_back({Code::impossible_result, ElementRef::node(tank.node)});
        } else if (!model.pumps.empty()) {
            find_throttled_pumps(model, state, tank.node, throttle, most_links, step);
        }
    }
}

/// At the end of a run.
void inspect_balance(const HydraulicModel& model, const State& state, Step& step) {
    constexpr double allowed_share = 1e-3;
    const FlowBalance& balance = state.balance;
    const double moved = std::max(balance.inflow, balance.outflow);
    const double round_off = 10.0 * epanet::tiny_flow * balance.span;
    if (std::abs(water_unaccounted(model, state)) > allowed_share * moved + round_off) {
        step.findings.push_back({Code::water_imbalance, {}});
    }
}

std::string amount(const Unit& unit, double value) {
    return fmt::format("{:.4g} {}", unit.from_si(value), unit.symbol);
}

/// Of what becomes of the water, and of the steps. `name` is that of the finding's element.
std::string water_message(const HydraulicModel& model, const State& state, const Finding& finding,
                          const std::string& name) {
    const Units units = model.network.units();
    const Index at = finding.element ? finding.element->index : 0;
    switch (finding.code) {
    case Code::demand_shortfall:
        return fmt::format("{} gets {} of the {} that it needs, since its supply falls short", name,
                           amount(units.flow, std::max(state.delivered_demand[at], 0.0)),
                           amount(units.flow, state.required_demand[at]));
    case Code::tank_empty:
        return fmt::format(
            "{} is empty while demand is not met: it passes on no more than enters it", name);
    case Code::supply_curtailed:
        return fmt::format(
            "{} offers {}, but full tanks or closed links let the network take only {}: the "
            "surplus "
            "is not drawn",
            name, amount(units.flow, -state.required_demand[at]),
            amount(units.flow, std::abs(state.delivered_demand[at])));
    case Code::water_imbalance:
        if (finding.element) {
            return fmt::format(
                "the level of {} does not account for the water that its links carried", name);
        }
        return fmt::format(
            "what entered the network differs by {} from what left it or was stored: lower "
            "ACCURACY, or look to the other warnings",
            amount(units.volume, std::abs(water_unaccounted(model, state))));
    case Code::impossible_result:
        return fmt::format(
            "{} is held at its limit by a head of {}, which cannot be true: give a constant-power "
            "pump beside it a curve or a control, or let demands follow pressure",
            name, amount(units.length, std::abs(model.throttle_at(state, at))));
    case Code::idle_island:
        return fmt::format(
            "{} is one of {} junctions that no link joins to a source: they have no demand, and "
            "their heads mean nothing",
            name, model.topology->reach(at, [](Index) { return true; }).size());
    case Code::emitter_backflow:
        return fmt::format(
            "the emitter of {} draws in {}, since its pressure is {}: set BACKFLOW ALLOWED NO if "
            "it "
            "discharges to the air",
            name, amount(units.flow, -state.emitter_flow[at]),
            amount(units.pressure, model.pressure(state, at)));
    case Code::tank_chatters:
        return fmt::format(
            "{} would return to its limit within moments of leaving it: from here on, a full tank "
            "takes in what leaves it, and an empty one passes on what enters",
            name);
    case Code::tank_oscillates:
        return fmt::format(
            "{} fills and drains in turn at every step, which a step too long for it causes: "
            "shorten the hydraulic step or use adaptive tanks",
            name);
    default: break;
    }
    if (finding.element && finding.element->kind == ElementRef::Kind::node) {
        return fmt::format(
            "{} fills and empties so often that it cuts the steps short: check its size, or use "
            "adaptive tanks",
            name);
    }
    return fmt::format(
        "the controls or rules on {} act so often that they cut the steps short{}", name,
        state.damps_controls ? ": from here on, a control waits for its level to move by 1 cm"
                             : ": set their thresholds further apart");
}

std::string message_of(const HydraulicModel& model, const State& state, const Step& step,
                       const Finding& finding) {
    const Units units = model.network.units();
    const std::string name =
        finding.element ? name_of(model.network, *finding.element) : "the network";
    const Index at = finding.element ? finding.element->index : 0;
    switch (finding.code) {
    case Code::unsolvable: return fmt::format("the equations have no solution at {}", name);
    case Code::unbalanced:
        return fmt::format(
            "flows did not converge in {} trials (relative change {:.2g}): the results are not a "
            "solution",
            step.trials, step.convergence.relative_flow_change);
    case Code::tanks_not_integrated:
        return "tank levels could not be integrated within their tolerance, so flows were held for "
               "up to a minute";
    case Code::unstable:
        return fmt::format(
            "statuses had not settled after {} trials: the results may break a link's conditions",
            step.trials);
    case Code::cut_off:
        if (finding.element->kind == ElementRef::Kind::link) {
            return fmt::format("{} is closed and cuts junctions off from every source", name);
        }
        return fmt::format(
            "{} is cut off from every source: {} of its demand is not met", name,
            amount(units.flow, state.required_demand[at] - state.delivered_demand[at]));
    case Code::negative_pressure:
        return fmt::format("{} has a demand at a pressure of {}", name,
                           amount(units.pressure, model.pressure(state, at)));
    case Code::demand_shortfall:
        if (finding.element) {
            return water_message(model, state, finding, name);
        }
        return fmt::format("low pressure cuts the demand of {} junctions by {:.1f}%",
                           step.deficient_junctions, 100.0 * step.demand_reduction);
    case Code::pump_short_of_head:
        if (model.head_drop(state, at) >= 0.0) {
            return fmt::format("{} has no forward flow", name);
        }
        return fmt::format("{} cannot deliver a head of {}", name,
                           amount(units.length, -model.head_drop(state, at)));
    case Code::pump_beyond_curve:
        return fmt::format("{} runs beyond the end of its curve, at {}", name,
                           amount(units.flow, state.flow[at]));
    case Code::pump_on_hump:
        return fmt::format("{} runs on the rising part of its curve, at {}, where it may surge",
                           name, amount(units.flow, state.flow[at]));
    case Code::valve_short_of_flow:
        return fmt::format("{} is wide open and passes {}, less than its setting", name,
                           amount(units.flow, state.flow[at]));
    case Code::valve_short_of_pressure:
        return fmt::format(
            "{} is wide open and cannot hold its pressure: demands alone fix its flow", name);
    case Code::loosely_converged:
        return fmt::format(
            "{} is {} off its head-loss law, which the model's ACCURACY allows: lower it, or set "
            "HEADERROR",
            name, amount(units.length, step.convergence.max_head_residual));
    case Code::approximated:
        return fmt::format(
            "{} is throttled by a full or empty tank, as by a float valve, and its energy and "
            "pressure assume that: give it a control if it should stop instead",
            name);
    case Code::control_hunts:
        return fmt::format(
            "pressure controls on {} undo each other at once: it is left as the last one set it",
            name);
    case Code::valve_over_setting:
        return fmt::format(
            "{} is wide open because fixed demands force {} through it, more than its setting",
            name, amount(units.flow, state.flow[at]));
    default: return water_message(model, state, finding, name);
    }
}

}  // namespace

void inspect(const HydraulicModel& model, const State& state, Step& step) {
    if (step.balance == Balance::unsolvable) {
        if (std::ranges::find(step.findings, Code::unsolvable, &Finding::code) ==
            step.findings.end()) {
            step.findings.push_back({Code::unsolvable, {}});
        }
        return;
    }
    if (step.balance != Balance::balanced) {
        step.findings.push_back(
            {step.balance == Balance::unstable ? Code::unstable : Code::unbalanced, {}});
    }
    constexpr double large_head_residual = 1.0;  // m
    if (const auto link = step.convergence.head_residual_at;
        link && step.convergence.max_head_residual > large_head_residual) {
        step.findings.push_back({Code::loosely_converged, ElementRef::link(*link)});
    }
    const bool is_pressure_driven = model.network.hydraulics.pressure_driven.enabled;
    if (is_pressure_driven ||
        std::ranges::count(step.findings, Code::demand_shortfall, &Finding::code) > 0) {
        inspect_deliveries(model, state, step);
    }
    if (!is_pressure_driven) {
        inspect_pressures(model, state, step);
    } else if (step.deficient_junctions > 0) {
        step.findings.push_back({Code::demand_shortfall, {}});
    }
    inspect_links(model, state, step);
    inspect_emitters(model, state, step);
    inspect_throttles(model, state, step);
    if (state.time >= model.times.duration) {
        inspect_balance(model, state, step);
    }
}

FindingLog::FindingLog(Diagnostics earlier) : diagnostics{std::move(earlier)} {
    for (std::size_t at = 0; at < diagnostics.size(); ++at) {
        const ElementRef element = diagnostics[at].element.value_or(ElementRef{});
        place_[{diagnostics[at].code, static_cast<int>(element.kind), element.index}] = at;
    }
}

void FindingLog::add(const HydraulicModel& model, const State& state, const Step& step) {
    for (const Finding& finding : step.findings) {
        const ElementRef element = finding.element.value_or(ElementRef{});
        const auto [entry, is_new] = place_.try_emplace(
            {finding.code, static_cast<int>(element.kind), element.index}, diagnostics.size());
        if (is_new) {
            diagnostics.push_back({finding.code,
                                   message_of(model, state, step, finding),
                                   finding.element,
                                   {},
                                   state.time});
        }
        ++diagnostics[entry->second].steps;
    }
}

}  // namespace caudal
