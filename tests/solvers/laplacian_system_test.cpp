#include "solvers/laplacian_system.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <random>

#include "solvers/cholmod.hpp"

namespace caudal {
namespace {

using Core = EliminationPlan::Core;

/// A linear network whose last vertex is given.
struct LinearNetwork {
    LinearNetwork(Index unknowns, std::vector<Index> starts, std::vector<Index> ends, Core core)
        : from{std::move(starts)},
          to{std::move(ends)},
          plan{unknowns, Adjacency{unknowns + 1, from, to}, from, to, core},
          system{plan},
          conductance(from.size(), 1.0),
          offset(from.size()),
          outflow(unknowns + 1),
          potential(unknowns + 1, 5.0) {}

    /// Each vertex is joined to a later one up to `reach` away, and some to more.
    static LinearNetwork random(Index unknowns, Index extra_edges, Index reach, Core core) {
        std::mt19937 draw{7};
        std::vector<Index> from;
        std::vector<Index> to;
        for (Index edge = 0; edge < unknowns + extra_edges; ++edge) {
            from.push_back(edge % unknowns);
            const Index span = std::min(reach, unknowns - from.back());
            to.push_back(from.back() + 1 + static_cast<Index>(draw() % span));
        }
        return {unknowns, from, to, core};
    }

    /// Every unknown vertex is joined to every other, and the first, by edge 0, to the given one.
    static LinearNetwork clique(Index unknowns) {
        std::vector<Index> from{unknowns};
        std::vector<Index> to{0};
        for (Index a = 0; a < unknowns; ++a) {
            for (Index b = 0; b < a; ++b) {
                from.push_back(a);
                to.push_back(b);
            }
        }
        return {unknowns, from, to, Core::wherever_dense};
    }

    std::optional<Index> solve() { return system.solve({conductance, offset}, outflow, potential); }

    void check_balance() {
        std::mt19937 draw{7};
        const auto value = [&] { return 0.1 + static_cast<double>(draw() % 1000) / 100.0; };
        std::ranges::generate(conductance, value);
        std::ranges::generate(offset, value);
        std::ranges::generate(outflow, [&] { return value() / static_cast<double>(from.size()); });
        REQUIRE_FALSE(solve());
        for (Index edge = 0; edge < from.size(); ++edge) {
            const double drop = potential[from[edge]] - potential[to[edge]];
            const double flow = offset[edge] + conductance[edge] * drop;
            outflow[from[edge]] += flow;
            outflow[to[edge]] -= flow;
        }
        outflow.pop_back();
        CHECK(std::ranges::all_of(outflow, [](double error) { return std::abs(error) < 1e-8; }));
    }

    std::vector<Index> from;
    std::vector<Index> to;
    EliminationPlan plan;
    LaplacianSystem system;
    std::vector<double> conductance;
    std::vector<double> offset;
    std::vector<double> outflow;
    std::vector<double> potential;
};

}  // namespace

TEST_CASE("flows balance at every unknown vertex, from trees to dense graphs") {
    // The last has pivots above the degree whose fill is listed.
    for (const Index extra_edges : {0, 30, 1500}) {
        LinearNetwork::random(60, extra_edges, 60, Core::never).check_balance();
    }
}

TEST_CASE("flows balance in a network of many batches") {
    LinearNetwork::random(11 * EliminationPlan::batch_size, 9000, 12, Core::never).check_balance();
}

TEST_CASE("flows balance with a core") {
    LinearNetwork network = LinearNetwork::random(600, 1500, 600, Core::wherever_dense);
    CHECK(network.plan.core_start > 100);
    CHECK(network.plan.core_start < 500);
    network.check_balance();
}

TEST_CASE("a core is chosen only where fill is heavy") {
    CHECK(LinearNetwork::random(600, 100, 600, Core::where_faster).plan.core_start == 600);
    CHECK(LinearNetwork::random(2000, 6000, 2000, Core::where_faster).plan.core_start < 2000);
}

TEST_CASE("a core that hangs on a trace of conductance keeps its precision") {
    LinearNetwork network = LinearNetwork::clique(40);
    REQUIRE(network.plan.core_start == 0);
    for (const double trace : {1e-3, 1e-12, 1e-16}) {
        network.conductance[0] = trace;
        network.outflow[0] = 2.0 * trace;
        REQUIRE_FALSE(network.solve());
        CHECK(std::abs(network.potential[39] - 3.0) < 1e-6);
    }
}

TEST_CASE("a vertex with no path to ground is named") {
    CHECK(LinearNetwork{3, {0, 1}, {3, 2}, Core::never}.solve().value_or(0) > 0);

    LinearNetwork in_core = LinearNetwork::clique(40);
    in_core.conductance[0] = 0.0;
    CHECK(in_core.solve().has_value());
    in_core.check_balance();  // Nothing is left of the solve that failed.
}

TEST_CASE("CHOLMOD solves a definite system and refuses an indefinite one" *
          doctest::skip(CAUDAL_CROSS_BUILD)) {
    const auto cholmod = Cholmod::analyse(2, std::vector<Index>{1}, std::vector<Index>{0});
    REQUIRE(cholmod);
    const std::vector diagonal{2.0, 3.0};
    std::vector sides{4.0, 7.0};
    REQUIRE(cholmod->solve(diagonal, std::vector{1.0}, sides));
    CHECK(sides[0] == doctest::Approx(1.0));
    CHECK(sides[1] == doctest::Approx(2.0));
    CHECK_FALSE(cholmod->solve(diagonal, std::vector{3.0}, sides));
}

}  // namespace caudal
