#pragma once

#include <array>
#include <span>
#include <vector>

#include "engine/model/network.hpp"
#include "engine/quality/state.hpp"
#include "solvers/adjacency.hpp"

namespace caudal {

/// The nodes from upstream to downstream, so that water can cross many links in one step.
///
/// The order is breadth first: neighbours in it seldom depend on each other, and the processor can
/// work on several at once. It depends on the directions alone.
class FlowOrder {
public:
    explicit FlowOrder(const Network& network);

    /// Stagnant links do not count. Where water goes round a loop, one of its links must lead to an
    /// earlier node.
    void sort(std::span<const Direction> directions);

    [[nodiscard]] Index position(Index node) const { return position_[node]; }
    [[nodiscard]] const Adjacency& adjacency() const { return adjacency_; }
    /// m3 that the link holds.
    [[nodiscard]] double volume(Index link) const { return volume_[link]; }

    /// A stagnant link counts as running forward.
    [[nodiscard]] Index upstream(Index link, Direction direction) const {
        return ends_[link][direction == Direction::backward ? 1 : 0];
    }
    [[nodiscard]] Index downstream(Index link, Direction direction) const {
        return ends_[link][direction == Direction::backward ? 0 : 1];
    }

private:
    [[nodiscard]] Index loop_entry(std::span<const Direction> directions, Index start);

    Adjacency adjacency_;
    // By link
    std::vector<std::array<Index, 2>> ends_;
    std::vector<double> volume_;
    std::vector<Index> leads_to_;  ///< One past the last node if the link is stagnant.

    std::vector<Index> order_;  ///< With a spare place at the end.
    std::vector<Index> position_;
    /// By node: its inflows from nodes that are not yet in order. Zero or less once it is placed.
    std::vector<int> waiting_;
    std::vector<Index> came_by_;  ///< By node: the link by which a search for a loop went on.
};

}  // namespace caudal
