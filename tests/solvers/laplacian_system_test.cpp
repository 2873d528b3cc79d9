#include "solvers/laplacian_system.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <random>

namespace caudal {

TEST_CASE("flows balance at every unknown vertex, from trees to dense graphs") {
    std::mt19937 draw{7};
    const auto value = [&] { return 0.1 + static_cast<double>(draw() % 1000) / 100.0; };
    constexpr Index unknowns = 60;
    // The last has pivots above the degree whose fill is listed.
    for (const Index extra_edges : {0, 30, 1500}) {
        std::vector<Index> from;
        std::vector<Index> to;
        for (Index edge = 0; edge < unknowns + extra_edges; ++edge) {
            from.push_back(edge % unknowns);
            to.push_back(from.back() + 1 + static_cast<Index>(draw() % (unknowns - from.back())));
        }
        const EliminationPlan plan{unknowns, Adjacency{unknowns + 1, from, to}, from};
        LaplacianSystem system{plan};
        std::ranges::generate(system.conductance(), value);
        std::ranges::generate(system.offset(), value);
        std::vector<double> outflow(unknowns + 1);
        std::ranges::generate(outflow, value);
        std::vector<double> potential(unknowns + 1, 5.0);
        system.begin(outflow);
        REQUIRE_FALSE(system.solve(potential));

        for (Index edge = 0; edge < from.size(); ++edge) {
            const double drop = potential[from[edge]] - potential[to[edge]];
            const double flow = system.offset()[edge] + system.conductance()[edge] * drop;
            outflow[from[edge]] += flow;
            outflow[to[edge]] -= flow;
        }
        outflow.pop_back();
        CHECK(std::ranges::all_of(outflow, [](double error) { return std::abs(error) < 1e-9; }));
    }
}

TEST_CASE("a vertex with no path to ground is named") {
    const std::vector<Index> from{0, 1};
    const std::vector<Index> to{3, 2};
    const EliminationPlan plan{3, Adjacency{4, from, to}, from};
    LaplacianSystem system{plan};
    std::ranges::fill(system.conductance(), 1.0);
    std::vector<double> potential(4);
    system.begin(potential);
    CHECK(system.solve(potential).value_or(0) > 0);
}

}  // namespace caudal
