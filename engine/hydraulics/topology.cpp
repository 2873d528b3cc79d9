#include "engine/hydraulics/topology.hpp"

namespace caudal {
namespace {

std::vector<Index> ends(const Network& network, Index Link::*end) {
    std::vector<Index> nodes;
    nodes.reserve(network.links.size());
    for (const Link& link : network.links) {
        nodes.push_back(link.*end);
    }
    return nodes;
}

}  // namespace

Topology::Topology(const Network& network)
    : nodes{count_of(network.nodes)},
      junctions{network.junction_count()},
      from{ends(network, &Link::from)},
      to{ends(network, &Link::to)},
      adjacency{nodes, from, to},
      plan{junctions, adjacency, from} {}

}  // namespace caudal
