#pragma once

#include <span>
#include <vector>

#include "engine/hydraulics/conduit.hpp"
#include "engine/hydraulics/flow_change.hpp"
#include "solvers/reduced_system.hpp"

namespace caudal {

/// A `Conduit` and a flow for every link, as a structure of arrays, with the vector kernels that
/// work on it. They keep Newton's line through each law, flow = offset + conductance x head drop,
/// in the linear system.
///
/// Links go by their place in the skeleton. A link's result has the same bits whether it is
/// computed alone or in a vector.
struct ConduitTable {
    /// The skeleton and the system must outlive it.
    ConduitTable(FrictionFormula friction, const Skeleton& layout, ReducedSystem& system);

    void set(Index link, const Conduit& conduit) {
        const Index at = skeleton.place[link];
        resistance[at] = conduit.resistance;
        minor_loss[at] = conduit.minor_loss;
        min_resistance[at] = conduit.min_resistance;
        if (uses_wall_roughness(formula)) {
            relative_roughness[at] = conduit.relative_roughness;
            reynolds_per_flow[at] = conduit.reynolds_per_flow;
        }
    }

    /// Takes a link's flow, or all flows, and finds the tangents there.
    void linearise(Index link, double link_flow);
    void linearise(std::span<const double> flows);

    /// Moves every flow `relaxation` of the way to the system's, and finds the tangent there, in
    /// one pass. Closed links count for no head residual.
    FlowChange update(double relaxation);
    /// Copies the flows of places `first` to `last` - 1 to an array by link.
    void write_flows(Index first, Index last, std::span<double> flows) const;

    [[nodiscard]] double& flow_of(Index link) { return flow[skeleton.place[link]]; }

    FrictionFormula formula;
    const Skeleton& skeleton;
    ReducedSystem::Edges edges;
    /// A tree's flows change only with its demands, and so its tangents are kept until they do.
    /// Clear this on changing any tangent of a tree from outside. `update` sets it again.
    bool keeps_tangents = true;
    std::vector<double> flow;
    std::vector<double> resistance;
    std::vector<double> minor_loss;
    std::vector<double> min_resistance;
    std::vector<double> relative_roughness;  ///< Darcy-Weisbach only.
    std::vector<double> reynolds_per_flow;   ///< Darcy-Weisbach only.
};

}  // namespace caudal
