#pragma once

#include "engine/surge/grid.hpp"

// The vector loops over a grid.

namespace caudal::surge {

/// The points in a vector, on this processor.
std::size_t sweep_width();

/// Gives each `PipeEnd` the characteristic that reaches it, advances the inner points, and widens
/// their envelopes. What it leaves at the ends' own points is nonsense.
void sweep(Grid& grid, GridSection section, double time);

/// Takes each reach's friction from the model's formula at the present flow.
void sweep_friction(Grid& grid, GridSection section, FrictionFormula formula);

}  // namespace caudal::surge
