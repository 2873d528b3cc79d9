#include "engine/quality/flow_order.hpp"

#include <algorithm>
#include <limits>

#include "engine/hydraulics/topology.hpp"
#include "engine/quality/coefficients.hpp"

namespace caudal {
namespace {

constexpr Index unvisited = std::numeric_limits<Index>::max();

}  // namespace

FlowOrder::FlowOrder(const Network& network)
    : adjacency_{count_of(network.nodes), link_ends(network, &Link::from),
                 link_ends(network, &Link::to)},
      leads_to_(network.links.size()),
      order_(network.nodes.size() + 1),
      position_(network.nodes.size()),
      waiting_(network.nodes.size() + 1),
      came_by_(network.nodes.size(), unvisited) {
    ends_.reserve(network.links.size());
    volume_.reserve(network.links.size());
    for (const Link& link : network.links) {
        ends_.push_back({link.from, link.to});
        volume_.push_back(held_volume(link));
    }
}

/// Kahn's method. No processor can foresee which nodes are ready, so each is written to the next
/// place without a branch, and the place is kept only if it is.
void FlowOrder::sort(std::span<const Direction> directions) {
    const Index count = count_of(position_);
    std::ranges::fill(waiting_, 0);
    for (Index link = 0; link < directions.size(); ++link) {
        const Index end = downstream(link, directions[link]);
        leads_to_[link] = directions[link] != Direction::stagnant ? end : count;
        ++waiting_[leads_to_[link]];
    }
    Index placed = 0;
    for (Index node = 0; node < count; ++node) {
        order_[placed] = node;
        placed += waiting_[node] == 0 ? 1 : 0;
    }
    Index first_unplaced = 0;
    for (Index next = 0; next < count; ++next) {
        if (next == placed) {
            while (waiting_[first_unplaced] <= 0) {
                ++first_unplaced;
            }
            order_[placed++] = loop_entry(directions, first_unplaced);
            waiting_[order_[next]] = 0;
        }
        position_[order_[next]] = next;
        for (const auto [link, neighbour] : adjacency_.at(order_[next])) {
            const int feeds = leads_to_[link] == neighbour ? 1 : 0;
            const int waiting = waiting_[neighbour] -= feeds;
            order_[placed] = neighbour;
            placed += feeds & (waiting == 0 ? 1 : 0);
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
    for (; came_by_[node] == unvisited; node = above(node)) {
        path.push_back(node);
        for (const auto [link, neighbour] : adjacency_.at(node)) {
            if (directions[link] != Direction::stagnant && waiting_[neighbour] > 0 &&
                upstream(link, directions[link]) == neighbour) {
                came_by_[node] = link;
            }
        }
    }
    const Index entry =
        *std::ranges::max_element(std::ranges::find(path, node), path.end(), {},
                                  [this](Index each) { return volume_[came_by_[each]]; });
    for (const Index visited : path) {
        came_by_[visited] = unvisited;
    }
    return entry;
}

}  // namespace caudal
