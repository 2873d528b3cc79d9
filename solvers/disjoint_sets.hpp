#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

#include "solvers/index.hpp"

namespace caudal {

/// A partition of 0 to n - 1, in which each set is known by its least member.
class DisjointSets {
public:
    explicit DisjointSets(Index size = 0) { reset(size); }

    /// Puts each member in a set of its own.
    void reset(Index size) {
        parent_.resize(size);
        std::iota(parent_.begin(), parent_.end(), 0);
    }

    Index find(Index member) {
        while (parent_[member] != member) {
            member = parent_[member] = parent_[parent_[member]];
        }
        return member;
    }

    void join(Index a, Index b) {
        a = find(a);
        b = find(b);
        parent_[std::max(a, b)] = std::min(a, b);
    }

private:
    std::vector<Index> parent_;
};

}  // namespace caudal
