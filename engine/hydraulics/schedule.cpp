#include "engine/hydraulics/schedule.hpp"

#include <algorithm>
#include <utility>

#include "engine/hydraulics/controls.hpp"
#include "solvers/instruction_set.hpp"

namespace caudal {

Schedule::Schedule(const HydraulicModel& model) : model_{model} {
    take_up_demands();
}

void Schedule::take_up_demands() {
    const Network& network = model_.network;
    groups_.assign(network.patterns.size() + 1, {});
    const std::optional<Index> default_pattern = network.default_pattern();
    for (Index junction = 0; junction < model_.junctions; ++junction) {
        for (const Demand& demand : std::get<Junction>(network.nodes[junction].kind).demands) {
            const double base = demand.base * network.hydraulics.demand_multiplier;
            if (base == 0.0) {
                continue;
            }
            const std::optional<Index> pattern = demand.pattern ? demand.pattern : default_pattern;
            Group& group = groups_[pattern.value_or(count_of(network.patterns))];
            group.pattern = pattern;
            group.categories.push_back({junction, base});
            (base > 0.0 ? group.consumption : group.supply) += base;
        }
    }
    std::erase_if(groups_, [](const Group& group) { return group.categories.empty(); });
    for (Group& group : groups_) {
        if (group.categories.size() > model_.junctions / 4) {
            group.bases.resize(model_.junctions);
            for (const auto [junction, base] : std::exchange(group.categories, {})) {
                group.bases[junction] += base;
            }
        }
    }
}

void Schedule::apply(State& state) const {
    const Network& network = model_.network;
    const std::int64_t period = model_.times.pattern_period(state.time);
    std::ranges::fill(state.required_demand, 0.0);
    double* const demand = state.required_demand.data();
    for (const Group& group : groups_) {
        const double factor = network.factor(group.pattern, period);
        for (const auto [junction, base] : group.categories) {
            demand[junction] += base * factor;
        }
        with_wide_instructions([demand, factor, bases = std::span{group.bases}] {
#pragma omp simd
            for (std::size_t junction = 0; junction < bases.size(); ++junction) {
                demand[junction] += bases[junction] * factor;
            }
        });
    }
    state.delivered_demand = state.required_demand;

    for (Index node = model_.junctions; node < network.nodes.size(); ++node) {
        const auto* reservoir = std::get_if<Reservoir>(&network.nodes[node].kind);
        if (reservoir != nullptr && reservoir->head_pattern) {
            state.head[node] =
                model_.elevation[node] * network.factor(reservoir->head_pattern, period);
        }
    }
    for (const PumpModel& pump : model_.pumps) {
        if (const auto pattern = network.links[pump.link].pump()->speed_pattern) {
            change_setting(model_, state, pump.link, network.factor(pattern, period));
        }
    }
}

double Schedule::system_demand(std::int64_t period) const {
    double total = 0.0;
    for (const Group& group : groups_) {
        const double factor = model_.network.factor(group.pattern, period);
        total += factor * (factor > 0.0 ? group.consumption : group.supply);
    }
    return total;
}

}  // namespace caudal
