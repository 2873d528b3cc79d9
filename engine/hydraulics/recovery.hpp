#pragma once

#include <span>

#include "engine/hydraulics/newton_system.hpp"

namespace caudal {

/// Solves a step on which the usual iteration has failed, by a slower and surer method.
///
/// That iteration changes statuses on the evidence of unconverged trials, and all at once, so it
/// can cycle. This one converges fully under fixed statuses, with damping, and only then looks for
/// links whose conditions are broken. It changes them all while that brings their number to a new
/// low, and otherwise one at a time (block principal pivoting, after Judice and Pires). The one is
/// drawn by a generator with a fixed seed, so results repeat.
///
/// `pressure_switches` are the controls on junction pressures.
Balance recover(NewtonSystem& system, std::span<const Index> self_acting_links,
                std::span<const Index> pressure_switches);

}  // namespace caudal
