#pragma once

#include <optional>
#include <span>
#include <vector>

#include "solvers/elimination_plan.hpp"

namespace caudal {

/// Solves for the potentials x of a linear network, in which edge k carries
///
///     flow[k] = offset[k] + conductance[k] (x[from] - x[to])
///
/// and flows balance at every unknown vertex.
///
/// This is an LDL' factorisation in star-mesh form. Removing a vertex with conductance g to ground
/// and w[i] to its neighbours has the pivot d = g + sum(w), and adds w[i] w[j] / d between each two
/// neighbours and w[i] g / d from each to ground. No matrix is assembled, and no conductance is
/// ever subtracted, so pivots keep full precision when conductances differ by 1e16, and are zero
/// only where a part of the network has no path to ground. The forward solve rides along.
///
/// Nothing is allocated after construction.
class LaplacianSystem {
public:
    /// The plan must outlive the system.
    explicit LaplacianSystem(const EliminationPlan& plan);

    /// The edges' values, which `solve` reads and leaves as they are. Conductances are not
    /// negative.
    [[nodiscard]] std::span<double> conductance() {
        return std::span{conductance_}.first(plan_->edge_count);
    }
    [[nodiscard]] std::span<double> offset() { return std::span{offset_}.first(plan_->edge_count); }

    /// Starts a solve, with a fixed flow out of each unknown vertex.
    void begin(std::span<const double> outflow);

    /// Adds the flow `offset + conductance (x - potential)` out of an unknown vertex.
    void ground(Index vertex, double conductance, double potential, double offset = 0.0) {
        vertices_[vertex].ground += conductance;
        vertices_[vertex].inflow += conductance * potential - offset;
    }

    /// Reads the given potentials and writes the unknown ones. If some vertices have no path to
    /// ground, returns one of them and leaves `potential` as it was.
    [[nodiscard]] std::optional<Index> solve(std::span<double> potential);

private:
    /// What is connected to a vertex, besides edges: a flow `inflow - ground x` into it.
    struct Vertex {
        double ground = 0.0;
        double inflow = 0.0;
    };

    /// Positions in the plan's arrays.
    struct Cursor {
        std::size_t pivot = 0;
        std::size_t entry = 0;
        std::size_t fill = 0;
    };

    void gather_edges(std::span<const double> potential);
    /// `Degree` is the run's degree, or `std::dynamic_extent` for any.
    template <std::size_t Degree>
    bool eliminate(EliminationPlan::Run run, Cursor& cursor);
    template <std::size_t Degree>
    void substitute(EliminationPlan::Run run, Cursor& cursor, std::span<double> potential) const;

    const EliminationPlan* plan_;
    std::vector<double> conductance_;  ///< By slot.
    std::vector<double> offset_;       ///< By slot.
    std::vector<Vertex> vertices_;
    std::vector<double> share_;     ///< By entry: w / d, the neighbour's weight in the pivot's x.
    std::vector<double> constant_;  ///< By pivot: its x when all its neighbours are at zero.
};

}  // namespace caudal
