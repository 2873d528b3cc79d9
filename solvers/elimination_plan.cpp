#include "solvers/elimination_plan.hpp"

#include <amd.h>

#include <algorithm>
#include <limits>
#include <new>
#include <numeric>
#include <utility>

namespace caudal {
namespace {

constexpr Index none = std::numeric_limits<Index>::max();

std::vector<Index> minimum_degree_order(Index unknowns, const Adjacency& graph) {
    std::vector<int> start{0};
    std::vector<int> rows;
    for (Index vertex = 0; vertex < unknowns; ++vertex) {
        for (const auto& [edge, neighbour] : graph.at(vertex)) {
            if (neighbour < unknowns) {
                rows.push_back(static_cast<int>(neighbour));
            }
        }
        start.push_back(static_cast<int>(rows.size()));
    }
    std::vector<int> order(unknowns);
    std::iota(order.begin(), order.end(), 0);
    if (!rows.empty() && amd_order(static_cast<int>(unknowns), start.data(), rows.data(),
                                   order.data(), nullptr, nullptr) == AMD_OUT_OF_MEMORY) {
        throw std::bad_alloc{};
    }
    return {order.begin(), order.end()};
}

std::vector<Index> ranks_of(std::span<const Index> order) {
    std::vector<Index> rank(order.size());
    for (Index position = 0; position < order.size(); ++position) {
        rank[order[position]] = position;
    }
    return rank;
}

/// Each vertex's neighbours at the moment of its elimination, and its height in the elimination
/// tree. Both are the same for every order that eliminates children before their parents.
class FilledGraph {
public:
    FilledGraph(const Adjacency& graph, std::span<const Index> order)
        : start_(order.size()), degree_(order.size()), level_(order.size()) {
        const std::vector<Index> rank = ranks_of(order);
        std::vector<Index> listed_for(order.size(), none);
        std::vector<Index> first_child(order.size(), none);
        std::vector<Index> next_sibling(order.size(), none);
        for (const Index vertex : order) {
            start_[vertex] = count_of(neighbours_);
            Index parent = none;
            const auto list = [&](Index other) {
                if (other < order.size() && rank[other] > rank[vertex] &&
                    std::exchange(listed_for[other], vertex) != vertex) {
                    neighbours_.push_back(other);
                    parent = parent == none || rank[other] < rank[parent] ? other : parent;
                }
            };
            for (const auto& incidence : graph.at(vertex)) {
                list(incidence.neighbour);
            }
            for (Index child = first_child[vertex]; child != none; child = next_sibling[child]) {
                for (Index k = 0; k < degree_[child]; ++k) {
                    list(neighbours_[start_[child] + k]);
                }
            }
            degree_[vertex] = count_of(neighbours_) - start_[vertex];
            if (parent != none) {
                next_sibling[vertex] = std::exchange(first_child[parent], vertex);
                level_[parent] = std::max(level_[parent], level_[vertex] + 1);
            }
        }
    }

    [[nodiscard]] std::span<const Index> neighbours(Index vertex) const {
        return std::span{neighbours_}.subspan(start_[vertex], degree_[vertex]);
    }

    [[nodiscard]] std::vector<Index> order_by_level_and_degree() const {
        std::vector<Index> order(level_.size());
        std::iota(order.begin(), order.end(), 0);
        std::ranges::stable_sort(order, [this](Index a, Index b) {
            return std::pair{level_[a], degree_[a]} < std::pair{level_[b], degree_[b]};
        });
        return order;
    }

private:
    std::vector<Index> start_;
    std::vector<Index> degree_;
    std::vector<Index> level_;
    std::vector<Index> neighbours_;
};

void lay_out_entries(EliminationPlan& plan, const FilledGraph& filled) {
    const std::vector<Index> rank = ranks_of(plan.pivots);
    plan.first_entry.resize(plan.pivots.size());
    for (const Index pivot : plan.pivots) {
        plan.first_entry[pivot] = count_of(plan.entries);
        for (const Index neighbour : filled.neighbours(pivot)) {
            plan.entries.push_back({neighbour, {}});
        }
        std::sort(
            plan.entries.begin() + plan.first_entry[pivot], plan.entries.end(),
            [&](const auto& a, const auto& b) { return rank[a.neighbour] < rank[b.neighbour]; });
        const Index degree = count_of(filled.neighbours(pivot));
        if (plan.runs.empty() || plan.runs.back().degree != degree) {
            plan.runs.push_back({degree, 0});
        }
        ++plan.runs.back().pivots;
    }
}

std::span<EliminationPlan::Entry> column_of(EliminationPlan& plan, const FilledGraph& filled,
                                            Index pivot) {
    return std::span{plan.entries}.subspan(plan.first_entry[pivot],
                                           filled.neighbours(pivot).size());
}

/// Gives a pooled slot to every entry that elimination writes to, and lists those slots.
std::vector<Index> pool_fill(EliminationPlan& plan, const FilledGraph& filled) {
    std::vector<Index> pooled_slot(plan.entries.size(), none);
    for (const Index pivot : plan.pivots) {
        const auto column = column_of(plan, filled, pivot);
        plan.for_each_fill(column, [&](std::size_t, std::size_t, std::size_t entry) {
            if (pooled_slot[entry] == none) {
                pooled_slot[entry] = plan.slot_count++;
            }
            if (column.size() <= EliminationPlan::max_listed_degree) {
                plan.fill_slots.push_back(pooled_slot[entry]);
            }
        });
    }
    return pooled_slot;
}

/// Points each entry at its one edge or, failing that, at a pooled slot that its edges add into.
void connect_edges(EliminationPlan& plan, const FilledGraph& filled, const Adjacency& graph,
                   std::span<const Index> from, std::span<const Index> pooled_slot) {
    std::vector<EliminationPlan::DirectedSlot> edges;
    for (const Index pivot : plan.pivots) {
        std::size_t position = plan.first_entry[pivot];
        for (auto& entry : column_of(plan, filled, pivot)) {
            edges.clear();
            for (const auto& [edge, neighbour] : graph.at(pivot)) {
                if (neighbour == entry.neighbour) {
                    edges.emplace_back(edge, from[edge] == pivot);
                }
            }
            const Index pooled = pooled_slot[position++];
            if (pooled == none && edges.size() == 1) {
                entry.edge = edges.front();
                continue;
            }
            entry.edge = {pooled == none ? plan.slot_count++ : pooled, false};
            for (const auto edge : edges) {
                plan.pooled_edges.push_back({edge, entry.edge.slot()});
            }
        }
        for (const auto& [edge, neighbour] : graph.at(pivot)) {
            if (neighbour >= plan.pivots.size()) {
                plan.boundary_edges.push_back({{edge, from[edge] == pivot}, pivot, neighbour});
            }
        }
    }
}

}  // namespace

EliminationPlan::EliminationPlan(Index unknowns, const Adjacency& graph,
                                 std::span<const Index> from)
    : edge_count{count_of(from)}, slot_count{count_of(from)} {
    const FilledGraph filled{graph, minimum_degree_order(unknowns, graph)};
    pivots = filled.order_by_level_and_degree();
    lay_out_entries(*this, filled);
    connect_edges(*this, filled, graph, from, pool_fill(*this, filled));
}

}  // namespace caudal
