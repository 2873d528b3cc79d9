#include "engine/quality/simulation.hpp"

#include <algorithm>
#include <array>

namespace caudal {
namespace {

QualityState initial_quality(const Network& network) {
    const bool is_trace = network.quality.analysis == QualityAnalysis::trace;
    QualityState state;
    state.quality.reserve(network.nodes.size());
    for (const Node& node : network.nodes) {
        state.quality.push_back(is_trace ? 0.0 : node.initial_quality);
    }
    if (is_trace) {
        state.quality[network.quality.trace_node] = traced_percent;
    }
    state.source_mass.resize(network.nodes.size());
    for (Index at = network.junction_count(); at < network.nodes.size(); ++at) {
        const Node& node = network.nodes[at];
        state.tanks.push_back(node.storage() != nullptr
                                  ? TankMixing{network, node}.initial_water(state.quality[at])
                                  : TankWater{});
    }
    state.water.reserve(network.links.size());
    for (const Link& link : network.links) {
        state.water.emplace_back(std::array{Segment{held_volume(link), state.quality[link.to]}});
        state.link_volume += held_volume(link);
    }
    state.direction.resize(network.links.size(), Direction::stagnant);
    state.reaction_rate.resize(network.links.size());
    return state;
}

}  // namespace

QualitySimulation::QualitySimulation(const Network& network)
    : network_{network},
      times_{network.times.effective()},
      state_{initial_quality(network)},
      kinetics_{network},
      transport_{network, kinetics_.is_active()} {
    state_.balance.initial = summary().balance.stored;
}

void QualitySimulation::set_flows(const State& hydraulics) {
    if (!is_off()) {
        kinetics_.set_flows(hydraulics);
        transport_.set_flows(hydraulics, state_);
    }
}

void QualitySimulation::advance(Seconds span) {
    const Seconds end = state_.time + span;
    if (is_off() || span == 0) {
        state_.time = end;
        return;
    }
    transport_.set_sources(times_.pattern_period(state_.time));
    while (state_.time < end) {
        const Seconds step = std::min(times_.quality_step, end - state_.time);
        state_.time += step;
        kinetics_.react(state_, static_cast<double>(step), state_.time == end);
        transport_.carry(state_, kinetics_, static_cast<double>(step));
    }
    transport_.tidy_slow_pipes(state_);
    if (end < times_.report_start) {
        state_.totals = {};
    }
}

double QualitySimulation::link_quality(Index link) const {
    if (is_off()) {
        return 0.0;
    }
    const Parcel water = state_.water_in(link);
    if (water.volume > 0.0) {
        return water.mass / water.volume;
    }
    const Link& ends = network_.links[link];
    return (state_.quality[ends.from] + state_.quality[ends.to]) / 2.0;
}

void QualitySimulation::read(QualityValues& values) const {
    values.node = state_.quality;
    values.reaction_rate = state_.reaction_rate;
    values.link.resize(state_.water.size());
    for (Index link = 0; link < values.link.size(); ++link) {
        values.link[link] = link_quality(link);
    }
}

QualitySummary QualitySimulation::summary() const {
    QualitySummary summary{state_.balance, state_.totals};
    Parcel stored;
    for (Index link = 0; link < state_.water.size(); ++link) {
        stored.add(state_.water_in(link));
        summary.segments += static_cast<std::int64_t>(state_.water[link].size());
    }
    for (const TankWater& tank : state_.tanks) {
        stored.add(tank.total());
        summary.segments += static_cast<std::int64_t>(tank.layers.size()) +
                            (tank.mixed.volume > 0.0 ? 1 : 0) +
                            (tank.stagnant.volume > 0.0 ? 1 : 0);
    }
    summary.balance.stored = stored.mass * litres_per_cubic_metre;
    return summary;
}

void QualitySimulation::restore(const QualityState& state) {
    state_ = state;
    transport_.forget_order();
}

}  // namespace caudal
