#pragma once

#include <optional>
#include <vector>

#include "engine/hydraulics/hydraulic_model.hpp"
#include "engine/hydraulics/step.hpp"

// Tank levels by Euler's method: each net inflow is held over the step.

namespace caudal {

/// The nearest whole second at which the present inflow brings a tank to a volume. Zero or less if
/// it never does.
Seconds seconds_to_reach(const HydraulicModel& model, const State& state, const TankModel& tank,
                         double volume);

/// The tank that next fills or empties, if one does before `limit` seconds have passed.
struct TankEvent {
    Index node = 0;
    Seconds wait = 0;
};
std::optional<TankEvent> next_tank_limit(const HydraulicModel& model, const State& state,
                                         Seconds limit);

/// Moves the levels on, and notes each tank that gave water that it did not hold.
void fill_tanks(const HydraulicModel& model, State& state, Seconds span,
                std::vector<Finding>& findings);

}  // namespace caudal
