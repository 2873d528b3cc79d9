#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "solvers/adjacency.hpp"
#include "solvers/index.hpp"

namespace caudal {

/// The symbolic half of `LaplacianSystem`: the order in which vertices are eliminated, and where
/// every number is read and written. It depends on the graph alone, so it is made once and shared.
///
/// Vertices are ordered by AMD and cut into batches that fit the cache. A batch is sorted by level
/// in the elimination tree and by degree. Vertices of one level are independent, so the processor
/// overlaps their divisions, and a long run of equal degree has no branch to mispredict.
///
/// A vertex's *rank* is its place in that order. Its *column* has an *entry* for each neighbour
/// that it has at the moment of its elimination.
///
/// Where fill is heavy, as in a large grid, elimination stops short of the last vertices, the
/// *core*, and leaves them to a supernodal factorisation.
struct EliminationPlan {
    enum class Core : std::uint8_t { where_faster, never, wherever_dense };

    /// Vertices below `unknowns` are solved for; the others have a given potential.
    EliminationPlan(Index unknowns, const Adjacency& graph, std::span<const Index> from,
                    std::span<const Index> to, Core core = Core::where_faster);

    /// Consecutive pivots that have the same number of entries.
    struct Run {
        Index degree = 0;
        Index pivots = 0;
    };

    /// The ranks of an edge's ends, and the entry that joins them. A given end has a spare rank
    /// past the last, and its edge a spare entry, so that the loop over edges has no branch.
    struct Edge {
        Index number = 0;
        Index from = 0;
        Index to = 0;
        Index entry = 0;
    };

    /// An edge from an unknown vertex to a given one.
    struct BoundaryEdge {
        Index edge = 0;
        Index unknown = 0;
        Index given = 0;
    };

    /// Pivots. Their numbers take under half of a 1 MB second-level cache.
    static constexpr Index batch_size = 4096;

    /// Above this degree, fill is located while solving: listing it takes memory that grows with
    /// the square of the degree.
    static constexpr Index max_listed_degree = 32;

    [[nodiscard]] bool has_core() const { return core_start < vertex.size(); }

    [[nodiscard]] std::span<const Index> column(Index pivot) const {
        return std::span{neighbour}.subspan(first_entry[pivot],
                                            first_entry[pivot + 1] - first_entry[pivot]);
    }

    /// Calls `visit(a, b, entry)` for each pair a < b of places in a column, with the entry that
    /// joins their two neighbours.
    template <class Visit>
    void for_each_fill(std::span<const Index> neighbours, Visit visit) const {
        for (std::size_t a = 0; a + 1 < neighbours.size(); ++a) {
            Index entry = first_entry[neighbours[a]];
            for (std::size_t b = a + 1; b < neighbours.size(); ++b, ++entry) {
                while (neighbour[entry] != neighbours[b]) {
                    ++entry;
                }
                visit(a, b, entry);
            }
        }
    }

    std::vector<Index> vertex;       ///< By rank.
    std::vector<Index> rank;         ///< By unknown vertex.
    Index core_start = 0;            ///< The number of pivots, and so the core's first rank.
    std::vector<Run> runs;           ///< Of the pivots.
    std::vector<Index> first_entry;  ///< By rank, and one more for the end.
    std::vector<Index> neighbour;    ///< By entry: a rank. They rise within a column.
    std::vector<Index> fill;         ///< What `for_each_fill` finds, up to `max_listed_degree`.
    std::vector<Edge> edges;         ///< By the batch of the end that is eliminated first.
    std::vector<Index> first_edge;   ///< By batch, and one more for the end.
    std::vector<BoundaryEdge> boundary_edges;
};

}  // namespace caudal
