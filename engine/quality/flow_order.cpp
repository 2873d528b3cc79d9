#include "engine/quality/flow_order.hpp"

#include <algorithm>
#include <limits>

#include "engine/hydraulics/topology.hpp"
#include "engine/quality/coefficients.hpp"

namespace caudal {
namespace {

constexpr Index unplaced = std::numeric_limits<Index>::max();

}  // namespace

FlowOrder::FlowOrder(const Network& network)
    : from_{link_ends(network, &Link::from)},
      to_{link_ends(network, &Link::to)},
      adjacency_{count_of(network.nodes), from_, to_},
      position_(network.nodes.size()),
      waiting_(network.nodes.size()),
      came_by_(network.nodes.size(), unplaced) {
    volume_.reserve(network.links.size());
    for (const Link& link : network.links) {
        volume_.push_back(held_volume(link));
    }
}

void FlowOrder::sort(std::span<const Direction> directions) {
    const Index count = count_of(position_);
    std::ranges::fill(waiting_, 0);
    std::ranges::fill(position_, unplaced);
    for (Index link = 0; link < directions.size(); ++link) {
        waiting_[downstream(link, directions[link])] +=
            directions[link] != Direction::stagnant ? 1 : 0;
    }
    order_.clear();
    const auto place = [this](Index node) {
        position_[node] = count_of(order_);
        order_.push_back(node);
    };
    for (Index node = 0; node < count; ++node) {
        if (waiting_[node] == 0) {
            place(node);
        }
    }
    Index first_unplaced = 0;
    for (Index next = 0; next < count; ++next) {
        if (next == order_.size()) {
            while (position_[first_unplaced] != unplaced) {
                ++first_unplaced;
            }
            place(loop_entry(directions, first_unplaced));
        }
        for (const auto [link, neighbour] : adjacency_.at(order_[next])) {
            const Direction direction = directions[link];
            if (direction != Direction::stagnant && downstream(link, direction) == neighbour &&
                --waiting_[neighbour] == 0 && position_[neighbour] == unplaced) {
                place(neighbour);
            }
        }
    }
}

/// Every node that is left waits for another, so a walk upstream must come round a loop. It is
/// entered below its largest pipe, which is the likeliest to hold a whole step's flow.
Index FlowOrder::loop_entry(std::span<const Direction> directions, Index start) {
    const auto above = [&](Index node) {
        return upstream(came_by_[node], directions[came_by_[node]]);
    };
    std::vector<Index> path;
    Index node = start;
    for (; came_by_[node] == unplaced; node = above(node)) {
        path.push_back(node);
        for (const auto [link, neighbour] : adjacency_.at(node)) {
            if (directions[link] != Direction::stagnant && position_[neighbour] == unplaced &&
                upstream(link, directions[link]) == neighbour) {
                came_by_[node] = link;
            }
        }
    }
    const Index entry =
        *std::ranges::max_element(std::ranges::find(path, node), path.end(), {},
                                  [this](Index each) { return volume_[came_by_[each]]; });
    for (const Index visited : path) {
        came_by_[visited] = unplaced;
    }
    return entry;
}

}  // namespace caudal
