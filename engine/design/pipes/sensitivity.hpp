#pragma once

#include "engine/design/pipes/evaluator.hpp"
#include "solvers/reduced_system.hpp"

namespace caudal::sizing {

/// How a weighted sum R of the limits' room answers to the resistance of every pipe, by one
/// solution of the adjoint of the linearised network.
///
/// With conductances g = dQ/dh, let dR = sum(a dH) + sum(b dQ). Feed the linear network with a at
/// each junction, and let each link carry y = g (x[from] - x[to] - b). If a link's head loss then
/// grows by dh at its present flow, dR = y dh.
///
/// It only ranks moves. Every move is then put to the solver.
class RoomSensitivity {
public:
    explicit RoomSensitivity(const SearchSpace& space);

    /// Adds to `by_pipe` the growth of R if each pipe's resistance were doubled. `weights` go by
    /// the loading's limits.
    void add(const HydraulicModel& model, Index loading, const Sizes& sizes,
             const LoadedState& state, std::span<const double> weights, std::span<double> by_pipe);

private:
    void linearise(const HydraulicModel& model, const LoadedState& state);

    const SearchSpace& space_;
    ReducedSystem system_;
    std::vector<double> outflow_;    ///< -a, by node.
    std::vector<double> potential_;  ///< x, by node.
};

}  // namespace caudal::sizing
