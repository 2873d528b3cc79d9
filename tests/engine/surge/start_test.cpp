#include "engine/surge/cluster.hpp"
#include "engine/surge/link_element.hpp"
#include "tests/engine/surge/surge_case.hpp"

namespace caudal::surge {
namespace {

/// Every kind of element: pumps in parallel, valves back to back, short, closed and dead-end pipes.
constexpr std::string_view every_element = R"([JUNCTIONS]
A 0 2
B 0
C 0 3
D 0 5
E 0 4
F 0 1
G 0 2
H 0 -1
I 0 1
Stub 5
Dry 0 1
[RESERVOIRS]
R 10
[TANKS]
T 50 5 0 10 10
[PIPES]
P1 A B 2 200 120 1
P2 B T 800 200 120 0 CV
P3 D E 500 100 120
P4 T F 300 100 120
P5 G E 14 100 120
P6 E Stub 200 100 120
P7 Stub T 100 100 120 0 Closed
P8 Stub Dry 100 100 120 0 Closed
P9 H T 400 100 120
P10 E T 400 100 120 0 CV
[PUMPS]
U1 R A HEAD One
U2 R A HEAD Table
U3 R A POWER 3
U4 R A QUADRATIC -0.05 0.2 55
[VALVES]
V1 B C 100 TCV 5
V2 C D 100 PRV 30
V3 F G 100 FCV 3
V4 B H 100 GPV Loss
V5 T I 100 PBV 7
[CURVES]
One 15 50
Table 0 60
Table 10 55
Table 20 40
Table 30 10
Loss 0 0
Loss 10 8
[EMITTERS]
E 0.1
[LEAKAGE]
P3 1 0.01
[OPTIONS]
Emitter Exponent 0.7
)";

constexpr std::string_view quiet =
    "duration = '5 s'\ntime_step = '10 ms'\ndefaults.wave_speed = '1000 m/s'\n";

}  // namespace

TEST_CASE("with no event nothing moves, whatever the elements and options") {
    SurgeCase transient{every_element, fmt::format("{}surge.regulation_time = '20 s'", quiet)};
    CHECK(transient.run().max_head_change < 1e-3);
    transient.options.regulation.clear();
    for (const Friction friction : {Friction::steady, Friction::quasi_steady, Friction::unsteady}) {
        transient.options.friction = friction;
        transient.options.fixed_demands = friction == Friction::quasi_steady;
        CHECK(transient.run().max_head_change < 1e-5);
        CHECK(transient.summary.nodes[3].head.initial == near(30.0, 1e-4));
    }
}

TEST_CASE("every element comes through a violent transient above vapour pressure") {
    SurgeCase transient{
        every_element,
        fmt::format("{}event = [{{pump = 'U1', trip = 0}}, {{pump = 'U2', trip = 0}},\n"
                    "{{pump = 'U3', trip = 0}}, {{pump = 'U4', speed = [[0, 1], [0.1, 0]]}},\n"
                    "{{valve = 'V1', opening = [[1, 1], [1.1, 0], [3, 0], [3.1, 1]]}},\n"
                    "{{burst = 'G', diameter = '80 mm'}}]\npump.U2.check_valve = false",
                    quiet)};
    const SurgeSummary& summary = transient.run();
    CHECK(summary.max_head_change > 30.0);
    CHECK(summary.lowest.value_or(PressurePeak{}).pressure >
          transient.options.site.vapour_head(transient.network));
    CHECK(transient.warns(Code::assumed_value));
}

TEST_CASE("a transient starts from any time of the extended run") {
    // The tank gives 10 L/s for an hour, then 20 L/s.
    SurgeCase transient{
        "[JUNCTIONS]\nJ 0 10 Use\n[TANKS]\nT 50 5 0 10 10\n[PIPES]\nP T J 100 500 "
        "1e6\n[PATTERNS]\nUse 1 2",
        fmt::format("{}start = '1:20'\nrecord.links = 'P'", quiet)};
    CHECK(transient.run().nodes[1].head.initial ==
          near(55.0 - (36.0 + 24.0) / circle_area(10.0), 1e-6));
    CHECK(transient.at(5.0) == near(0.02, 1e-4));

    const SurgeCase evening{fmt::format("{}[TIMES]\nStart ClockTime 8 pm", pipeline),
                            fmt::format("{}start = '1 am'", quiet)};
    CHECK(evening.options.start == 5 * hour);
}

TEST_CASE("a demand follows the orifice law unless it is fixed") {
    SurgeCase transient{
        "[JUNCTIONS]\nJ 0 50\nK 0 50\n[RESERVOIRS]\nR 100\n[PIPES]\nP R K 5000 500 1e6\nQ K J 1000 "
        "500 1e6",
        slam(2.0)};
    transient.options.record.nodes = {1};
    transient.options.fixed_demands = true;
    transient.run();
    CHECK(transient.at(1.5) - 100.0 == near(0.5 * joukowsky, 1e-3));
    transient.options.fixed_demands = false;
    transient.run();
    const double more_demand = 0.05 * (std::sqrt(transient.at(1.5) / 100.0) - 1.0);
    CHECK(transient.at(1.5) - 100.0 == near(0.5 * joukowsky * (1.0 - more_demand / 0.1), 1e-3));
}

TEST_CASE("a reducing valve stays as it is, unless it is told to regulate") {
    SurgeCase transient{
        "[JUNCTIONS]\nJ 0 10\nA 0\nB 0\n[RESERVOIRS]\nR 80\n[PIPES]\nP R A 100 300 1e6\nQ B J 100 "
        "300 1e6\n"
        "[VALVES]\nV A B 50 PRV 40",
        "duration = '90 s'\ntime_step = '20 ms'\ndefaults.wave_speed = '1000 m/s'\nrecord.nodes = "
        "'J'\n"
        "event = {outlet = 'J', opening = [[0, 1], [5, 0.5]]}"};
    transient.run();
    CHECK(transient.at(90.0) == near(80.0 / 1.25, 1e-3));
    transient.options.regulation = {{2, 60.0}};
    transient.run();
    CHECK(transient.at(90.0) == near(40.0, 1e-3));
}

TEST_CASE("a GPV that starts under its opening loss opens when the head beyond it falls") {
    SurgeCase transient{
        "[JUNCTIONS]\nJ 0\nA 0\nB 0\n[RESERVOIRS]\nR 100\nS 98\n[PIPES]\nP R A 100 100 1e6\n"
        "Q B J 100 100 1e6\nSide S J 500 50 120\n[VALVES]\nV A B 100 GPV G\n[CURVES]\nG 0 5\nG 90 "
        "5",
        "duration = '60 s'\ntime_step = '20 ms'\ndefaults.wave_speed = '1000 m/s'\n"
        "record.nodes = 'J'\nevent = {burst = 'J', diameter = '20 mm'}"};
    CHECK(transient.run().nodes[0].head.initial == near(98.0, 1e-4));
    CHECK(transient.at(60.0) == near(95.0, 1e-3));
}

TEST_CASE("a study that cannot be run is refused with its cause") {
    const SurgeCase boiling{
        "[JUNCTIONS]\nHill 115\nJ 0 1\n[RESERVOIRS]\nR 100\n[PIPES]\nP R Hill 100 100 120\nQ Hill "
        "J 100 100 120",
        quiet};
    CHECK(boiling.refusal().find("at node Hill (-15") != std::string::npos);

    SurgeCase large{pipeline, slam(10.0)};
    large.options.time_step = 1e-7;
    large.options.memory_limit = 40'000'000;
    CHECK(large.refusal().ends_with("a time step of 0.01 ms would fit"));

    const SurgeCase open{
        pipeline, slam(1.0, "device = {relief_valve = 'J', set_pressure = '90 m', kv = 10}")};
    CHECK(open.refusal().starts_with("the relief valve at J would be open"));
}

TEST_CASE("progress can cancel a run") {
    const SurgeCase transient{pipeline, slam(1e6)};
    SurgeOptions options = transient.options;
    options.record = {};
    options.check_step = true;
    options.threads = 2;
    CHECK(simulate(transient.network, options, [](double) { return false; }).outcome ==
          Outcome::cancelled);
}

TEST_CASE("KINSOL solves a cluster when Newton's method is given no trials") {
    // Two valves in parallel, and a check valve that faces the other way, feed a pipe.
    std::vector<Joint> joints(2);
    joints[0].is_fixed = true;
    joints[0].head = 30.0;
    std::array pipe{PipeEnd{.reach_head = 10.0, .admittance = 0.01}};
    joints[1].ends = pipe;
    std::array<ValveBody, 3> valves;
    std::vector<Element*> elements;
    for (ValveBody& valve : valves) {
        valve.to = 1;
        valve.minor_loss = 4000.0;
        valve.flow = 0.01;
        elements.push_back(&valve);
    }
    std::swap(valves[2].from, valves[2].to);
    valves[2].check = CheckValve{};
    Cluster cluster{elements, joints, {0.01, 10.0, -10.0, false}};
    REQUIRE(cluster.advance(0.01, 0));
    CHECK(valves[0].flow == near(0.05, 1e-4));
    CHECK(valves[2].flow == 0.0);
    CHECK(joints[1].head == near(20.0, 1e-4));
}

TEST_CASE("a tank that is held full throttles its main at the tank, and nothing moves") {
    // The main loses next to nothing, so it is at the source's head right up to the tank.
    for (const char* link : {"[PIPES]\nP R T 1000 500 1e6", "[PIPES]\nP R T 1000 500 1e6 0 CV",
                             "[PIPES]\nP T R 1000 500 1e6"}) {
        SurgeCase held{fmt::format("TANKS ADAPTIVE\n[JUNCTIONS]\nJ 0 10\n[RESERVOIRS]\nR 100\n"
                                   "[TANKS]\nT 20 4 0 4 10\n{}\nout T J 1000 200 120",
                                   link),
                       "duration = '3 s'\ntime_step = '10 ms'\ndefaults.wave_speed = '1000 m/s'"};
        for (const auto& station : held.run().pipes.at(0).stations) {
            CHECK(station.head.min.value == near(100.0, 1e-5));
            CHECK(station.head.max.value == near(100.0, 1e-5));
        }
        CHECK(held.warns(Code::approximated));
    }
}

}  // namespace caudal::surge
