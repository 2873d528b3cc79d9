#pragma once

#include <vector>

#include "engine/model/network.hpp"
#include "solvers/adjacency.hpp"
#include "solvers/skeleton.hpp"

namespace caudal {

/// The start nodes, or the end nodes, of every link.
std::vector<Index> link_ends(const Network& network, Index Link::*end);

/// What follows from the way links join nodes, including all symbolic work. Simulations of networks
/// that differ only in their values share one, across threads too.
struct Topology {
    explicit Topology(const Network& network);

    /// Whether it can serve a network of the same layout: every link there that acts by itself must
    /// be a direct edge of the skeleton.
    [[nodiscard]] bool suits(const Network& network) const;

    /// The nodes that can be reached from `start` over links for which `passes(link)` holds.
    template <class Passes>
    [[nodiscard]] std::vector<Index> reach(Index start, Passes passes) const {
        std::vector<bool> seen(nodes);
        std::vector<Index> found{start};
        seen[start] = true;
        for (std::size_t next = 0; next < found.size(); ++next) {
            for (const auto [link, neighbour] : adjacency.at(found[next])) {
                if (!seen[neighbour] && passes(link)) {
                    seen[neighbour] = true;
                    found.push_back(neighbour);
                }
            }
        }
        return found;
    }

    Index nodes = 0;
    Index junctions = 0;
    std::vector<Index> from;  ///< By link.
    std::vector<Index> to;
    Adjacency adjacency;
    Skeleton skeleton;
};

}  // namespace caudal
