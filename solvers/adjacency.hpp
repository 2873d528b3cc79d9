#pragma once

#include <span>
#include <vector>

#include "solvers/index.hpp"

namespace caudal {

/// The edges that meet at each vertex of a graph.
class Adjacency {
public:
    struct Incidence {
        Index edge = 0;
        Index neighbour = 0;
    };

    Adjacency(Index vertices, std::span<const Index> from, std::span<const Index> to);

    [[nodiscard]] std::span<const Incidence> at(Index vertex) const {
        return std::span{incidences_}.subspan(start_[vertex], start_[vertex + 1] - start_[vertex]);
    }

private:
    std::vector<Index> start_;
    std::vector<Incidence> incidences_;
};

}  // namespace caudal
