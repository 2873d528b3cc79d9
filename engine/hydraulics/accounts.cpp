#include "engine/hydraulics/accounts.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "solvers/reduction.hpp"

namespace caudal {
namespace {

constexpr double joules_per_kwh = 3.6e6;

double efficiency_of(const HydraulicModel& model, const PumpModel& pump, double flow,
                     double speed) {
    double efficiency = model.network.energy.efficiency;
    if (!pump.efficiency.empty() && speed > 0.0) {
        // Sarbu and Borza's correction: losses grow as speed^-0.1.
        const double at_full_speed = interpolate(pump.efficiency, flow / speed);
        efficiency = 1.0 - (1.0 - at_full_speed) * (speed == 1.0 ? 1.0 : std::pow(speed, -0.1));
    }
    return std::clamp(efficiency, 0.01, 1.0);
}

/// In W: what a link gives to the water, or takes from it.
double water_power(const HydraulicModel& model, const State& state, Index link) {
    const double weight = epanet::water_weight * model.network.hydraulics.specific_gravity;
    const double flow = state.flow[link];
    const double loss =
        model.head_drop(state, link) - model.throttle_loss(state, link, flow >= 0.0);
    return weight * std::abs(flow) * std::abs(loss);
}

PumpRate rate_of(const HydraulicModel& model, const State& state, const PumpModel& pump) {
    const Network& network = model.network;
    const Pump& data = *network.links[pump.link].pump();
    const double flow = std::abs(state.flow[pump.link]);
    const double efficiency =
        efficiency_of(model, pump, flow, state.setting[pump.link].value_or(1.0));
    const double power = water_power(model, state, pump.link) / efficiency;
    const double price = data.energy_price > 0.0 ? data.energy_price : network.energy.price;
    const auto tariff = data.price_pattern ? data.price_pattern : network.energy.price_pattern;
    return {power, efficiency, power / std::max(flow, epanet::tiny_flow),
            price * network.factor(tariff, model.times.pattern_period(state.time)), flow};
}

}  // namespace

PumpRate rate_at(const HydraulicModel& model, const State& state, Index link) {
    if (is_closed(state.status[link])) {
        return {};
    }
    return model.network.links[link].pump() != nullptr
               ? rate_of(model, state, model.pump_at(link))
               : PumpRate{water_power(model, state, link), 1.0};
}

std::vector<PumpRate> rates_at(const HydraulicModel& model, const State& state) {
    std::vector<PumpRate> rates;
    rates.reserve(model.pumps.size());
    for (const PumpModel& pump : model.pumps) {
        rates.push_back(rate_at(model, state, pump.link));
    }
    return rates;
}

void add_energy(EnergyUse& energy, std::span<const PumpRate> rates, double span) {
    double total_power = 0.0;
    for (std::size_t pump = 0; pump < rates.size(); ++pump) {
        const PumpRate& rate = rates[pump];
        PumpUsage& usage = energy.pumps[pump];
        usage.time_on += rate.efficiency > 0.0 ? span : 0.0;
        usage.efficiency_time += rate.efficiency * span;
        usage.intensity_time += rate.intensity * span;
        usage.energy += rate.power * span;
        usage.volume += rate.flow * span;
        usage.peak_power = std::max(usage.peak_power, rate.power);
        usage.cost += rate.price * rate.power * span / joules_per_kwh;
        total_power += rate.power;
    }
    energy.peak_power = std::max(energy.peak_power, total_power);
    energy.span += span;
}

bool meets_all_demands(const State& state) {
    const std::span required{state.required_demand};
    return required.empty() ||
           std::memcmp(required.data(), state.delivered_demand.data(), required.size_bytes()) == 0;
}

FlowBalance flows_at(const HydraulicModel& model, const State& state) {
    const auto positive = [](double flow) { return flow > 0.0 ? flow : 0.0; };
    const double* const required = state.required_demand.data();
    const double* const delivered = state.delivered_demand.data();
    const auto total = [&](auto flow_at) { return sum_over(model.junctions, flow_at); };
    const auto deficit_at = [&](std::size_t at) { return positive(required[at] - delivered[at]); };
    FlowBalance second;
    second.span = 1.0;
    second.demand = total([&](std::size_t at) { return positive(delivered[at]); });
    second.inflow = total([&](std::size_t at) { return positive(-delivered[at]); });
    if (!meets_all_demands(state)) {
        second.deficit = total(deficit_at);
        second.curtailed = total([&](std::size_t at) {
            return required[at] < 0.0 ? delivered[at] - required[at] : 0.0;
        });
    }
    second.deficit_at.resize(second.deficit > 0.0 ? model.junctions : 0);
    for (Index junction = 0; junction < second.deficit_at.size(); ++junction) {
        second.deficit_at[junction] = deficit_at(junction);
    }
    for (const Index junction : model.emitters) {
        second.emitters += state.emitter_flow[junction];
    }
    if (model.has_leaks) {
        second.leakage = total([&](std::size_t at) {
            return state.fixed_area_leakage[at] + state.variable_area_leakage[at];
        });
    }
    second.outflow = second.demand + second.emitters + second.leakage;
    for (Index node = model.junctions; node < state.outflow.size(); ++node) {
        if (const double taken = state.outflow[node];
            model.network.nodes[node].storage() == nullptr) {
            (taken < 0.0 ? second.inflow : second.outflow) += std::abs(taken);
        }
    }
    return second;
}

void add_flows(FlowBalance& balance, const FlowBalance& second, double span) {
    for (const auto volume : {&FlowBalance::inflow, &FlowBalance::outflow, &FlowBalance::demand,
                              &FlowBalance::emitters, &FlowBalance::leakage, &FlowBalance::deficit,
                              &FlowBalance::curtailed, &FlowBalance::span}) {
        balance.*volume += second.*volume * span;
    }
    balance.deficit_at.resize(std::max(balance.deficit_at.size(), second.deficit_at.size()));
    for (std::size_t junction = 0; junction < second.deficit_at.size(); ++junction) {
        balance.deficit_at[junction] += second.deficit_at[junction] * span;
    }
}

double water_unaccounted(const HydraulicModel& model, const State& state) {
    double gap = state.balance.inflow - state.balance.outflow - state.balance.storage;
    for (const TankModel& tank : model.tanks) {
        gap -=
            state.volume[tank.node - model.junctions] - tank.shape.volume_at(state.head[tank.node]);
    }
    return gap;
}

double FlowBalance::ratio() const {
    const double in = inflow + std::max(-storage, 0.0);
    const double out = outflow + std::max(storage, 0.0);
    if (std::max(in, out) <= epanet::tiny_flow * span) {  // Nothing has flowed but round-off.
        return 1.0;
    }
    return in > 0.0 ? out / in : 0.0;
}

}  // namespace caudal
