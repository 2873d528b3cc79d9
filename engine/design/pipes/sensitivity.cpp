#include "engine/design/pipes/sensitivity.hpp"

#include <algorithm>

#include "engine/hydraulics/device_laws.hpp"

namespace caudal::sizing {
namespace {

constexpr double shut_conductance = 1e-12;  // m2/s

}  // namespace

RoomSensitivity::RoomSensitivity(const SearchSpace& space)
    : space_{space},
      system_{space.topology->skeleton},
      outflow_(space.topology->nodes),
      potential_(space.topology->nodes) {}

void RoomSensitivity::linearise(const HydraulicModel& model, const LoadedState& state) {
    const Topology& topology = *space_.topology;
    for (Index link = 0; link < state.flow.size(); ++link) {
        // As if h = r Q^2, which is near enough for a ranking.
        const double loss = state.head[topology.from[link]] - state.head[topology.to[link]];
        system_.conductance(link) =
            is_closed(state.status[link])
                ? shut_conductance
                : (std::abs(state.flow[link]) + 1e-8) / (2 * std::abs(loss) + 1e-8);
    }
    for (const PumpModel& pump : model.pumps) {
        if (!is_closed(state.status[pump.link])) {
            const double speed = model.network.links[pump.link].pump()->speed;
            system_.conductance(pump.link) =
                1.0 / pump_law(pump.curve, speed, state.flow[pump.link], 1e-3).gradient;
        }
    }
    for (const Index link : model.valves) {
        const Link& valve = model.network.links[link];
        const bool holds_head = valve.is_valve(ValveType::prv) || valve.is_valve(ValveType::psv);
        if (state.status[link] != LinkStatus::active ||
            !(holds_head || valve.is_valve(ValveType::fcv))) {
            continue;
        }
        system_.conductance(link) = shut_conductance;
        if (const Index held = valve.is_valve(ValveType::prv) ? valve.to : valve.from;
            holds_head && held < topology.junctions) {
            system_.ground(held, epanet::rigid_conductance, 0.0);
        }
    }
}

void RoomSensitivity::add(const HydraulicModel& model, Index loading, const Sizes& sizes,
                          const LoadedState& state, std::span<const double> weights,
                          std::span<double> by_pipe) {
    const SizingProblem& problem = space_.problem;
    const Topology& topology = *space_.topology;
    linearise(model, state);
    std::fill_n(system_.edges().offset, system_.edges().count, 0.0);
    std::ranges::fill(outflow_, 0.0);
    const std::vector<SizingLimit>& limits = problem.loadings[loading].limits;
    for (std::size_t at = 0; at < limits.size(); ++at) {
        if (weights[at] == 0.0) {
            continue;
        }
        const SizingLimit& limit = limits[at];
        const double slope = weights[at] * LimitGauge{problem, limit, sizes}.slope(state);
        if (limit.is_of_pressure()) {
            outflow_[limit.tap.from] -= slope * (1.0 - limit.tap.share);
            outflow_[limit.tap.to] -= slope * limit.tap.share;
        } else {
            system_.offset(limit.element.index) -= slope * system_.conductance(limit.element.index);
        }
    }
    if (system_.solve(std::span{outflow_}.first(topology.skeleton.unknown_vertices), potential_)) {
        std::ranges::fill(potential_, 0.0);  // The model has an island.
    } else {
        system_.complete(potential_);
    }
    for (Index pipe = 0; pipe < by_pipe.size(); ++pipe) {
        const Index link = problem.pipes[pipe].link;
        const Index from = topology.from[link];
        const Index to = topology.to[link];
        by_pipe[pipe] += (system_.offset(link) +
                          system_.conductance(link) * (potential_[from] - potential_[to])) *
                         (state.head[from] - state.head[to]);
    }
}

}  // namespace caudal::sizing
