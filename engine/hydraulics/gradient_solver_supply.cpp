// The part of GradientSolver that deals with junctions whose heads nothing determines, because
// closed links or regulating valves part them from every source.

#include <algorithm>
#include <cmath>

#include "engine/hydraulics/gradient_solver.hpp"

namespace caudal {

/// An active PRV passes a flow but no head, so the zone above it floats if it has no other source.
bool GradientSolver::release_valve_around(State& state, Index junction, Step& step) {
    const Topology& topology = *model_.topology;
    const auto passes_head = [&](Index link) { return !links_.holds_pressure(state, link); };
    for (const Index node : topology.reach(junction, passes_head)) {
        for (const auto [link, neighbour] : topology.adjacency.at(node)) {
            if (!passes_head(link) &&
                move(state, link, {LinkStatus::short_of_pressure, state.setting[link]}, step)) {
                return true;
            }
        }
    }
    return false;
}

/// A PSV that alone feeds fixed demands cannot throttle: they fix its flow. It stands open.
bool GradientSolver::release_starving_valves(State& state, Step& step) {
    const Topology& topology = *model_.topology;
    const auto passes_head = [&](Index link) {
        const bool fixes_flow = state.status[link] == LinkStatus::active &&
                                model_.network.links[link].is_valve(ValveType::fcv);
        return !is_closed(state.status[link]) && !fixes_flow && !links_.holds_pressure(state, link);
    };
    const auto has_given_head = [&](Index node) {
        return node >= model_.junctions || outlets_.follows_pressure(state, node) ||
               std::ranges::any_of(topology.adjacency.at(node), [&](const auto& at) {
                   return links_.holds_pressure(state, at.edge) &&
                          links_.held_node(at.edge) == node;
               });
    };
    return std::ranges::any_of(model_.pressure_valves, [&](Index valve) {
        const Index outlet = topology.to[valve];
        return links_.holds_pressure(state, valve) && links_.held_node(valve) != outlet &&
               model_.pressure(state, outlet) < 0.0 &&
               std::ranges::none_of(topology.reach(outlet, passes_head), has_given_head) &&
               move(state, valve, {LinkStatus::short_of_pressure, state.setting[valve]}, step);
    });
}

/// Delivers nothing to these junctions, and lets their water stand at the lowest of them.
void GradientSolver::drain(State& state, std::span<const Index> junctions) {
    dry_.resize(model_.junctions);
    for (const Index junction : junctions) {
        dry_[junction] = true;
        state.delivered_demand[junction] = 0.0;
    }
    drains_.push_back(*std::ranges::min_element(
        junctions, {}, [&](Index junction) { return model_.elevation[junction]; }));
    // Flows left from the demands would die away only by halves.
    for (const Index junction : junctions) {
        for (const auto [link, neighbour] : model_.topology->adjacency.at(junction)) {
            state.flow[link] = epanet::tiny_flow;
            links_.refresh(state, link);
        }
    }
}

bool GradientSolver::drain_island(State& state, Index junction) {
    const std::vector<Index> island = model_.topology->reach(junction, [](Index) { return true; });
    if (is_dry(junction) || std::ranges::max(island) >= model_.junctions) {
        return false;
    }
    drain(state, island);
    return true;
}

/// A closed link keeps a trace of conductance, through which fixed demands would draw their water
/// at a head of minus millions of metres. That head opens whatever can open; then this is called.
bool GradientSolver::drain_cut_off_zones(State& state) {
    const bool fixed_demands = !model_.network.hydraulics.pressure_driven.enabled;
    bool drained = false;
    for (const CutOffZone& zone : zones_.find(state.status)) {
        if (is_dry(zone.junctions.front())) {
            continue;
        }
        double demand = 0.0;
        double outflow = 0.0;
        for (const Index junction : zone.junctions) {
            demand += state.delivered_demand[junction];
            outflow += state.drawn_at(junction);
        }
        if ((fixed_demands && demand > epanet::tiny_flow) ||
            std::abs(outflow) > options_.flow_tolerance) {
            drain(state, zone.junctions);
            drained = true;
        }
    }
    return drained;
}

void GradientSolver::report_cut_off_zones(const State& state, Step& step) {
    const auto goes_without = [&](Index junction) {
        return std::abs(state.required_demand[junction] - state.delivered_demand[junction]) >
                   epanet::tiny_flow ||
               (is_dry(junction) && state.required_demand[junction] != 0.0);
    };
    std::vector<Index> closed_links;
    for (const CutOffZone& zone : zones_.find(state.status)) {
        const std::size_t before = step.findings.size();
        for (const Index junction : zone.junctions) {
            if (goes_without(junction) || zone.closed_links.empty()) {
                step.findings.push_back({Code::cut_off, ElementRef::node(junction)});
            }
        }
        if (step.findings.size() > before) {
            closed_links.insert(closed_links.end(), zone.closed_links.begin(),
                                zone.closed_links.end());
        }
    }
    std::ranges::sort(closed_links);
    closed_links.erase(std::unique(closed_links.begin(), closed_links.end()), closed_links.end());
    for (const Index link : closed_links) {
        step.findings.push_back({Code::cut_off, ElementRef::link(link)});
    }
}

}  // namespace caudal
