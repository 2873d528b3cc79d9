#pragma once

#include <limits>
#include <mutex>
#include <optional>
#include <span>
#include <vector>

#include "solvers/elimination_plan.hpp"

namespace caudal {

/// The symbolic half of `ReducedSystem`: a graph with its trees cut off, and each chain of edges in
/// series drawn as one edge. It depends on the graph alone, so it is made once and shared.
///
/// The vertices that remain are *joints*. Edges of trees and chains are *branches*, and the others
/// are *direct*. Every edge has a *place*: the direct edges come first, then the chains, then the
/// trees from their leaves inward. Arrays by place are read in order.
class Skeleton {
public:
    /// Vertices below `unknowns` are solved for. The others stay joints, as do those marked in
    /// `is_kept`. So an edge is direct if both its ends are marked.
    Skeleton(Index unknowns, const Adjacency& graph, std::span<const Index> from,
             std::span<const Index> to, std::vector<bool> is_kept);

    /// The n-th edges of consecutive chains, longest first. They do not depend on each other, so a
    /// loop over a layer runs in vectors.
    struct Layer {
        Index first_place = 0;
        Index first_chain = 0;
        Index chains = 0;
        Index unfinished = 0;  ///< How many of the chains, from the first, have a further edge.
    };

    static constexpr Index no_joint = std::numeric_limits<Index>::max();

    [[nodiscard]] bool has_branches() const { return first_branch < edge.size(); }

    /// For the joints. Its edges are the chains, and then the direct edges.
    [[nodiscard]] const EliminationPlan& plan() const { return *plan_; }
    /// For the graph as it was given, with edges by place. It is made when first asked for.
    [[nodiscard]] const EliminationPlan& whole_plan() const;

    Index unknown_vertices = 0;
    std::vector<Index> joint;   ///< By vertex, or `no_joint`. Joints keep their order.
    std::vector<Index> vertex;  ///< By joint.

    std::vector<Index> place;  ///< By edge.
    Index first_branch = 0;
    Index first_of_trees = 0;
    // By place. A branch's inner end is towards its tree's root or its chain's start, and a direct
    // edge's is its own start.
    std::vector<Index> edge;
    std::vector<Index> inner;
    std::vector<Index> outer;
    std::vector<float> direction;  ///< 1 if the edge runs from its inner end, or else -1.

    std::vector<Layer> layers;
    std::vector<Index> chain_start;  ///< By chain: a joint.
    std::vector<Index> chain_end;

private:
    struct Parts;

    void add(Index number, Index from, Index to, bool is_reversed);
    void add_chains(const Parts& parts, std::span<const Index> from);
    void plan_joints();

    std::optional<EliminationPlan> plan_;
    mutable std::once_flag whole_plan_made_;
    mutable std::optional<EliminationPlan> whole_plan_;
};

}  // namespace caudal
