#pragma once

#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "solvers/elimination_plan.hpp"

namespace caudal {

class CoreSystem;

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
/// Nothing is allocated after construction, unless the plan has a core.
class LaplacianSystem {
public:
    /// What is connected to a vertex besides edges, a flow `inflow - grounding x` into it, as the
    /// two lanes of one register.
    using Vertex [[gnu::vector_size(2 * sizeof(double))]] = double;
    static constexpr int grounding = 0;
    static constexpr int inflow = 1;

    struct Edges {
        std::span<const double> conductance;  ///< Not negative.
        std::span<const double> offset;
    };

    /// The plan must outlive the system.
    explicit LaplacianSystem(const EliminationPlan& plan);
    ~LaplacianSystem();

    /// Adds the flow `offset + conductance (x - potential)` out of an unknown vertex, for one
    /// solve.
    void ground(Index vertex, double conductance, double potential, double offset = 0.0) {
        vertices_[plan_.rank[vertex]] += Vertex{conductance, conductance * potential - offset};
    }

    /// Hands what `ground` has added at a vertex over to a vertex of another system.
    void move_ground(Index vertex, LaplacianSystem& other, Index other_vertex) {
        other.vertices_[other.plan_.rank[other_vertex]] +=
            std::exchange(vertices_[plan_.rank[vertex]], Vertex{});
    }

    /// Takes a fixed flow out of each unknown vertex, reads the given potentials and writes the
    /// unknown ones. If some vertices have no path to ground, returns one of them and leaves
    /// `potential` as it was.
    [[nodiscard]] std::optional<Index> solve(Edges edges, std::span<const double> outflow,
                                             std::span<double> potential);

private:
    /// Positions in the plan's arrays.
    struct Cursor {
        std::size_t pivot = 0;
        std::size_t entry = 0;
        std::size_t fill = 0;
    };

    std::optional<Index> factor_and_solve(Edges edges, const double* outflow, double* potential);
    /// Adds in the edges that a batch is the first to need.
    void load_batch(std::size_t batch, Edges edges, const double* outflow);
    /// `Degree` is the run's degree, or `std::dynamic_extent` for any.
    template <std::size_t Degree>
    bool eliminate(EliminationPlan::Run run, Cursor& cursor, const double* outflow);
    std::optional<Index> solve_core(const double* outflow, double* potential);
    template <std::size_t Degree>
    void substitute(EliminationPlan::Run run, Cursor& cursor, double* potential);

    const EliminationPlan& plan_;
    // These two are zero after each solve, which spares the next a pass over memory.
    /// By rank. Elimination leaves 1 / d in `grounding`, and in `inflow` the vertex's x when all
    /// its neighbours are at zero.
    std::vector<Vertex> vertices_;
    std::vector<double> weight_;  ///< By entry: w.
    std::unique_ptr<CoreSystem> core_;
};

}  // namespace caudal
