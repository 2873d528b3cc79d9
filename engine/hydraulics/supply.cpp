#include "engine/hydraulics/supply.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>

#include "engine/hydraulics/accounts.hpp"
#include "engine/hydraulics/stalled_pumps.hpp"
#include "engine/hydraulics/tank_limits.hpp"
#include "engine/hydraulics/tanks.hpp"

namespace caudal {
namespace {

/// A head drop across a valve, in m, above which the flow through its trace of conductance may be
/// what holds up the zone beyond.
constexpr double suspect_head_drop = 100.0;

/// The junctions around one that nothing but traces of conductance ties to a given head. None if
/// anything else does. It has water to spare, or else is short of it.
std::vector<Index> floating_zone(const NewtonSystem& system, Index junction, bool has_surplus) {
    const HydraulicModel& model = system.model;
    const State& state = system.state;
    const auto passes_head = [&](Index link) {
        return !is_closed(state.status[link]) &&
               !(state.status[link] == LinkStatus::active && system.links.regulates(link));
    };
    const auto has_given_head = [&](Index node) {
        return node >= model.junctions ||
               (system.outlets.follows_pressure(state, node) &&
                (!has_surplus || system.outlets.takes_surplus(state, node))) ||
               std::ranges::any_of(model.topology->adjacency.at(node), [&](const auto& at) {
                   return system.links.holds_pressure(state, at.edge) &&
                          system.links.held_node(at.edge) == node;
               });
    };
    std::vector<Index> zone = model.topology->reach(junction, passes_head);
    return std::ranges::any_of(zone, has_given_head) ? std::vector<Index>{} : zone;
}

bool release_overruled_valve(NewtonSystem& system) {
    const HydraulicModel& model = system.model;
    const State& state = system.state;
    const auto release = [&](Index valve) {
        const Link& link = model.network.links[valve];
        if (state.status[valve] != LinkStatus::active || link.is_valve(ValveType::prv)) {
            return false;
        }
        const bool suspect = model.head_drop(state, valve) > suspect_head_drop;
        const std::vector<Index> starved = suspect || model.pressure(state, link.to) < 0.0
                                               ? floating_zone(system, link.to, false)
                                               : std::vector<Index>{};
        // The valve is meant to fall short here, and a tank to make up the rest while it can.
        if (borders_empty_tank(system, starved) && system.outlets.ration(system.state, starved)) {
            return true;
        }
        const bool overruled =
            !starved.empty() || (suspect && !floating_zone(system, link.from, true).empty());
        return overruled && system.move(valve, LinkStatus::short_of_pressure);
    };
    return std::ranges::any_of(model.pressure_valves, release) ||
           std::ranges::any_of(model.flow_valves, release);
}

/// What passes the edge of a cut-off zone, in m3/s.
struct ZoneFlows {
    ZoneFlows(const State& state, const CutOffZone& zone) {
        for (const Index junction : zone.junctions) {
            const double delivered = state.delivered_demand[junction];
            (delivered > 0.0 ? demand : supply) += std::abs(delivered);
            net_outflow += state.drawn_at(junction);
            backflow -= std::min(state.emitter_flow[junction], 0.0);
        }
    }

    double demand = 0.0;
    double supply = 0.0;  ///< From wells.
    double net_outflow = 0.0;
    double backflow = 0.0;  ///< What emitters would draw in, as if from water outside.
};

/// A zone with wells lives on them: they are cut back, or else its demands are. One without is
/// drained, unless it draws nothing anyway.
bool settle_zone(NewtonSystem& system, const CutOffZone& zone) {
    const Network& network = system.model.network;
    State& state = system.state;
    const ZoneFlows flows{state, zone};
    const double slight = network.convergence.flow_tolerance;
    if (flows.supply > epanet::tiny_flow && flows.demand > epanet::tiny_flow) {
        if (flows.net_outflow < -10.0 * epanet::tiny_flow) {
            for (const Index junction : zone.junctions) {
                double& delivered = state.delivered_demand[junction];
                delivered *= delivered < 0.0 ? 1.0 + flows.net_outflow / flows.supply : 1.0;
            }
            return true;
        }
        const bool is_short =
            flows.net_outflow > 10.0 * epanet::tiny_flow || flows.backflow > slight;
        return is_short && system.outlets.ration(state, zone.junctions);
    }
    const bool is_fixed = !network.hydraulics.pressure_driven.enabled;
    const bool drains =
        (is_fixed && (flows.demand > epanet::tiny_flow ||
                      std::ranges::any_of(
                          zone.junctions,
                          [&](Index junction) { return system.outlets.is_rationed(junction); }))) ||
        std::max(std::abs(flows.net_outflow), flows.backflow) > slight;
    if (drains) {
        system.drain(zone.junctions);
    }
    return drains;
}

bool settle_cut_off_zones(NewtonSystem& system) {
    const auto is_wet = [&](const CutOffZone& zone) {
        return std::ranges::none_of(zone.junctions, [&](Index at) { return system.is_dry(at); });
    };
    const std::span<const CutOffZone> zones = system.zones.find(system.state.status);
    bool has_changed = std::ranges::any_of(
        zones, [&](const CutOffZone& zone) { return is_wet(zone) && rejoin_tank(system, zone); });
    if (!has_changed) {
        for (const CutOffZone& zone : zones) {
            has_changed = (is_wet(zone) && settle_zone(system, zone)) || has_changed;
        }
    }
    return has_changed;
}

bool has_demand(const Network& network, Index junction) {
    return std::ranges::any_of(std::get<Junction>(network.nodes[junction].kind).demands,
                               [](const Demand& demand) { return demand.base != 0.0; });
}

void report_island(NewtonSystem& system, const CutOffZone& zone) {
    const Network& network = system.model.network;
    if (std::ranges::none_of(zone.junctions, [&](Index at) { return has_demand(network, at); })) {
        system.step.findings.push_back({Code::idle_island, ElementRef::node(zone.junctions[0])});
    }
}

void report_cut_off_zones(NewtonSystem& system) {
    const State& state = system.state;
    const Topology& topology = *system.model.topology;
    std::vector<Finding>& findings = system.step.findings;
    const auto goes_without = [&](Index junction) {
        const double unmet = state.required_demand[junction] - state.delivered_demand[junction];
        return unmet > (system.is_dry(junction) ? 0.0 : epanet::tiny_flow);
    };
    std::vector<Index> closed_links;
    for (const CutOffZone& zone : system.zones.find(state.status)) {
        if (ZoneFlows{state, zone}.supply > epanet::tiny_flow) {
            continue;
        }
        const std::size_t before = findings.size();
        // A junction with no link at all has been reported with the model.
        if (!topology.adjacency.at(zone.junctions.front()).empty()) {
            for (const Index junction : zone.junctions) {
                if (goes_without(junction)) {
                    findings.push_back({Code::cut_off, ElementRef::node(junction)});
                }
            }
            if (zone.closed_links.empty()) {
                report_island(system, zone);
            }
        }
        if (findings.size() > before || system.is_dry(zone.junctions.front())) {
            std::ranges::copy(zone.junctions, std::back_inserter(system.step.cut_off_junctions));
            // A link within a dry zone is closed because the zone is dry.
            std::ranges::copy_if(
                zone.closed_links, std::back_inserter(closed_links), [&](Index link) {
                    return !system.is_dry(topology.from[link]) || !system.is_dry(topology.to[link]);
                });
        }
    }
    std::ranges::sort(system.step.cut_off_junctions);
    std::ranges::sort(closed_links);
    closed_links.erase(std::unique(closed_links.begin(), closed_links.end()), closed_links.end());
    for (const Index link : closed_links) {
        findings.push_back({Code::cut_off, ElementRef::link(link)});
    }
}

}  // namespace

bool resolve_shortages(NewtonSystem& system) {
    return review_tanks(system) || restart_stalled_pumps(system) || settle_cut_off_zones(system) ||
           release_overruled_valve(system);
}

void report_shortages(NewtonSystem& system) {
    report_cut_off_zones(system);
    const HydraulicModel& model = system.model;
    const State& state = system.state;
    if (meets_all_demands(state)) {
        return;
    }
    std::vector<Finding>& findings = system.step.findings;
    constexpr double noticeable = 1e-3;  // Of the demand.
    // The second in which a tank gives the last of its water is no news: the next step has that.
    const auto lands = [&](const TankModel& tank) {
        return model.throttle_at(state, tank.node) < 0.0 && !is_empty(tank, state);
    };
    const bool names_rationed = std::ranges::none_of(model.tanks, lands);
    bool is_short = false;
    for (Index junction = 0; junction < model.junctions; ++junction) {
        const double required = state.required_demand[junction];
        const double given_up = std::abs(required - state.delivered_demand[junction]);
        if (given_up <= noticeable * std::abs(required) ||
            model.topology->adjacency.at(junction).empty()) {
            continue;
        }
        is_short = is_short || required > 0.0;
        if (required < 0.0) {
            findings.push_back({Code::supply_curtailed, ElementRef::node(junction)});
        } else if (names_rationed && system.outlets.is_rationed(junction) &&
                   !std::ranges::binary_search(system.step.cut_off_junctions, junction)) {
            findings.push_back({Code::demand_shortfall, ElementRef::node(junction)});
        }
    }
    for (const TankModel& tank : model.tanks) {
        const auto is_held = [&](const Adjacency::Incidence& at) {
            return state.status[at.edge] == LinkStatus::held_closed;
        };
        if (is_short && is_empty(tank, state) &&
            (model.throttle_at(state, tank.node) < 0.0 ||
             std::ranges::any_of(model.topology->adjacency.at(tank.node), is_held))) {
            findings.push_back({Code::tank_empty, ElementRef::node(tank.node)});
        }
    }
}

}  // namespace caudal
