#include "engine/hydraulics/topology.hpp"

#include <algorithm>

namespace caudal {
namespace {

/// A tank's head can be an unknown, and unknowns come first, so any reservoir before it is one too.
Index count_unknowns(const Network& network) {
    Index count = count_of(network.nodes);
    while (count > 0 && std::holds_alternative<Reservoir>(network.nodes[count - 1].kind)) {
        --count;
    }
    return count;
}

/// Whether its law is a `Conduit`'s, and only a control can change its status.
bool is_passive(const Link& link) {
    return (link.pipe() != nullptr && !link.is_check_valve()) || link.is_valve(ValveType::tcv);
}

/// By node: whether it must stay a joint of the skeleton. So must the ends of the links that the
/// trials read and change. To keep a junction whose outflow follows pressure is only quicker.
std::vector<bool> kept_nodes(const Network& network, Index junctions) {
    std::vector<bool> is_kept(network.nodes.size(), network.hydraulics.pressure_driven.enabled);
    for (Index node = 0; node < junctions; ++node) {
        if (std::get<Junction>(network.nodes[node].kind).emitter_coefficient > 0.0) {
            is_kept[node] = true;
        }
    }
    for (const Link& link : network.links) {
        const Pipe* pipe = link.pipe();
        const bool leaks = pipe != nullptr && pipe->leak_area + pipe->leak_expansion > 0.0;
        if (leaks || !is_passive(link) || std::max(link.from, link.to) >= junctions) {
            is_kept[link.from] = true;
            is_kept[link.to] = true;
        }
    }
    return is_kept;
}

}  // namespace

std::vector<Index> link_ends(const Network& network, Index Link::*end) {
    std::vector<Index> nodes;
    nodes.reserve(network.links.size());
    for (const Link& link : network.links) {
        nodes.push_back(link.*end);
    }
    return nodes;
}

Topology::Topology(const Network& network)
    : nodes{count_of(network.nodes)},
      junctions{network.junction_count()},
      from{link_ends(network, &Link::from)},
      to{link_ends(network, &Link::to)},
      adjacency{nodes, from, to},
      skeleton{count_unknowns(network), adjacency, from, to, kept_nodes(network, junctions)} {}

bool Topology::suits(const Network& network) const {
    for (Index link = 0; link < network.links.size(); ++link) {
        if (!is_passive(network.links[link]) && skeleton.place[link] >= skeleton.first_branch) {
            return false;
        }
    }
    return true;
}

}  // namespace caudal
