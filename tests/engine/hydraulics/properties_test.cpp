// What must hold on any network, tried on seeded random ones.

#include <array>
#include <cmath>

#include "io/inp/writer.hpp"
#include "tests/engine/hydraulics/solved.hpp"
#include "tests/support/random_models.hpp"
#include "tests/support/residuals.hpp"

namespace caudal {
namespace {

constexpr unsigned seeds = 12;

Solved solve_random(unsigned seed, RandomModelOptions options) {
    options.hours = 3;
    return Solved{model_of(random_model(seed, options))};
}

/// Compares the last steps, element by ID, in SI.
void check_same(const Solved& a, const Solved& b, Tolerances tolerances) {
    double head_error = 0.0;
    double flow_error = 0.0;
    for (Index node = 0; node < a.network.nodes.size(); ++node) {
        const double other = b.end.head[b.node(a.network.nodes[node].id)];
        head_error = std::max(head_error, std::abs(a.end.head[node] - other));
    }
    for (Index link = 0; link < a.network.links.size(); ++link) {
        const Link& data = a.network.links[link];
        const Index twin = b.link(data.id);
        const bool same_way =
            a.network.nodes[data.from].id == b.network.nodes[b.network.links[twin].from].id;
        const double other = (same_way ? 1.0 : -1.0) * b.end.flow_through(twin);
        flow_error = std::max(flow_error, std::abs(a.end.flow_through(link) - other));
    }
    CHECK(head_error <= tolerances.head);
    CHECK(flow_error <= tolerances.flow);
}

}  // namespace

TEST_CASE("mass and energy balance on random networks") {
    for (const char* friction : {"H-W", "D-W", "C-M"}) {
        for (unsigned seed = 0; seed < seeds; ++seed) {
            CAPTURE(friction);
            CAPTURE(seed);
            const Solved run = solve_random(seed, {.friction = friction});
            REQUIRE(run.balanced());
            for (const State& state : run.states) {
                CHECK(faults_of(run.network, AuditedResults::of(state), {0.002, 1e-6}) == "");
            }
            CHECK(run.end.balance.ratio() == close_to(1.0, 1e-4));
        }
    }
}

TEST_CASE("results do not depend on row order, pipe direction or a round trip through a file") {
    for (unsigned seed = 0; seed < seeds; ++seed) {
        CAPTURE(seed);
        const Solved run = solve_random(seed, {});
        check_same(run, solve_random(seed, {.shuffle_rows = true}), {1e-4, 1e-6});
        check_same(run, solve_random(seed, {.reverse_pipes = true}), {1e-3, 1e-5});
        check_same(run, Solved{model_of(inp::write_text(run.network))}, {1e-6, 1e-7});
    }
}

TEST_CASE("results do not depend on the units") {
    constexpr double gallon = 3.785411784;  // L
    constexpr std::array<std::pair<const char*, double>, 10> units{{
        {"CFS", 1.0 / 28.316846592},
        {"GPM", 60.0 / gallon},
        {"MGD", 0.0864 / gallon},
        {"IMGD", 0.0864 / 4.54609},
        {"AFD", 86400.0 / 1233481.83754752},
        {"LPM", 60.0},
        {"MLD", 0.0864},
        {"CMH", 3.6},
        {"CMD", 86.4},
        {"CMS", 0.001},
    }};
    for (unsigned seed = 0; seed < units.size(); ++seed) {
        const auto [unit, per_lps] = units.at(seed);
        CAPTURE(seed);
        for (const char* friction : {"H-W", "D-W"}) {
            // EPANET's conversion factors are rounded, by up to 0.012%.
            check_same(solve_random(seed, {.friction = friction}),
                       solve_random(seed, {.friction = friction,
                                           .flow_unit = unit,
                                           .flow_per_lps = per_lps,
                                           .us_units = seed < 5}),
                       {0.02, 5e-5});
        }
    }
}

TEST_CASE("random networks thick with valves balance, and keep every valve's conditions") {
    int recovered = 0;
    for (unsigned seed = 0; seed < 400; ++seed) {
        CAPTURE(seed);
        const Solved run{
            model_of(random_model(seed, {.hard = true, .valves_meet = seed % 2 == 0}))};
        CHECK(run.balanced());
        CHECK(faults_of(run.network, AuditedResults::of(run.end), {0.15, 2e-4}) == "");
        recovered += run.steps.front().recovered ? 1 : 0;
    }
    CHECK(recovered > 0);
}

TEST_CASE("the audit sees a wrong head, flow or status") {
    const Solved run = solve_random(1, {});
    const auto faults_after = [&](auto change) {
        AuditedResults solution = AuditedResults::of(run.end);
        change(solution);
        return faults_of(run.network, solution, {0.002, 1e-6});
    };
    CHECK(faults_after([](AuditedResults& it) { it.head[3] += 0.05; }) != "");
    CHECK(faults_after([](AuditedResults& it) { it.flow[3] += 1e-5; }) != "");
    CHECK(faults_after([](AuditedResults& it) { it.status[3] = LinkStatus::closed; }) != "");
}

}  // namespace caudal
