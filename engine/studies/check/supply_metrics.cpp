#include <algorithm>
#include <cmath>

#include "engine/model/tank_shape.hpp"
#include "engine/studies/check/at_rest.hpp"
#include "engine/studies/check/metric.hpp"
#include "engine/studies/fire_flow.hpp"
#include "engine/studies/steady.hpp"

namespace caudal::check {
namespace {

/// The rule's junctions that are in use at this instant.
const std::vector<Index>& junctions_in_use(const Scene& scene, Trial& trial) {
    const Junctions which = trial.judge.rule.junctions;
    if (which != Junctions::sprinklers && which != Junctions::hoses) {
        return trial.junctions;
    }
    if (which == Junctions::hoses && scene.area->hoses.empty()) {
        trial.judge.lack_key("area.hoses");
    } else if (scene.area->sprinklers.empty() && which == Junctions::sprinklers) {
        trial.judge.lack(Lack::Kind::sprinklers);
    }
    return which == Junctions::hoses ? scene.area->hoses : scene.area->sprinklers;
}

void junction_pressure(const Scene& scene, Trial& trial) {
    for (const Index node : junctions_in_use(scene, trial)) {
        trial.judge.see(ElementRef::node(node), scene.model->pressure(*scene.state, node));
    }
}

void total_outflow(const Scene& scene, Trial& trial) {
    double flow = 0.0;
    const std::vector<Index>& nodes = junctions_in_use(scene, trial);
    for (const Index node : nodes) {
        flow += scene.state->outflow[node];
    }
    if (!nodes.empty()) {
        trial.judge.see(ElementRef::node(nodes.front()), flow);
    }
}

template <bool IsArea>
void sprinkler_cover(const Scene& scene, Trial& trial) {
    const auto coverage = scene.data.fire.coverage;
    const std::vector<Index>& sprinklers = scene.area->sprinklers;
    if (sprinklers.empty()) {
        trial.judge.lack(Lack::Kind::sprinklers);
    } else if (!coverage) {
        trial.judge.lack_key("fire.coverage");
    } else if (IsArea) {
        trial.judge.see({}, *coverage * count_of(sprinklers));
    } else {
        for (const Index node : sprinklers) {
            trial.judge.see(ElementRef::node(node), scene.state->emitter_flow[node] / *coverage);
        }
    }
}

/// The reserve against what the open outlets draw in the rule's time.
void fire_reserve(const Scene& scene, Trial& trial) {
    const auto reserve =
        scene.data.fire.reserve ? scene.data.fire.reserve : storage_of(scene.network);
    double flow = 0.0;
    for (Index node = 0; node < scene.topology->junctions; ++node) {
        flow += std::max(scene.state->outflow[node], 0.0);
    }
    if (reserve) {
        trial.judge.see_against({}, *reserve, Relation::at_least, flow * trial.judge.rule.time);
    } else {
        trial.judge.lack_key("fire.reserve");
    }
}

void static_pressure(const Scene& scene, Trial& trial) {
    const std::vector<std::optional<double>> pressures =
        pressures_at_rest(scene.network, scene.data);
    trial.judge.occasion = {Condition::at_rest};
    for (const Index node : trial.junctions) {
        if (pressures[node]) {
            trial.judge.see(ElementRef::node(node), *pressures[node]);
        } else {
            trial.judge.lack(Lack::Kind::solution, ElementRef::node(node));
        }
    }
}

void exempt_count(const Scene& scene, Trial& trial) {
    trial.judge.see({}, count_of(scene.data.exempt));
}

void chlorine(const Scene& scene, Trial& trial) {
    const bool in_micrograms = scene.network.quality.concentration_unit.starts_with('u') ||
                               scene.network.quality.concentration_unit.starts_with('U');
    for (const Index node : trial.junctions) {
        trial.judge.see(ElementRef::node(node), scene.quality[node] * (in_micrograms ? 1e-3 : 1.0));
    }
}

/// Every demand at the mean of its pattern, and in all at the design's mean if it gives one.
Network at_mean_demand(const Scene& scene) {
    Network network = scene.network;
    double total = 0.0;
    for (Index node = 0; node < scene.topology->junctions; ++node) {
        for (Demand& demand : std::get<Junction>(network.nodes[node].kind).demands) {
            const auto pattern = demand.pattern ? demand.pattern : network.default_pattern();
            demand.base *= pattern ? design::mean_factor(network.patterns[*pattern]) : 1.0;
            demand.pattern.reset();
            total += std::max(demand.base, 0.0);
        }
    }
    network.hydraulics.default_pattern.clear();
    if (scene.data.mean_demand && total > 0.0) {
        network.hydraulics.demand_multiplier = *scene.data.mean_demand / total;
    }
    return network;
}

enum class FireValue : std::uint8_t { residual, network_pressure, velocity };

template <FireValue Value>
void in_fire(const Scene& scene, Trial& trial) {
    Judge& judge = trial.judge;
    if (scene.data.hydrants.empty()) {
        judge.lack_key("fireflow.hydrants");
        return;
    }
    fire_flow::Options options;
    options.hydrants = scene.data.hydrants;
    options.flow = judge.rule.flow;
    options.network_pressure = judge.rule.min.value.value_or(0.0);
    options.finds_available = false;
    options.start = scene.data.start;
    options.threads = scene.options.threads;
    options.progress = scene.options.progress;
    const fire_flow::Summary fires = fire_flow::analyse(at_mean_demand(scene), options);
    if (!fires.completed) {
        judge.lack(Lack::Kind::solution);
    }
    for (const fire_flow::Hydrant& hydrant : fires.hydrants) {
        judge.occasion = {Condition::fire, {}, scene.network.nodes[hydrant.node].id};
        if (!hydrant.is_solved) {
            judge.lack(Lack::Kind::solution, ElementRef::node(hydrant.node));
        } else if (Value == FireValue::residual ||
                   (hydrant.is_cut_off && Value != FireValue::velocity)) {
            judge.see(ElementRef::node(hydrant.node), hydrant.residual_pressure);
        } else if (Value == FireValue::velocity) {
            judge.see(ElementRef::link(hydrant.fastest_link), hydrant.peak_velocity);
        } else if (hydrant.lowest_pressure) {
            judge.see(ElementRef::node(hydrant.lowest_node), *hydrant.lowest_pressure);
        }
    }
}

/// Of the widest pipe at each hydrant.
void hydrant_feed(const Scene& scene, Trial& trial) {
    if (scene.data.hydrants.empty()) {
        trial.judge.lack_key("fireflow.hydrants");
    }
    for (const Index node : scene.data.hydrants) {
        double widest = 0.0;
        for (const auto& at : scene.topology->adjacency.at(node)) {
            widest = std::max(widest, size_of(scene, at.edge));
        }
        trial.judge.see(ElementRef::node(node), widest);
    }
}

/// Whether the run tells the demand over a day. If not, the judge is told why.
bool knows_demand(const Scene& scene, Judge& judge) {
    if (scene.cycles == nullptr) {
        judge.lack(Lack::Kind::solution);
    } else if (scene.demand.greatest <= 0.0) {
        judge.lack(Lack::Kind::demand);
    } else if (scene.network.times.duration < day) {
        judge.lack(Lack::Kind::duration);
    } else {
        return true;
    }
    return false;
}

std::optional<double> mean_demand(const Scene& scene, Judge& judge) {
    return scene.data.mean_demand || !knows_demand(scene, judge) ? scene.data.mean_demand
                                                                 : scene.demand.mean;
}

template <double DemandRange::*Which>
void demand_factor(const Scene& scene, Trial& trial) {
    if (Which == &DemandRange::mean && !scene.data.mean_demand) {
        trial.judge.lack_key("design.mean_demand");
    } else if (knows_demand(scene, trial.judge)) {
        trial.judge.see({},
                        scene.demand.*Which / scene.data.mean_demand.value_or(scene.demand.mean));
    }
}

void litres_a_head(const Scene& scene, Trial& trial) {
    if (!scene.data.population) {
        trial.judge.lack_key("design.population");
    } else if (const auto mean = mean_demand(scene, trial.judge)) {
        trial.judge.see({}, 1e3 * *mean * day / *scene.data.population);
    }
}

void source_yield(const Scene& scene, Trial& trial) {
    if (!scene.data.source_yield) {
        trial.judge.lack_key("design.source_yield");
    } else if (knows_demand(scene, trial.judge)) {
        trial.judge.see_against({}, *scene.data.source_yield, Relation::at_least,
                                scene.demand.mean);
    }
}

void design_years(const Scene& scene, Trial& trial) {
    trial.judge.see_given({}, scene.data.years, "design.years");
}

/// What is left of the storage once the rule's time of inflow is set aside.
void spare_storage(const Scene& scene, Trial& trial) {
    Judge& judge = trial.judge;
    const auto volume = storage_of(scene.network);
    if (!volume) {
        judge.lack(Lack::Kind::storage);
    } else if (judge.rule.time == 0.0) {
        judge.see({}, *volume);
    } else if (!scene.data.inflow_time) {
        judge.lack_key("design.inflow_time");
    } else if (knows_demand(scene, judge)) {
        judge.see({},
                  *volume - judge.rule.time * scene.demand.mean * day / *scene.data.inflow_time);
    }
}

void storage_share(const Scene& scene, Trial& trial) {
    const auto volume = storage_of(scene.network);
    const bool goes_by_time =
        !trial.judge.rule.min.table.empty() || !trial.judge.rule.max.table.empty();
    if (!volume) {
        trial.judge.lack(Lack::Kind::storage);
    } else if (goes_by_time && !scene.data.inflow_time) {
        trial.judge.lack_key("design.inflow_time");
    } else if (const auto mean = mean_demand(scene, trial.judge)) {
        trial.judge.see({}, *volume / (*mean * day), scene.data.inflow_time.value_or(day));
    }
}

}  // namespace

std::optional<double> storage_of(const Network& network) {
    std::optional<double> volume;
    for (const Node& node : network.nodes) {
        if (node.storage() != nullptr) {
            const TankShape shape{network, node};
            volume = volume.value_or(0.0) + shape.max_volume - shape.min_volume;
        }
    }
    return volume;
}

std::span<const Metric> supply_metrics() {
    using enum Metric::When;
    using M = Measure;
    static constexpr std::array<Metric, 20> table{{
        {{"pressure", M::pressure}, instant, junction_pressure},
        {{"outflow", M::flow}, instant, total_outflow},
        {{"sprinkler_density", M::density}, instant, sprinkler_cover<false>},
        {{"design_area", M::area}, instant, sprinkler_cover<true>},
        {{"fire_reserve", M::volume, true, {}, false, "time"}, instant, fire_reserve},
        {{"static_pressure", M::pressure}, once, static_pressure},
        {{"exempt_count", M::number}, once, exempt_count},
        {{"chlorine", M::concentration}, quality, chlorine},
        {{"fire_residual", M::pressure, false, {}, false, "flow"},
         once,
         in_fire<FireValue::residual>},
        {{"fire_pressure", M::pressure, false, {}, false, "flow"},
         once,
         in_fire<FireValue::network_pressure>},
        {{"fire_velocity", M::velocity, false, {}, false, "flow"},
         once,
         in_fire<FireValue::velocity>},
        {{"hydrant_feed", M::diameter}, once, hydrant_feed},
        {{"peak_day_factor", M::number}, once, demand_factor<&DemandRange::mean>},
        {{"peak_hour_factor", M::number}, once, demand_factor<&DemandRange::greatest>},
        {{"least_hour_factor", M::number}, once, demand_factor<&DemandRange::least>},
        {{"litres_a_head", M::number}, once, litres_a_head},
        {{"source_yield", M::flow, true}, once, source_yield},
        {{"design_years", M::number}, once, design_years},
        {{"storage", M::volume}, once, spare_storage},
        {{"storage_share", M::fraction, false, M::time}, once, storage_share},
    }};
    return table;
}

}  // namespace caudal::check
