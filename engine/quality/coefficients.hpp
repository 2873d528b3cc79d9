#pragma once

#include "engine/model/network.hpp"

// What a model's elements mean to a quality analysis.

namespace caudal {

/// The m3 of water that a link holds. As in EPANET, only a pipe without a check valve holds any.
double held_volume(const Link& link);

/// A pipe's own wall coefficient, or else the one that follows from its roughness, or else the
/// model's. It is per day, in the model's units.
double wall_coefficient(const Network& network, const Pipe& pipe);

}  // namespace caudal
