#pragma once

#include <span>
#include <vector>

#include "engine/hydraulics/conduit.hpp"
#include "engine/hydraulics/flow_change.hpp"
#include "engine/hydraulics/topology.hpp"

namespace caudal {

/// Newton's line through each link's law: flow = offset + conductance x head drop.
struct Tangents {
    std::span<double> conductance;
    std::span<double> offset;

    void set(Index link, double flow, HeadLoss law) const {
        conductance[link] = 1.0 / law.gradient;
        offset[link] = flow - law.loss / law.gradient;
    }
    /// Makes the flow independent of the heads.
    void fix(Index link, double flow) const {
        conductance[link] = 0.0;
        offset[link] = flow;
    }
};

/// A `Conduit` for every link, as a structure of arrays, with the vector kernels that work on it.
/// A link's result has the same bits whether it is computed alone or in a vector.
struct ConduitTable {
    ConduitTable(FrictionFormula friction, Index links);

    void set(Index link, const Conduit& conduit);

    /// Finds the tangents of links `first` to `last` - 1 at their flows.
    void linearise(Index first, Index last, std::span<const double> flow, Tangents tangents) const;

    /// Moves every flow `relaxation` of the way to its tangent's flow under these heads, and finds
    /// the tangent there, in one pass. Closed links count for no head residual.
    FlowChange update(const Topology& topology, std::span<const double> head, double relaxation,
                      std::span<double> flow, Tangents tangents) const;

    FrictionFormula formula;
    std::vector<double> resistance;
    std::vector<double> minor_loss;
    std::vector<double> min_resistance;
    std::vector<double> relative_roughness;  ///< Darcy-Weisbach only.
    std::vector<double> reynolds_per_flow;   ///< Darcy-Weisbach only.
};

}  // namespace caudal
