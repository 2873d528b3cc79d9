// Trees and chains, which the trials leave out of the linear system.

#include <cmath>

#include "tests/engine/hydraulics/solved.hpp"
#include "tests/support/random_models.hpp"

namespace caudal {
namespace {

/// A loop from A through B and C, and a tree from B that ends in the idle junction F.
const std::string loop_and_tree = R"(
[OPTIONS]
UNITS LPS
[RESERVOIRS]
R 60
[JUNCTIONS]
A 0 1
B 0 2
C 0 3
D 0 4
E 0 5
F 0 0
[PIPES]
RA R A 100 200 120
AB A B 300 150 120
CB C B 200 100 120
CA C A 400 100 120
DB D B 200 100 120
EF E F 0.1 1000 120
[VALVES]
DE D E 100 TCV 5
)";

double greatest_difference(const std::vector<double>& a, const std::vector<double>& b) {
    double difference = 0.0;
    for (std::size_t at = 0; at < a.size(); ++at) {
        const double here = std::abs(a[at] - b[at]);
        difference = here <= difference ? difference : here;
    }
    return difference;
}

/// One in which every node is a joint.
std::shared_ptr<const Topology> unreduced(Network network) {
    network.hydraulics.pressure_driven.enabled = true;
    auto topology = std::make_shared<const Topology>(network);
    REQUIRE_FALSE(topology->skeleton.has_branches());
    return topology;
}

/// Runs a network on two topologies, which must give the same trials and results.
void check_runs_alike(const Network& network, std::shared_ptr<const Topology> topology) {
    Simulation reduced{network, std::move(topology)};
    Simulation whole{network, unreduced(network)};
    Seconds span = 0;
    do {
        CHECK(reduced.solve().trials == whole.solve().trials);
        CHECK(greatest_difference(reduced.state().head, whole.state().head) < 1e-4);
        CHECK(greatest_difference(reduced.state().flow, whole.state().flow) < 1e-6);
        span = reduced.advance();
        REQUIRE(span == whole.advance());
    } while (span > 0);
}

}  // namespace

TEST_CASE("a tree carries its demands, and a short, wide dead end carries nothing at all") {
    const Solved run{loop_and_tree};
    CHECK(run.flow("DB") == close_to(-9.0, 1e-12));
    CHECK(run.flow("DE") == close_to(5.0, 1e-12));
    CHECK(run.flow("EF") == 0.0);
}

TEST_CASE("the reduction changes neither the trials nor the results of random networks") {
    for (const char* friction : {"H-W", "D-W"}) {
        for (unsigned seed = 0; seed < 8; ++seed) {
            CAPTURE(friction);
            CAPTURE(seed);
            RandomModelOptions options{.friction = friction};
            options.hours = 3;
            const Network network = model_of(random_model(seed, options));
            const auto topology = std::make_shared<const Topology>(network);
            REQUIRE(topology->skeleton.has_branches());
            check_runs_alike(network, topology);
        }
    }
}

TEST_CASE("branches follow controls, damping and trials that run out") {
    for (const char* more : {"[CONTROLS]\nLINK CB CLOSED AT TIME 1\nLINK DE 500 AT TIME 2\n"
                             "LINK CB OPEN AT TIME 3\n[TIMES]\nDURATION 4",
                             "[CONTROLS]\nLINK DE 900 IF NODE E ABOVE 50",
                             "[OPTIONS]\nDAMPLIMIT 0.5", "[OPTIONS]\nTRIALS 1"}) {
        CAPTURE(std::string{more});
        Network network = model_of(loop_and_tree + more);
        network.convergence.recovers = false;
        check_runs_alike(network, {});
    }
}

TEST_CASE("a shared topology serves a network whose branches have gained outlets or a PRV") {
    const auto topology = std::make_shared<const Topology>(model_of(loop_and_tree));
    check_runs_alike(model_of(loop_and_tree + "[EMITTERS]\nC 0.5\nE 0.5"), topology);
    check_runs_alike(model_of(loop_and_tree + "[OPTIONS]\nDEMAND MODEL PDA\nREQUIRED PRESSURE 70"),
                     topology);

    Network network = model_of(loop_and_tree);
    auto& valve = std::get<Valve>(network.links.back().kind);
    valve.type = ValveType::prv;
    valve.setting = 20.0;
    Simulation simulation{network, topology};
    simulation.solve();
    CHECK(simulation.state().head[network.links.back().to] == close_to(20.0, 1e-6));
}

}  // namespace caudal
