#include "engine/hydraulics/tanks.hpp"

#include <algorithm>
#include <cmath>

namespace caudal {

Seconds seconds_to_reach(const HydraulicModel& model, const State& state, const TankModel& tank,
                         double volume) {
    const double inflow = state.outflow[tank.node];
    if (std::abs(inflow) <= epanet::tiny_flow) {
        return 0;
    }
    const double seconds = (volume - state.volume[tank.node - model.junctions]) / inflow;
    return std::llround(std::clamp(seconds, 0.0, static_cast<double>(max_time)));
}

std::optional<TankEvent> next_tank_limit(const HydraulicModel& model, const State& state,
                                         Seconds limit) {
    std::optional<TankEvent> next;
    for (const TankModel& tank : model.tanks) {
        const bool filling = state.outflow[tank.node] > 0.0;
        const Seconds wait = seconds_to_reach(
            model, state, tank, filling ? tank.shape.max_volume : tank.shape.min_volume);
        if (wait > 0 && wait < limit) {
            next = {tank.node, wait};
            limit = wait;
        }
    }
    return next;
}

void fill_tanks(const HydraulicModel& model, State& state, Seconds span,
                std::vector<Finding>& findings) {
    for (const TankModel& tank : model.tanks) {
        const double inflow = state.outflow[tank.node];
        if (std::abs(inflow) <= epanet::tiny_flow) {
            continue;
        }
        double& volume = state.volume[tank.node - model.junctions];
        volume += inflow * static_cast<double>(span);
        // A step ends on a whole second, so each limit is tested with a second's flow added.
        if (volume + inflow >= tank.shape.max_volume) {
            volume = tank.shape.max_volume;
        } else if (volume - inflow <= tank.shape.min_volume) {
            const Finding overdrawn{Code::tank_overdrawn, ElementRef::node(tank.node)};
            if (volume - 2.0 * inflow < tank.shape.min_volume && inflow < 0.0 &&
                std::ranges::find(findings, overdrawn) == findings.end()) {
                findings.push_back(overdrawn);
            }
            volume = tank.shape.min_volume;
        }
        state.head[tank.node] = tank.shape.head_at(volume);
    }
}

}  // namespace caudal
