#include "solvers/reduced_system.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <random>

namespace caudal {
namespace {

struct EdgeList {
    Index unknowns = 0;  ///< One more vertex follows them, and is given.
    std::vector<Index> from;
    std::vector<Index> to;

    /// A tree, in which each vertex hangs on one up to `reach` later, and some edges that close
    /// loops. Edges point either way.
    static EdgeList random(Index unknowns, Index loops, Index reach) {
        std::mt19937 draw{unknowns + loops};
        EdgeList graph{unknowns, {}, {}};
        for (Index edge = 0; edge < unknowns + loops; ++edge) {
            const Index start = edge < unknowns ? edge : static_cast<Index>(draw() % unknowns);
            const Index span = std::min(edge < unknowns ? reach : 40 * reach, unknowns - start);
            const Index end = start + 1 + static_cast<Index>(draw() % span);
            const bool is_reversed = draw() % 2 == 0;
            graph.from.push_back(is_reversed ? end : start);
            graph.to.push_back(is_reversed ? start : end);
        }
        return graph;
    }
};

struct ReducedNetwork {
    explicit ReducedNetwork(EdgeList list, const std::vector<Index>& kept = {})
        : graph{std::move(list)},
          skeleton{graph.unknowns, Adjacency{graph.unknowns + 1, graph.from, graph.to}, graph.from,
                   graph.to, marks(kept)},
          system{skeleton},
          outflow(graph.unknowns),
          potential(graph.unknowns + 1, 5.0) {
        draw_values();
        draw_outflows();
    }

    [[nodiscard]] std::vector<bool> marks(const std::vector<Index>& kept) const {
        std::vector<bool> is_kept(graph.unknowns + 1);
        for (const Index vertex : kept) {
            is_kept[vertex] = true;
        }
        return is_kept;
    }

    double value() { return 0.1 + static_cast<double>(draw() % 1000) / 100.0; }
    void draw_values() {
        for (Index edge = 0; edge < graph.from.size(); ++edge) {
            system.conductance(edge) = value();
            system.offset(edge) = value() - 5.0;
        }
    }
    void draw_outflows() {
        std::ranges::generate(outflow, [&] { return (value() - 2.0) / graph.unknowns; });
    }

    std::optional<Index> solve() {
        const std::optional<Index> floating = system.solve(outflow, potential);
        system.follow(potential);
        system.complete(potential);
        return floating;
    }
    double flow(Index edge) { return system.edges().flow[skeleton.place[edge]]; }

    /// Solves with a ground of conductance 2 to a potential of 1 at these vertices, and checks
    /// every edge's law and every vertex's balance, which together have one solution.
    void check(const std::vector<Index>& grounded = {}) {
        for (const Index vertex : grounded) {
            system.ground(vertex, 2.0, 1.0);
        }
        REQUIRE_FALSE(solve());
        std::vector<double> excess = outflow;
        excess.push_back(0.0);
        for (const Index vertex : grounded) {
            excess[vertex] += 2.0 * (potential[vertex] - 1.0);
        }
        double worst = 0.0;
        const auto note = [&](double error) { worst += error * error; };
        for (Index edge = 0; edge < graph.from.size(); ++edge) {
            const double drop = potential[graph.from[edge]] - potential[graph.to[edge]];
            note(flow(edge) - system.offset(edge) - system.conductance(edge) * drop);
            note(system.edges().drop[skeleton.place[edge]] - drop);
            excess[graph.from[edge]] += flow(edge);
            excess[graph.to[edge]] -= flow(edge);
        }
        std::for_each(excess.begin(), excess.end() - 1, note);
        CHECK(std::sqrt(worst) < 1e-8);
    }

    EdgeList graph;
    Skeleton skeleton;
    ReducedSystem system;
    std::vector<double> outflow;
    std::vector<double> potential;
    std::mt19937 draw{3};
};

/// Vertices 0 to 2 in a ring with the given vertex 5, and the tree 1 - 3 - 4.
EdgeList ring_with_tree() {
    return {5, {5, 1, 1, 2, 1, 4}, {0, 0, 2, 5, 3, 3}};
}

}  // namespace

TEST_CASE("a skeleton keeps only the vertices where loops meet, and those it is told to") {
    const ReducedNetwork plain{ring_with_tree()};
    CHECK(plain.skeleton.vertex == std::vector<Index>{5});
    CHECK(plain.skeleton.first_branch == 0);
    CHECK(plain.skeleton.first_of_trees == 4);

    const ReducedNetwork marked{ring_with_tree(), {3, 4}};
    CHECK(marked.skeleton.vertex == std::vector<Index>{1, 3, 4, 5});
    CHECK(marked.skeleton.place[5] < marked.skeleton.first_branch);
}

TEST_CASE("a reduced system obeys every law and balance as its values and outflows change") {
    // Trees alone, long chains, a dense graph, and chains in several batches.
    for (const EdgeList& graph :
         {ring_with_tree(), EdgeList::random(80, 0, 4), EdgeList::random(300, 5, 1),
          EdgeList::random(40, 200, 40), EdgeList::random(9000, 1500, 2)}) {
        CAPTURE(graph.unknowns);
        ReducedNetwork network{graph, {2}};
        network.check();
        network.draw_values();
        network.check({2});
        network.draw_outflows();
        network.check();
    }
}

TEST_CASE("a ground on a branch is solved for, and leaves nothing behind") {
    ReducedNetwork network{ring_with_tree(), {0}};
    network.check();
    const std::vector<double> before = network.potential;
    for (const Index on_branch : {2, 4}) {
        REQUIRE(network.skeleton.joint[on_branch] == Skeleton::no_joint);
        network.check({0, on_branch});
        network.check();
        CHECK(network.potential == before);
    }
}

TEST_CASE("a graph with nothing to reduce is solved as it is") {
    ReducedNetwork network{ring_with_tree(), {0, 1, 2, 3, 4}};
    REQUIRE_FALSE(network.skeleton.has_branches());
    network.check({4});
}

TEST_CASE("branches balance exactly beside conductances that differ by 1e16") {
    ReducedNetwork network{ring_with_tree()};
    network.outflow = {0.25, 0.5, 0.0, 0.125, 0.0};
    for (Index edge = 0; edge < 6; ++edge) {
        network.system.conductance(edge) = edge == 2 ? 1e-8 : 1e8;
        network.system.offset(edge) = 0.0;
    }
    REQUIRE_FALSE(network.solve());
    CHECK(std::abs(network.flow(0) - 0.875) < 1e-15);
    CHECK(std::abs(network.flow(3)) < 1e-15);
    CHECK(network.flow(4) == 0.125);
    CHECK(network.flow(5) == 0.0);
    CHECK_FALSE(std::signbit(network.flow(5)));
}

TEST_CASE("a tree or a ring with no path to ground is named") {
    for (const EdgeList& graph :
         {EdgeList{4, {4, 1, 2}, {0, 2, 3}}, EdgeList{4, {4, 1, 2, 3}, {0, 2, 3, 1}}}) {
        ReducedNetwork network{graph};
        CHECK(network.solve().value_or(0) > 0);
        CHECK(network.potential == std::vector(5, 5.0));
        network.check({2});
    }
}

}  // namespace caudal
