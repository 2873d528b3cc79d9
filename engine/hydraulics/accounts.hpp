#pragma once

#include <span>
#include <vector>

#include "engine/hydraulics/hydraulic_model.hpp"

// Running totals of energy and water.

namespace caudal {

/// What a pump draws at one instant. All is zero if it is closed.
struct PumpRate {
    double power = 0.0;       ///< W
    double efficiency = 0.0;  ///< A fraction.
    double intensity = 0.0;   ///< J/m3
    double price = 0.0;       ///< For a kWh.
    double flow = 0.0;        ///< m3/s
};

/// Of a pump, or else the power that the link dissipates, at an efficiency of 1.
PumpRate rate_at(const HydraulicModel& model, const State& state, Index link);

/// One for each of the model's pumps.
std::vector<PumpRate> rates_at(const HydraulicModel& model, const State& state);

/// Adds to the totals, as if the rates held for `span` seconds.
void add_energy(EnergyUse& energy, std::span<const PumpRate> rates, double span);

/// Whether every junction's delivered demand is exactly the required one.
bool meets_all_demands(const State& state);

/// The balance of one second at the state's flows, without the tanks, which book their own.
FlowBalance flows_at(const HydraulicModel& model, const State& state);

/// Adds to a balance, as if the flows of `second` held for `span` seconds.
void add_flows(FlowBalance& balance, const FlowBalance& second, double span);

/// m3: what has entered and neither left nor been stored. The remainders that the levels of tanks
/// at their limits hide are allowed for.
double water_unaccounted(const HydraulicModel& model, const State& state);

}  // namespace caudal
