#include "engine/run/stored_state.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

// Every function here names each field of its type in a structured binding, so that a new field
// does not compile until it is stored.

namespace caudal {

// These are found by argument-dependent lookup, which does not see into an unnamed namespace.

static void transfer(Archive& archive, PumpUsage& usage) {
    auto& [link, time_on, efficiency_time, intensity_time, energy, volume, peak_power, cost] =
        usage;
    archive.within(link, link, link);
    archive(time_on, efficiency_time, intensity_time, energy, peak_power, cost);
    if (archive.version() >= 2) {
        archive(volume);
    } else if (intensity_time > 0.0) {
        volume = energy * time_on / intensity_time;  // Exact if the pump's duty was steady.
    }
}

static void transfer(Archive& archive, EnergyUse& use) {
    auto& [pumps, peak_power, span] = use;
    archive.fixed(pumps);
    archive(peak_power, span);
}

static void transfer(Archive& archive, FlowBalance& balance) {
    auto& [inflow, outflow, demand, emitters, leakage, overflow, deficit, curtailed, storage, span,
           deficit_at] = balance;
    archive(inflow, outflow, demand, emitters, leakage, deficit, storage, span);
    if (archive.version() >= 2) {
        archive(overflow, curtailed, deficit_at);
    }
}

void transfer(Archive& archive, State& state) {
    auto& [time, head, outflow, required_demand, delivered_demand, emitter_flow, fixed_area_leakage,
           variable_area_leakage, volume, throttle, reversals, tank_events, control_events,
           holds_tanks, damps_controls, tank_step, flow, status, setting, strict, energy, balance] =
        state;
    archive.count(time);
    archive.fixed(head, outflow, required_demand, delivered_demand, emitter_flow,
                  fixed_area_leakage, variable_area_leakage, volume, reversals, flow, status,
                  setting);
    archive(tank_events);
    if (archive.version() >= 2) {
        archive.fixed(throttle);
        archive(control_events, holds_tanks, damps_controls, tank_step);
    } else {
        double dead_band = 0.0;  // Set once a tank had chattered.
        archive(dead_band);
        holds_tanks = dead_band > 0.0;
    }
    archive(strict, energy, balance);
    archive.require(balance.deficit_at.empty() ||
                    balance.deficit_at.size() == required_demand.size());
}

static void transfer(Archive& archive, Segment& segment) {
    auto& [volume, quality] = segment;
    archive(volume, quality);
}

static void transfer(Archive& archive, SegmentQueue& queue) {
    std::vector<Segment> segments;
    queue.for_each([&segments](const Segment& segment) { segments.push_back(segment); });
    archive(segments);
    if (archive.is_reading()) {
        queue = SegmentQueue{segments};
    }
}

static void transfer(Archive& archive, TankWater& water) {
    auto& [layers, mixed, stagnant, volume] = water;
    archive(layers, mixed, stagnant, volume);
    archive.require(mixed.volume >= 0.0 && stagnant.volume >= 0.0);
}

static void transfer(Archive& archive, MassBalance& balance) {
    auto& [initial, inflow, outflow, reacted, stored] = balance;
    archive(initial, inflow, outflow, reacted, stored);
}

static void transfer(Archive& archive, ReactionTotals& totals) {
    auto& [bulk, wall, tank, source] = totals;
    archive(bulk, wall, tank, source);
}

void transfer(Archive& archive, QualityState& state) {
    auto& [time, quality, source_mass, tanks, water, direction, reaction_rate, ageing, link_volume,
           balance, totals] = state;
    archive.count(time);
    archive.fixed(quality, source_mass, tanks, water, direction, reaction_rate);
    // Pipes alone: a tank's first layer is negative if its volume curve is.
    for (const SegmentQueue& pipe : water) {
        pipe.for_each([&](const Segment& segment) { archive.require(segment.volume >= 0.0); });
    }
    archive(balance, totals);
    if (archive.version() >= 2) {
        archive(ageing, link_volume);
    } else {
        link_volume = 0.0;
        for (const SegmentQueue& pipe : water) {
            link_volume += pipe.total().volume;
        }
    }
}

void transfer(Archive& archive, RunSummary& summary) {
    // The first and the last four are filled in when the run ends.
    auto& [completed, end_time, periods, steps, trials, unbalanced_steps, max_head_residual,
           max_flow_residual, energy, flow_balance, quality, diagnostics] = summary;
    for (std::int64_t* count : {&end_time, &periods, &steps, &trials, &unbalanced_steps}) {
        archive.count(*count);
    }
    archive(max_head_residual, max_flow_residual);
}

static void transfer(Archive& archive, ElementRef& element) {
    auto& [kind, index] = element;
    archive(kind, index);
}

/// By name, since the numbers change when a code is added.
static void transfer_code(Archive& archive, Code& code) {
    std::string name{name_of(code)};
    archive(name);
    for (int number = 0; name_of(code) != name; ++number) {
        archive.require(!name.empty() && number <= std::numeric_limits<std::uint8_t>::max());
        code = static_cast<Code>(number);
    }
}

void transfer(Archive& archive, Diagnostic& diagnostic) {
    auto& [code, message, element, source, time, steps] = diagnostic;  // A run's has no source.
    transfer_code(archive, code);
    archive(message, element, time);
    archive.count(steps);
}

bool is_known(LinkStatus status) {
    return status <= LinkStatus::active || status == LinkStatus::short_of_flow ||
           status == LinkStatus::short_of_pressure;
}

void check_fit(const Archive& archive, const Network& network, const State& state) {
    archive.require(state.time < network.times.duration && state.tank_step >= 0.0);
    for (const auto* values :
         {&state.head, &state.outflow, &state.volume, &state.throttle, &state.flow}) {
        archive.require(
            std::all_of(values->begin(), values->end(), [](double x) { return std::isfinite(x); }));
    }
    for (Index at = 0; at < network.links.size(); ++at) {
        const Link& link = network.links[at];
        const bool is_set = state.setting[at].has_value();
        const bool can_be_set = link.pipe() == nullptr && !link.is_valve(ValveType::gpv);
        archive.require(is_known(state.status[at]) && (can_be_set || !is_set) &&
                        (link.pump() == nullptr || is_set));
    }
}

void check_fit(const Archive& archive, const Network& network, const Diagnostics& diagnostics) {
    for (const Diagnostic& diagnostic : diagnostics) {
        if (const std::optional<ElementRef> element = diagnostic.element) {
            const bool is_node = element->kind == ElementRef::Kind::node;
            archive.require((is_node || element->kind == ElementRef::Kind::link) &&
                            element->index <
                                (is_node ? network.nodes.size() : network.links.size()));
        }
    }
}

}  // namespace caudal
