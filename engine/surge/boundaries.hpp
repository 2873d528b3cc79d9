#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engine/surge/cluster.hpp"
#include "solvers/crew.hpp"

namespace caudal::surge {

/// The boundary conditions of the pipes: every joint, and the elements between joints. A wave takes
/// a step or more along a pipe, so within a step no cluster or lone joint depends on another.
class Boundaries {
public:
    Boundaries() = default;
    /// The joints and the elements must outlive it and stay in place.
    Boundaries(std::span<Element* const> elements, std::span<Joint> joints, const Medium& medium);

    /// Answers the characteristics that have reached the pipes' ends. Gives the first cluster that
    /// could not be solved, if any.
    const Cluster* advance(double time, Crew& crew);

private:
    void advance_lone_joints(std::size_t batch, double time) const;

    Medium medium_;
    std::vector<Cluster> clusters_;
    std::vector<std::uint8_t> has_failed_;  ///< By cluster. Threads cannot share a vector of bits.
    std::vector<Joint*> lone_joints_;       ///< Those that only pipes meet.
    std::vector<const Joint*> fixed_joints_;
};

}  // namespace caudal::surge
