#include "solvers/adjacency.hpp"

#include <numeric>

namespace caudal {

Adjacency::Adjacency(Index vertices, std::span<const Index> from, std::span<const Index> to)
    : start_(vertices + 1), incidences_(2 * from.size()) {
    for (Index edge = 0; edge < from.size(); ++edge) {
        ++start_[from[edge] + 1];
        ++start_[to[edge] + 1];
    }
    std::partial_sum(start_.begin(), start_.end(), start_.begin());
    std::vector<Index> next = start_;
    for (Index edge = 0; edge < from.size(); ++edge) {
        incidences_[next[from[edge]]++] = {edge, to[edge]};
        incidences_[next[to[edge]]++] = {edge, from[edge]};
    }
}

}  // namespace caudal
