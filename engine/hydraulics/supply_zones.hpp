#pragma once

#include <span>
#include <vector>

#include "engine/hydraulics/topology.hpp"
#include "solvers/disjoint_sets.hpp"

namespace caudal {

/// Junctions that are joined to each other, but to no tank or reservoir, by links that are open.
struct CutOffZone {
    std::vector<Index> junctions;
    std::vector<Index> closed_links;  ///< Those on its border. An island has none.
};

/// Finds cut-off zones on the graph.
///
/// Links that have never been closed are contracted into *blocks*, of which there are few. So a
/// step costs next to nothing unless it closes a link for the first time.
class SupplyZones {
public:
    explicit SupplyZones(const Topology& topology);

    /// The zones under these statuses, in order of their first junction.
    std::span<const CutOffZone> find(std::span<const LinkStatus> status);

private:
    void contract();
    void list_zones();

    const Topology& topology_;
    std::vector<LinkStatus> status_;  ///< Of the last call.
    std::vector<bool> is_gate_;       ///< By link: whether it has ever been closed.
    std::vector<Index> gates_;
    std::vector<Index> block_;  ///< By node. Block 0 holds every tank and reservoir.
    DisjointSets joined_;       ///< Blocks, by the gates that are open.
    /// By block: the first block of its zone, or zero if it is supplied.
    std::vector<Index> zone_;
    std::vector<CutOffZone> zones_;
};

}  // namespace caudal
