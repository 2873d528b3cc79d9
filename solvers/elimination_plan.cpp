#include "solvers/elimination_plan.hpp"

#include <amd.h>

#include <algorithm>
#include <array>
#include <limits>
#include <new>
#include <numeric>
#include <utility>

namespace caudal {
namespace {

constexpr Index none = std::numeric_limits<Index>::max();

constexpr Index batch_size = EliminationPlan::batch_size;

/// Multiplications in a factorisation, for each edge, above which CHOLMOD is the faster with an
/// optimised BLAS, and no slower without. `bench_scale` measures both sides.
constexpr double heavy_fill_per_edge = 400.0;

struct Ordering {
    std::vector<Index> vertices;  ///< Each subtree of the elimination tree is kept together.
    double multiplications = 0.0;
};

Ordering minimum_degree_order(Index unknowns, const Adjacency& graph) {
    std::vector<int> start{0};
    std::vector<int> rows;
    for (Index vertex = 0; vertex < unknowns; ++vertex) {
        for (const auto& [edge, neighbour] : graph.at(vertex)) {
            if (neighbour < unknowns) {
                rows.push_back(static_cast<int>(neighbour));
            }
        }
        // AMD makes a copy of a graph that is not sorted or has parallel edges.
        std::sort(rows.begin() + start.back(), rows.end());
        rows.erase(std::unique(rows.begin() + start.back(), rows.end()), rows.end());
        start.push_back(static_cast<int>(rows.size()));
    }
    std::vector<int> order(unknowns);
    std::iota(order.begin(), order.end(), 0);
    std::array<double, AMD_INFO> info{};
    if (!rows.empty() && amd_order(static_cast<int>(unknowns), start.data(), rows.data(),
                                   order.data(), nullptr, info.data()) == AMD_OUT_OF_MEMORY) {
        throw std::bad_alloc{};
    }
    return {{order.begin(), order.end()}, info[AMD_NMULTSUBS_LDL]};
}

std::vector<Index> ranks_of(std::span<const Index> order) {
    std::vector<Index> rank(order.size());
    for (Index position = 0; position < order.size(); ++position) {
        rank[order[position]] = position;
    }
    return rank;
}

/// Each vertex's neighbours at the moment of its elimination, which are the same for every order
/// that eliminates children before their parents. Vertices are named by their place in the given
/// order. One of more than `max_degree` neighbours belongs to the core, with all its ancestors.
class FilledGraph {
public:
    FilledGraph(const Adjacency& graph, std::span<const Index> order, Index max_degree)
        : start_{0}, level_(order.size()), in_core_(order.size()) {
        const std::vector<Index> place = ranks_of(order);
        std::vector<Index> listed_for(order.size(), none);
        std::vector<Index> first_child(order.size(), none);
        std::vector<Index> next_sibling(order.size(), none);
        for (Index vertex = 0; vertex < order.size(); ++vertex) {
            Index parent = none;
            const auto list = [&](Index other) {
                if (other > vertex && std::exchange(listed_for[other], vertex) != vertex) {
                    neighbours_.push_back(other);
                    parent = std::min(parent, other);
                }
            };
            for (const auto& incidence : graph.at(order[vertex])) {
                list(incidence.neighbour < order.size() ? place[incidence.neighbour] : vertex);
            }
            for (Index child = first_child[vertex]; child != none; child = next_sibling[child]) {
                for (Index at = start_[child]; at < start_[child + 1]; ++at) {
                    list(neighbours_[at]);
                }
            }
            start_.push_back(count_of(neighbours_));
            if (in_core_[vertex] || neighbours(vertex).size() > max_degree) {
                in_core_[vertex] = true;
                for (const Index other : neighbours(vertex)) {
                    in_core_[other] = true;
                }
            } else if (parent != none) {
                next_sibling[vertex] = std::exchange(first_child[parent], vertex);
                if (parent / batch_size == vertex / batch_size) {
                    level_[parent] = std::max(level_[parent], level_[vertex] + 1);
                }
            }
        }
    }

    /// Within the core, only those that an edge or a child outside the core gives it.
    [[nodiscard]] std::span<const Index> neighbours(Index vertex) const {
        return std::span{neighbours_}.subspan(start_[vertex], start_[vertex + 1] - start_[vertex]);
    }

    [[nodiscard]] Index pivot_count() const {
        return static_cast<Index>(std::count(in_core_.begin(), in_core_.end(), false));
    }

    /// The pivots by batch, level and degree, and then the core.
    [[nodiscard]] std::vector<Index> order() const {
        std::vector<Index> order(level_.size());
        std::iota(order.begin(), order.end(), 0);
        const auto key = [this](Index vertex) {
            return std::uint64_t{level_[vertex]} << 32U | neighbours(vertex).size();
        };
        for (Index first = 0; first < order.size(); first += batch_size) {
            const Index last = std::min(first + batch_size, count_of(order));
            std::ranges::stable_sort(order.begin() + first, order.begin() + last, {}, key);
        }
        const auto core = std::stable_partition(order.begin(), order.end(),
                                                [this](Index vertex) { return !in_core_[vertex]; });
        std::sort(core, order.end());
        return order;
    }

private:
    std::vector<Index> start_;
    std::vector<Index> neighbours_;
    std::vector<Index> level_;  ///< Height in the part of the elimination tree in its batch.
    std::vector<bool> in_core_;
};

/// The pairs of core vertices that an edge or the elimination of a pivot joins, as ranks, in order.
std::vector<std::pair<Index, Index>> core_entries(const EliminationPlan& plan,
                                                  const Adjacency& graph) {
    std::vector<std::pair<Index, Index>> pairs;
    for (Index pivot = 0; pivot < plan.core_start; ++pivot) {
        // A pivot's neighbours are handed on to its parent, so the last before the core has them
        // all.
        const auto column = plan.column(pivot);
        for (std::size_t a = 0; a < column.size() && column[0] >= plan.core_start; ++a) {
            for (const Index other : column.subspan(a + 1)) {
                pairs.emplace_back(column[a], other);
            }
        }
    }
    for (Index rank = plan.core_start; rank < plan.vertex.size(); ++rank) {
        for (const auto& [edge, other] : graph.at(plan.vertex[rank])) {
            if (other < plan.rank.size() && plan.rank[other] > rank) {
                pairs.emplace_back(rank, plan.rank[other]);
            }
        }
    }
    std::ranges::sort(pairs);
    pairs.erase(std::unique(pairs.begin(), pairs.end()), pairs.end());
    return pairs;
}

void lay_out_pivots(EliminationPlan& plan, const Adjacency& graph, std::span<const Index> by_amd,
                    Index max_degree) {
    const FilledGraph filled{graph, by_amd, max_degree};
    const std::vector<Index> order = filled.order();
    const std::vector<Index> rank = ranks_of(order);
    plan.core_start = filled.pivot_count();
    plan.vertex.resize(order.size());
    std::ranges::transform(order, plan.vertex.begin(), [&](Index at) { return by_amd[at]; });
    plan.rank = ranks_of(plan.vertex);
    plan.first_entry.reserve(order.size() + 1);
    plan.first_entry.push_back(0);
    for (const Index pivot : std::span{order}.first(plan.core_start)) {
        for (const Index neighbour : filled.neighbours(pivot)) {
            plan.neighbour.push_back(rank[neighbour]);
        }
        std::sort(plan.neighbour.begin() + plan.first_entry.back(), plan.neighbour.end());
        plan.first_entry.push_back(count_of(plan.neighbour));
        const Index degree = count_of(filled.neighbours(pivot));
        if (plan.runs.empty() || plan.runs.back().degree != degree) {
            plan.runs.push_back({degree, 0});
        }
        ++plan.runs.back().pivots;
    }
}

void lay_out_core(EliminationPlan& plan, const Adjacency& graph) {
    const auto pairs = core_entries(plan, graph);
    auto pair = pairs.begin();
    for (Index rank = plan.core_start; rank < plan.vertex.size(); ++rank) {
        for (; pair != pairs.end() && pair->first == rank; ++pair) {
            plan.neighbour.push_back(pair->second);
        }
        plan.first_entry.push_back(count_of(plan.neighbour));
    }
    plan.neighbour.shrink_to_fit();
}

void list_fill(EliminationPlan& plan) {
    for (Index pivot = 0; pivot < plan.core_start; ++pivot) {
        if (plan.column(pivot).size() <= EliminationPlan::max_listed_degree) {
            plan.for_each_fill(plan.column(pivot), [&](std::size_t, std::size_t, Index entry) {
                plan.fill.push_back(entry);
            });
        }
    }
    plan.fill.shrink_to_fit();
}

void locate_edges(EliminationPlan& plan, std::span<const Index> from, std::span<const Index> to) {
    const Index unknowns = count_of(plan.rank);
    const auto rank = [&](Index vertex) {
        return vertex < unknowns ? plan.rank[vertex] : unknowns;
    };
    const auto batch_of = [&](Index edge) {
        return std::min(rank(from[edge]), rank(to[edge])) / batch_size;
    };
    plan.first_edge.resize(unknowns / batch_size + 2);
    for (Index edge = 0; edge < from.size(); ++edge) {
        ++plan.first_edge[batch_of(edge) + 1];
    }
    std::partial_sum(plan.first_edge.begin(), plan.first_edge.end(), plan.first_edge.begin());
    std::vector<Index> next = plan.first_edge;
    plan.edges.resize(from.size());
    for (Index edge = 0; edge < from.size(); ++edge) {
        EliminationPlan::Edge ends{edge, rank(from[edge]), rank(to[edge]),
                                   count_of(plan.neighbour)};
        const auto [first, second] = std::minmax(ends.from, ends.to);
        if (second < unknowns && first != second) {
            const auto column = plan.column(first);
            ends.entry =
                plan.first_entry[first] +
                static_cast<Index>(std::ranges::lower_bound(column, second) - column.begin());
        } else if (first != second) {
            const auto [unknown, given] = std::minmax(from[edge], to[edge]);
            plan.boundary_edges.push_back({edge, unknown, given});
        }
        plan.edges[next[batch_of(edge)]++] = ends;
    }
}

}  // namespace

EliminationPlan::EliminationPlan(Index unknowns, const Adjacency& graph,
                                 std::span<const Index> from, std::span<const Index> to,
                                 Core core) {
    const Ordering ordering = minimum_degree_order(unknowns, graph);
    const bool is_heavy =
        ordering.multiplications > heavy_fill_per_edge * static_cast<double>(from.size());
    const bool leaves_core = core == Core::wherever_dense || (core == Core::where_faster && is_heavy);
    lay_out_pivots(*this, graph, ordering.vertices, leaves_core ? max_listed_degree : none);
    lay_out_core(*this, graph);
    list_fill(*this);
    locate_edges(*this, from, to);
}

}  // namespace caudal
