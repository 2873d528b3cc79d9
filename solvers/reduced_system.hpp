#pragma once

#include <optional>
#include <span>
#include <vector>

#include "solvers/laplacian_system.hpp"
#include "solvers/skeleton.hpp"

namespace caudal {

/// Solves the equations of `LaplacianSystem`, and gives the edges' flows too, in three stages:
///
/// 1. `condense.cpp` moves the outflows of trees and chains to the joints, and adds each chain's
///    edges in series.
/// 2. `LaplacianSystem` finds the potentials of the joints.
/// 3. `expand.cpp` finds the flows and potentials along the branches.
///
/// Nothing is approximated. A branch's flow comes from the outflows, and not from a difference of
/// potentials, so it balances to the last bits however great its conductance.
///
/// A ground on a branch breaks the rule that its outflows are fixed. That one solve is then done on
/// the whole graph. Nothing else is allocated after construction.
class ReducedSystem {
public:
    /// The edges' numbers, by their place in the skeleton. Each array runs on, with zeros at first,
    /// to a multiple of `group`, so that vector loops need no remainder.
    struct Edges {
        static constexpr Index group = 16;

        std::size_t count = 0;          ///< Of each array.
        double* conductance = nullptr;  ///< Not negative, and above zero in a branch.
        double* offset = nullptr;
        const double* flow = nullptr;
        const double* drop = nullptr;  ///< The potential at the edge's start less that at its end.
    };

    /// The skeleton must outlive the system.
    explicit ReducedSystem(const Skeleton& skeleton);

    [[nodiscard]] Edges edges() {
        return {flow_.size(), &conductance_[first_place_], &offset_[first_place_], flow_.data(),
                drop_.data()};
    }
    // By an edge's own number. `solve` leaves them as they are.
    [[nodiscard]] double& conductance(Index edge) {
        return conductance_[first_place_ + skeleton_.place[edge]];
    }
    [[nodiscard]] double& offset(Index edge) {
        return offset_[first_place_ + skeleton_.place[edge]];
    }

    /// As in `LaplacianSystem`.
    void ground(Index vertex, double conductance, double potential, double offset = 0.0) {
        if (const Index joint = skeleton_.joint[vertex]; joint != Skeleton::no_joint) {
            joints_.ground(joint, conductance, potential, offset);
        } else {
            ground_branch(vertex, conductance, potential, offset);
        }
    }

    /// As in `LaplacianSystem`, but `outflow` may stop short of the last unknowns, which then have
    /// none. Sets the flows and drops of the branches. Of the potentials, only the joints' are sure
    /// to be set.
    [[nodiscard]] std::optional<Index> solve(std::span<const double> outflow,
                                             std::span<double> potential);

    /// Sets the flows and drops of the direct edges, whose values and whose ends' potentials may
    /// have been changed since `solve`.
    void follow(std::span<const double> potential) { follow(potential, 0, skeleton_.first_branch); }

    /// Sets the other potentials of the last solution, if they are still missing.
    void complete(std::span<double> potential);

private:
    void ground_branch(Index vertex, double conductance, double potential, double offset);
    /// The values from `before` edges ahead of the first place.
    [[nodiscard]] LaplacianSystem::Edges values_from(Index before) const;
    std::optional<Index> solve_reduced(std::span<double> potential);
    std::optional<Index> solve_whole(std::span<double> potential);
    void follow(std::span<const double> potential, Index first, Index last);

    // condense.cpp
    void gather_outflows();
    void add_in_series();

    // expand.cpp
    void expand_flows();

    const Skeleton& skeleton_;
    Index chains_ = 0;
    Index first_place_ = 0;  ///< In `conductance_` and `offset_`, where a vector may start.
    LaplacianSystem joints_;
    std::optional<LaplacianSystem> whole_;  ///< Made when first needed.
    bool needs_whole_ = false;
    bool is_complete_ = true;

    // By place. Just before them stand the chains' own, so that the joints' edges are in a row.
    std::vector<double> conductance_;
    std::vector<double> offset_;
    // By place
    std::vector<double> flow_;
    std::vector<double> drop_;
    std::vector<double> side_flow_;  ///< In a chain: the flow if none entered at its start.

    std::vector<double> outflow_;   ///< By vertex, as last given.
    bool is_gathered_ = false;      ///< Whether the flows that follow from these stand.
    std::vector<double> drawn_;     ///< By vertex: with that of the trees and chains it feeds.
    std::vector<double> by_chain_;  ///< A flow, for the length of a stage.
    // By joint
    std::vector<double> joint_outflow_;
    std::vector<double> joint_potential_;
};

}  // namespace caudal
