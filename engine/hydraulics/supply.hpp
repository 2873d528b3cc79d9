#pragma once

#include "engine/hydraulics/newton_system.hpp"

// Fixed demands that the network cannot carry.
//
// A closed link, or a valve that fixes its flow, keeps a trace of conductance. Fixed demands with
// no other supply draw their water through it, at a head of minus millions of metres. That head
// opens whatever can open; what is left when statuses have settled is dealt with here.

namespace caudal {

/// Does the first of these that applies, and returns whether any did: restarts a constant-power
/// pump that has a way through again; drains each zone that closed links cut off from every source;
/// opens wide a PSV or FCV whose flow is fixed by demands and not by its setting.
bool resolve_shortages(NewtonSystem& system);

/// Adds the cut-off junctions, and the links that cut them off, to the step's findings.
void report_cut_off_zones(NewtonSystem& system);

}  // namespace caudal
