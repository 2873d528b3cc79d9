#include "solvers/reduced_system.hpp"

#include <algorithm>
#include <cstring>
#include <utility>

#include "solvers/instruction_set.hpp"

namespace caudal {

ReducedSystem::ReducedSystem(const Skeleton& skeleton)
    : skeleton_{skeleton},
      chains_{count_of(skeleton.chain_start)},
      first_place_{(chains_ / Edges::group + 1) * Edges::group},
      joints_{skeleton.plan()},
      flow_((skeleton.edge.size() / Edges::group + 1) * Edges::group),
      drop_(flow_.size()),
      side_flow_(skeleton.first_of_trees),
      outflow_(skeleton.joint.size()),
      by_chain_(chains_),
      joint_outflow_(skeleton.vertex.size()),
      joint_potential_(skeleton.vertex.size()) {
    conductance_.resize(first_place_ + flow_.size());
    offset_.resize(conductance_.size());
    drawn_.reserve(outflow_.size());
}

void ReducedSystem::ground_branch(Index vertex, double conductance, double potential,
                                  double offset) {
    if (!whole_) {
        whole_.emplace(skeleton_.whole_plan());
    }
    whole_->ground(vertex, conductance, potential, offset);
    needs_whole_ = true;
}

std::optional<Index> ReducedSystem::solve(std::span<const double> outflow,
                                          std::span<double> potential) {
    if (!outflow.empty() &&
        std::memcmp(outflow.data(), outflow_.data(), outflow.size_bytes()) != 0) {
        std::ranges::copy(outflow, outflow_.begin());
        is_gathered_ = false;
    }
    if (!skeleton_.has_branches()) {
        return joints_.solve(values_from(0), outflow_, potential);
    }
    return std::exchange(needs_whole_, false) ? solve_whole(potential) : solve_reduced(potential);
}

LaplacianSystem::Edges ReducedSystem::values_from(Index before) const {
    return {std::span{conductance_}.subspan(first_place_ - before),
            std::span{offset_}.subspan(first_place_ - before)};
}

std::optional<Index> ReducedSystem::solve_reduced(std::span<double> potential) {
    if (!std::exchange(is_gathered_, true)) {
        gather_outflows();
    }
    add_in_series();

    const std::vector<Index>& vertex = skeleton_.vertex;
    const std::size_t unknowns = skeleton_.plan().vertex.size();
    for (std::size_t joint = unknowns; joint < vertex.size(); ++joint) {
        joint_potential_[joint] = potential[vertex[joint]];
    }
    if (const auto floating =
            joints_.solve(values_from(chains_), joint_outflow_, joint_potential_)) {
        return vertex[*floating];
    }
#pragma GCC unroll 4
    for (std::size_t joint = 0; joint < unknowns; ++joint) {
        potential[vertex[joint]] = joint_potential_[joint];
    }

    expand_flows();
    is_complete_ = false;
    return std::nullopt;
}

std::optional<Index> ReducedSystem::solve_whole(std::span<double> potential) {
    LaplacianSystem& whole = whole_.value();
    for (Index joint = 0; joint < skeleton_.plan().vertex.size(); ++joint) {
        joints_.move_ground(joint, whole, skeleton_.vertex[joint]);
    }
    const std::optional<Index> floating = whole.solve(values_from(0), outflow_, potential);
    if (!floating) {
        follow(potential, skeleton_.first_branch, count_of(skeleton_.edge));
        is_gathered_ = false;
        is_complete_ = true;
    }
    return floating;
}

void ReducedSystem::follow(std::span<const double> potential, Index first, Index last) {
    const Edges given = edges();
    const Index* const inner = skeleton_.inner.data();
    const Index* const outer = skeleton_.outer.data();
    const float* const direction = skeleton_.direction.data();
    double* const flow = flow_.data();
    double* const drop = drop_.data();
#pragma GCC unroll 4
    for (std::size_t at = first; at < last; ++at) {
        drop[at] = potential[inner[at]] - potential[outer[at]];
    }
    with_wide_instructions([=] {
#pragma omp simd
        for (std::size_t at = first; at < last; ++at) {
            drop[at] *= direction[at];
            flow[at] = given.offset[at] + given.conductance[at] * drop[at];
        }
    });
}

}  // namespace caudal
