#pragma once

#include "engine/surge/grid.hpp"

// The vector loops over a grid.

namespace caudal::surge {

/// Fills the `next_` arrays and widens the envelopes. What it leaves at a pipe's ends is nonsense.
void sweep(Grid& grid, double time);

/// Takes each reach's friction from the model's formula at the present flow.
void sweep_friction(Grid& grid, FrictionFormula formula);

}  // namespace caudal::surge
