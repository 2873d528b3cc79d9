// The stage after the joints are solved for. A chain's one edge gives its inflow, and so the flow
// in each of its edges. A flow gives a drop, and the drops lead from the joints to every other
// vertex.

#include <utility>

#include "solvers/instruction_set.hpp"
#include "solvers/reduced_system.hpp"

namespace caudal {

void ReducedSystem::expand_flows() {
    const Edges given = edges();
    const double* const chain_conductance = given.conductance - chains_;
    const double* const chain_offset = given.offset - chains_;
    const double* const potential = joint_potential_.data();
    double* const inflow = by_chain_.data();
    for (std::size_t chain = 0; chain < chains_; ++chain) {
        const double drop =
            potential[skeleton_.chain_start[chain]] - potential[skeleton_.chain_end[chain]];
        inflow[chain] = chain_offset[chain] + chain_conductance[chain] * drop;
    }
    const float* const direction = skeleton_.direction.data();
    const double* const side_flow = side_flow_.data();
    double* const flow = flow_.data();
    double* const drop = drop_.data();
    const std::size_t last = skeleton_.edge.size();
    with_wide_instructions([=, this] {
        for (const Skeleton::Layer layer : skeleton_.layers) {
#pragma omp simd
            for (std::size_t chain = 0; chain < layer.chains; ++chain) {
                const std::size_t at = layer.first_place + chain;
                flow[at] = direction[at] * inflow[layer.first_chain + chain] + side_flow[at];
            }
        }
#pragma omp simd
        for (std::size_t at = skeleton_.first_branch; at < last; ++at) {
            drop[at] = (flow[at] - given.offset[at]) / given.conductance[at];
        }
    });
}

void ReducedSystem::complete(std::span<double> potential) {
    if (std::exchange(is_complete_, true)) {
        return;
    }
    const auto step_outward =
        [potential, inner = skeleton_.inner.data(), outer = skeleton_.outer.data(),
         direction = skeleton_.direction.data(), drop = drop_.data()](std::size_t at) {
            potential[outer[at]] = potential[inner[at]] - direction[at] * drop[at];
        };
    for (const Skeleton::Layer layer : skeleton_.layers) {
        for (std::size_t chain = 0; chain < layer.unfinished; ++chain) {
            step_outward(layer.first_place + chain);
        }
    }
    for (std::size_t at = skeleton_.edge.size(); at-- > skeleton_.first_of_trees;) {
        step_outward(at);
    }
}

}  // namespace caudal
