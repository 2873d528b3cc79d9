// The stage before the joints are solved for.
//
// An edge of a tree carries all that is drawn beyond it. Edge k of a chain carries
//
//     flow[k] = direction[k] Q + side_flow[k],
//
// where Q enters at the chain's start. The drops (flow[k] - offset[k]) / conductance[k] add up to
// the drop from start to end, so Q obeys the law of one edge.

#include <algorithm>

#include "solvers/instruction_set.hpp"
#include "solvers/reduced_system.hpp"

namespace caudal {

void ReducedSystem::gather_outflows() {
    const Index* const inner = skeleton_.inner.data();
    const Index* const outer = skeleton_.outer.data();
    const float* const direction = skeleton_.direction.data();
    drawn_ = outflow_;
    double* const drawn = drawn_.data();
    for (std::size_t at = skeleton_.first_of_trees; at < skeleton_.edge.size(); ++at) {
        const double beyond = drawn[outer[at]];
        flow_[at] = direction[at] * beyond + 0.0;  // No flow has no sign.
        drawn[inner[at]] += beyond;
    }

    std::ranges::fill(by_chain_, 0.0);
    for (const Skeleton::Layer layer : skeleton_.layers) {
        double* const drawn_so_far = &by_chain_[layer.first_chain];
        double* const side_flow = &side_flow_[layer.first_place];
#pragma omp simd
        for (std::size_t chain = 0; chain < layer.chains; ++chain) {
            side_flow[chain] = 0.0 - direction[layer.first_place + chain] * drawn_so_far[chain];
        }
#pragma GCC unroll 4
        for (std::size_t chain = 0; chain < layer.unfinished; ++chain) {
            drawn_so_far[chain] += drawn[outer[layer.first_place + chain]];
        }
    }
#pragma GCC unroll 4
    for (std::size_t joint = 0; joint < joint_outflow_.size(); ++joint) {
        joint_outflow_[joint] = drawn[skeleton_.vertex[joint]];
    }
    // The chain's one edge brings all of Q to its end, so what was drawn on the way leaves there.
    for (std::size_t chain = 0; chain < chains_; ++chain) {
        joint_outflow_[skeleton_.chain_end[chain]] += by_chain_[chain];
    }
}

void ReducedSystem::add_in_series() {
    const Edges given = edges();
    const float* const direction = skeleton_.direction.data();
    const double* const side_flow = side_flow_.data();
    // Until the last loop, a chain's conductance holds its resistance, and its offset its drop
    // where Q is zero.
    double* const conductance = given.conductance - chains_;
    double* const offset = given.offset - chains_;
    const std::size_t chains = chains_;
    std::fill_n(conductance, chains, 0.0);
    std::fill_n(offset, chains, 0.0);
    with_wide_instructions([=, this] {
        for (const Skeleton::Layer layer : skeleton_.layers) {
#pragma omp simd
            for (std::size_t chain = 0; chain < layer.chains; ++chain) {
                const std::size_t at = layer.first_place + chain;
                const double resistance = 1.0 / given.conductance[at];
                conductance[layer.first_chain + chain] += resistance;
                offset[layer.first_chain + chain] +=
                    direction[at] * resistance * (side_flow[at] - given.offset[at]);
            }
        }
#pragma omp simd
        for (std::size_t chain = 0; chain < chains; ++chain) {
            conductance[chain] = 1.0 / conductance[chain];
            offset[chain] *= -conductance[chain];
        }
    });
}

}  // namespace caudal
