#include "solvers/skeleton.hpp"

#include <algorithm>
#include <utility>

namespace caudal {
namespace {

/// A longer chain is cut, so that a lone one does not make a layer of each edge.
constexpr Index longest_chain = 16;
/// Chains that are laid out in layers together. Their numbers fit the first-level cache.
constexpr Index chains_in_batch = 1024;

}  // namespace

/// Finds the trees and then the chains.
struct Skeleton::Parts {
    struct Branch {
        Index edge = 0;
        Index inner = 0;
        Index outer = 0;
    };
    struct Chain {
        Index first = 0;  ///< In `chained`.
        Index length = 0;
    };

    Parts(const Adjacency& whole, std::size_t edges, std::vector<bool> is_kept)
        : graph{whole}, is_joint{std::move(is_kept)}, is_branch(edges), degree(is_joint.size()) {
        const Index vertices = count_of(degree);
        for (Index at = 0; at < vertices; ++at) {
            degree[at] = count_of(graph.at(at));
        }
        for (Index at = 0; at < vertices; ++at) {
            prune(at);
        }
        for (Index at = 0; at < vertices; ++at) {
            is_joint[at] = is_joint[at] || (degree[at] != 2 && degree[at] != cut_off);
        }
        for (Index at = 0; at < vertices; ++at) {
            if (is_joint[at]) {
                follow_chains(at);
            }
        }
        // What is left are rings that nothing else touches.
        for (Index at = 0; at < vertices; ++at) {
            if (!is_joint[at] && degree[at] == 2) {
                is_joint[at] = true;
                follow_chains(at);
            }
        }
    }

    /// Takes the one edge that is left at a vertex, and so the vertex too.
    Adjacency::Incidence take_last_edge(Index at) {
        const auto last = *std::ranges::find_if(
            graph.at(at), [this](Adjacency::Incidence each) { return !is_branch[each.edge]; });
        is_branch[last.edge] = true;
        degree[at] = cut_off;
        return last;
    }

    void prune(Index leaf) {
        while (degree[leaf] == 1 && !is_joint[leaf]) {
            const auto [stem, parent] = take_last_edge(leaf);
            trees.push_back({stem, parent, leaf});
            --degree[parent];
            leaf = parent;
        }
    }

    void follow_chains(Index start) {
        for (const auto [first, neighbour] : graph.at(start)) {
            if (is_branch[first] || is_joint[neighbour]) {
                continue;
            }
            is_branch[first] = true;
            chains.push_back({count_of(chained), 1});
            chained.push_back({first, start, neighbour});
            for (Index at = neighbour; !is_joint[at]; at = chained.back().outer) {
                const auto [next, further] = take_last_edge(at);
                if (chains.back().length == longest_chain && !is_joint[further]) {
                    is_joint[at] = true;
                    chains.push_back({count_of(chained), 0});
                }
                ++chains.back().length;
                chained.push_back({next, at, further});
            }
        }
    }

    static constexpr Index cut_off = std::numeric_limits<Index>::max();

    const Adjacency& graph;
    std::vector<bool> is_joint;   ///< By vertex.
    std::vector<bool> is_branch;  ///< By edge.
    std::vector<Index> degree;    ///< By vertex: its edges outside the trees, or `cut_off`.
    std::vector<Branch> trees;    ///< Each comes before the one that it hangs on.
    std::vector<Branch> chained;
    std::vector<Chain> chains;
};

Skeleton::Skeleton(Index unknowns, const Adjacency& graph, std::span<const Index> from,
                   std::span<const Index> to, std::vector<bool> is_kept)
    : unknown_vertices{unknowns}, joint(is_kept.size(), no_joint), place(from.size()) {
    std::fill(is_kept.begin() + unknowns, is_kept.end(), true);
    const Parts parts{graph, from.size(), std::move(is_kept)};
    for (Index at = 0; at < joint.size(); ++at) {
        if (parts.is_joint[at]) {
            joint[at] = count_of(vertex);
            vertex.push_back(at);
        }
    }
    for (auto* by_place : {&edge, &inner, &outer}) {
        by_place->reserve(from.size());
    }
    direction.reserve(from.size());
    for (Index number = 0; number < from.size(); ++number) {
        if (!parts.is_branch[number]) {
            add(number, from[number], to[number], false);
        }
    }
    first_branch = count_of(edge);
    add_chains(parts, from);
    first_of_trees = count_of(edge);
    for (const Parts::Branch& branch : parts.trees) {
        add(branch.edge, branch.inner, branch.outer, from[branch.edge] != branch.inner);
    }
    plan_joints();
}

void Skeleton::add(Index number, Index from, Index to, bool is_reversed) {
    place[number] = count_of(edge);
    edge.push_back(number);
    inner.push_back(from);
    outer.push_back(to);
    direction.push_back(is_reversed ? -1.0F : 1.0F);
}

void Skeleton::add_chains(const Parts& parts, std::span<const Index> from) {
    std::vector<Parts::Chain> chains = parts.chains;
    for (Index first = 0; first < chains.size(); first += chains_in_batch) {
        auto batch =
            std::span{chains}.subspan(first, std::min(chains_in_batch, count_of(chains) - first));
        std::ranges::stable_sort(batch, std::greater{}, &Parts::Chain::length);
        for (const Parts::Chain chain : batch) {
            chain_start.push_back(joint[parts.chained[chain.first].inner]);
            chain_end.push_back(joint[parts.chained[chain.first + chain.length - 1].outer]);
        }
        for (Index depth = 0; !batch.empty(); ++depth) {
            Layer layer{count_of(edge), first, count_of(batch), 0};
            for (const Parts::Chain chain : batch) {
                const Parts::Branch& branch = parts.chained[chain.first + depth];
                add(branch.edge, branch.inner, branch.outer, from[branch.edge] != branch.inner);
                layer.unfinished += chain.length > depth + 1 ? 1 : 0;
            }
            layers.push_back(layer);
            batch = batch.first(layer.unfinished);
        }
    }
}

void Skeleton::plan_joints() {
    const auto joints_at = [this](std::vector<Index> ends, const std::vector<Index>& by_place) {
        for (const Index end : std::span{by_place}.first(first_branch)) {
            ends.push_back(joint[end]);
        }
        return ends;
    };
    const std::vector<Index> from = joints_at(chain_start, inner);
    const std::vector<Index> to = joints_at(chain_end, outer);
    const Index given = count_of(joint) - unknown_vertices;
    plan_.emplace(count_of(vertex) - given, Adjacency{count_of(vertex), from, to}, from, to);
}

const EliminationPlan& Skeleton::whole_plan() const {
    std::call_once(whole_plan_made_, [this] {
        std::vector<Index> from = inner;
        std::vector<Index> to = outer;
        for (Index at = first_branch; at < edge.size(); ++at) {
            if (direction[at] < 0.0F) {
                std::swap(from[at], to[at]);
            }
        }
        whole_plan_.emplace(unknown_vertices, Adjacency{count_of(joint), from, to}, from, to);
    });
    return *whole_plan_;
}

}  // namespace caudal
