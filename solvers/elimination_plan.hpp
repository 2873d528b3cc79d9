#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "solvers/adjacency.hpp"
#include "solvers/index.hpp"

namespace caudal {

/// The symbolic half of `LaplacianSystem`: the order in which vertices are eliminated, and where
/// every number is read and written. It depends on the graph alone, so it is made once and shared.
///
/// Vertices are ordered by AMD, then by level in the elimination tree and by degree. Vertices of
/// one level are independent, so the processor overlaps their divisions, and a long run of equal
/// degree has no branch to mispredict.
///
/// Edge values live in *slots*. Slot k below the edge count is edge k itself, read in place and
/// never written. The slots after those are *pooled*: they collect fill, parallel edges, and edges
/// that fill falls on.
struct EliminationPlan {
    /// Vertices below `unknowns` are solved for; the others have a given potential. `from` is the
    /// vertex that each edge leaves.
    EliminationPlan(Index unknowns, const Adjacency& graph, std::span<const Index> from);

    /// A slot, and whether its positive direction points away from the vertex in question.
    class DirectedSlot {
    public:
        DirectedSlot() = default;
        DirectedSlot(Index slot, bool outward) : bits_{2 * slot + (outward ? 1 : 0)} {}
        [[nodiscard]] Index slot() const { return bits_ / 2; }
        [[nodiscard]] bool outward() const { return bits_ % 2 != 0; }

    private:
        Index bits_ = 0;
    };

    /// An edge from the vertex being eliminated to one that remains.
    struct Entry {
        Index neighbour = 0;
        DirectedSlot edge;
    };

    /// Consecutive pivots that have the same number of entries.
    struct Run {
        Index degree = 0;
        Index pivots = 0;
    };

    /// An edge to add into a pooled slot, whose positive direction is towards its pivot.
    struct PooledEdge {
        DirectedSlot edge;
        Index slot = 0;
    };

    /// An edge from an unknown vertex to a given one.
    struct BoundaryEdge {
        DirectedSlot edge;
        Index unknown = 0;
        Index given = 0;
    };

    /// Above this degree, fill slots are found while solving: listing them takes memory that grows
    /// with the square of the degree.
    static constexpr Index max_listed_degree = 24;

    /// Calls `visit(a, b, entry)` for each pair a < b of a pivot's entries, with the position in
    /// `entries` of the edge that joins their two neighbours.
    template <class Visit>
    void for_each_fill(std::span<const Entry> column, Visit visit) const {
        for (std::size_t a = 0; a + 1 < column.size(); ++a) {
            std::size_t entry = first_entry[column[a].neighbour];
            for (std::size_t b = a + 1; b < column.size(); ++b) {
                while (entries[entry].neighbour != column[b].neighbour) {
                    ++entry;
                }
                visit(a, b, entry);
            }
        }
    }

    Index edge_count = 0;
    Index slot_count = 0;
    std::vector<Index> pivots;  ///< The unknown vertices, in order of elimination.
    std::vector<Run> runs;
    std::vector<Entry> entries;      ///< Pivot by pivot; within a pivot, in order of elimination.
    std::vector<Index> first_entry;  ///< By vertex.
    std::vector<Index> fill_slots;   ///< One for each pair of entries, up to `max_listed_degree`.
    std::vector<PooledEdge> pooled_edges;
    std::vector<BoundaryEdge> boundary_edges;
};

}  // namespace caudal
