#pragma once

#include <vector>

#include "engine/hydraulics/hydraulic_model.hpp"

// The status that a link should take, given a trial's heads and flows. The thresholds and their
// order are EPANET's, so that a network with several solutions settles on the same one.

namespace caudal {

/// For a PRV or PSV that has a setting.
LinkStatus pressure_valve_status(const HydraulicModel& model, const State& state, Index link);

/// For a check valve, a pump, an FCV, or a link that a full or empty tank may hold closed.
LinkStatus link_status(const HydraulicModel& model, const State& state, Index link);

/// Whether a full or empty tank at one of the link's ends would refuse this flow through it.
bool is_refused(const HydraulicModel& model, const State& state, Index link, double flow);

/// The links for which `link_status` can differ from the present status.
std::vector<Index> self_acting_links(const HydraulicModel& model);

}  // namespace caudal
