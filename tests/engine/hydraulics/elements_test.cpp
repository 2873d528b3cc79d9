// One element at a time, against closed forms and the recomputed figures of two real designs.

#include <fmt/core.h>

#include <cmath>

#include "engine/hydraulics/accounts.hpp"
#include "tests/engine/hydraulics/solved.hpp"

namespace caudal {
namespace {

constexpr double gravity = 9.81456;

/// The loss in one pipe, given as "length diameter roughness [K]", that carries a flow.
double pipe_loss(double flow, std::string_view pipe, std::string_view options = "") {
    const Solved run{fmt::format(
        "{}\n[RESERVOIRS]\nr 100\n[JUNCTIONS]\nj 0 {}\n[PIPES]\np r j {}\n", options, flow, pipe)};
    return 100.0 - run.head("j");
}

/// A pump between two reservoirs, with next to no loss in its pipe.
Solved lift(double head, std::string_view pump, std::string_view rest = "") {
    return Solved{
        fmt::format("[RESERVOIRS]\nlow 0\nhigh {}\n[JUNCTIONS]\nj 0\n[PIPES]\np j high 1 2000 150\n"
                    "[PUMPS]\npump low j {}\n{}\n",
                    head, pump, rest)};
}

/// A valve between two like pipes, from a reservoir at 100 m to a lower one. Each pipe loses
/// `fitting_loss(flow)`.
Solved valve_line(std::string_view valve, double lower = 0.0, std::string_view rest = "") {
    return Solved{
        fmt::format("[RESERVOIRS]\nupper 100\nlower {}\n[JUNCTIONS]\na 0\nb 0\n[PIPES]\n"
                    "in upper a 0.001 100 150 100\nout b lower 0.001 100 150 100\n"
                    "[VALVES]\nv a b 100 {}\n{}\n",
                    lower, valve, rest)};
}

/// The flow in L/s at which K velocity heads in a 100 mm bore come to a loss.
double flow_at(double loss, double k) {
    return 1000.0 * circle_area(0.1) * std::sqrt(2.0 * gravity * loss / k);
}

double first_pump_kw(const Solved& run) {
    return run.end.energy.pumps.front().peak_power / 1000.0;
}

}  // namespace

TEST_CASE("Hazen-Williams losses match the worked examples") {
    CHECK(pipe_loss(32.84, "750 186.62 145") == close_to(5.056));
    CHECK(pipe_loss(32.84, "750 186.62 145 3.96") == close_to(5.346));
    CHECK(pipe_loss(32.84, "5 76.2 130") == close_to(3.239));
    CHECK(pipe_loss(6.108, "25.26 101.6 100") == close_to(0.2906));
    CHECK(pipe_loss(18.89, "30 101.6 150") == close_to(1.318));
}

TEST_CASE("Darcy-Weisbach friction factors match the worked example") {
    const double flow = 1000.0 * 1.2 * circle_area(0.2032);
    const double loss_per_factor = 750.0 / 0.2032 * 1.2 * 1.2 / (2.0 * gravity);
    const auto loss = [&](std::string_view formula) {
        return pipe_loss(flow, "750 203.2 0.02",
                         fmt::format("HEADLOSS {}\nVISCOSITY 1.139e-6", formula));
    };
    CHECK(loss("D-W") == close_to(4.388));
    // The two factors differ by 0.1%, so the usual tolerance could not tell them apart.
    CHECK(loss("D-W") / loss_per_factor == close_to(0.016205, 3e-4));
    CHECK(loss("COLEBROOK") / loss_per_factor == close_to(0.016222, 3e-4));
}

TEST_CASE("laminar, Manning and Flamant losses follow their formulas") {
    const double creep = 0.05e-3 / circle_area(0.05);
    const double poiseuille = 32.0 * 1e-6 * 1000.0 * creep / (gravity * 0.05 * 0.05);
    CHECK(pipe_loss(0.05, "1000 50 0.1", "HEADLOSS D-W\nVISCOSITY 1e-6") == close_to(poiseuille));

    // EPANET's 1.49 for 1.486 takes off 0.55%.
    const double velocity = 0.05 / circle_area(0.2);
    const double manning = 500.0 * std::pow(0.012 * velocity, 2) / std::pow(0.05, 4.0 / 3.0);
    CHECK(pipe_loss(50, "500 200 0.012", "HEADLOSS C-M") == close_to(manning, 0.007));

    const double flamant = 500.0 * 4.0 * 0.000135 * std::pow(velocity, 1.75) / std::pow(0.2, 1.25);
    CHECK(pipe_loss(50, "500 200 0.000135", "HEADLOSS FLAMANT") == close_to(flamant));
}

TEST_CASE("each friction law is odd and continuous, and its gradient is its derivative") {
    using enum FrictionFormula;
    for (const auto formula :
         {hazen_williams, darcy_weisbach, chezy_manning, colebrook_white, flamant}) {
        Network network;
        network.hydraulics.friction = formula;
        const Conduit conduit = Conduit::of_pipe(
            network,
            {100.0, 0.1, formula == hazen_williams ? 120.0 : 1e-3, 2.0, false, 0.0, 0.0, {}, {}});
        // These flows, in steps of 2%, run from laminar to rough turbulent.
        for (int step = 0; step < 450; ++step) {
            const double flow = 1e-5 * std::pow(1.02, step);
            const HeadLoss here = head_loss(formula, conduit, flow);
            const HeadLoss next = head_loss(formula, conduit, 1.02 * flow);
            REQUIRE(head_loss(formula, conduit, -flow).loss == -here.loss);
            REQUIRE((next.loss - here.loss) / (0.02 * flow) ==
                    close_to((here.gradient + next.gradient) / 2.0, 0.02));
        }
    }
}

TEST_CASE("a check valve passes one way") {
    const auto flow = [](double far_head) {
        return Solved{fmt::format("[RESERVOIRS]\nnear 50\nfar {}\n[JUNCTIONS]\nj 0\n[PIPES]\n"
                                  "cv near j 0.001 100 150 10 CV\np j far 0.001 100 150 10\n",
                                  far_head)}
            .flow("cv");
    };
    CHECK(flow(40) == close_to(flow_at(10, 20)));
    CHECK(flow(60) == 0.0);
}

TEST_CASE("pump power matches the worked examples") {
    const Solved station{
        "[RESERVOIRS]\nsump 0\ntop 21\n[JUNCTIONS]\nin 0\nout 0\n[PIPES]\n"
        "suction sump in 5 76.2 130\nmain out top 750 186.62 145 3.96\n[PUMPS]\n"
        "pump in out HEAD c\n[CURVES]\nc 32.84 29.585\n[ENERGY]\nGLOBAL EFFIC 85\n"};
    CHECK(station.flow("pump") == close_to(32.84));
    CHECK(station.head("out") - station.head("in") == close_to(29.6));
    CHECK(first_pump_kw(station) == close_to(11.2));

    const Solved fire =
        lift(235.82, "HEAD c",
             "[CURVES]\nc 443.13 235.82\n[ENERGY]\nGLOBAL EFFIC 60\n[OPTIONS]\nUNITS GPM");
    CHECK(first_pump_kw(fire) / 0.7457 == close_to(44.03));

    const Solved ejector =
        lift(5.0 + 1.318, "HEAD c", "[CURVES]\nc 18.89 6.318\n[ENERGY]\nGLOBAL EFFIC 50");
    CHECK(first_pump_kw(ejector) / 0.7457 == close_to(3.14));
}

TEST_CASE("each kind of pump curve gives its flow at a lift, and obeys the affinity laws") {
    struct Case {
        const char* pump;
        const char* curve;
        double head;
        double flow;
    };
    for (const Case& at : {
             Case{"HEAD c", "c 20 30", 17.5, 30.0},                   // 40 - Q^2 / 40
             Case{"HEAD c", "c 0 50\nc 10 49\nc 30 23", 42.0, 20.0},  // 50 - Q^3 / 1000
             Case{"HEAD c", "c 0 50\nc 10 45\nc 20 35\nc 30 5", 20.0, 25.0},
             Case{"POWER 9.802", "", 40.0, 25.0},
             Case{"QUADRATIC -0.01 -0.1 36", "", 24.0, 30.0},
             Case{"HEAD c FIT QUADRATIC", "c 10 34\nc 20 30\nc 40 16\nc 50 6", 24.0, 30.0},
         }) {
        CAPTURE(at.pump);
        const std::string curve = fmt::format("[CURVES]\n{}", at.curve);
        CHECK(lift(at.head, at.pump, curve).flow("pump") == close_to(at.flow));
        CHECK(lift(0.64 * at.head, fmt::format("{} SPEED 0.8", at.pump), curve).flow("pump") ==
              close_to(0.8 * at.flow));
    }
}

TEST_CASE("a pump closes against too much head, and warns beyond its curve") {
    const Solved stalled = lift(41, "HEAD c", "[CURVES]\nc 20 30");
    CHECK(stalled.status("pump") == LinkStatus::short_of_head);
    CHECK(stalled.found(Code::pump_short_of_head) == "pump");
    CHECK(lift(-5, "HEAD c", "[CURVES]\nc 20 30").found(Code::pump_beyond_curve) == "pump");
}

TEST_CASE("a pump with a hump finds the stable duty point") {
    // H = 30 + 0.4 Q - 0.01 Q^2 peaks at 34 m and 20 L/s. It meets 33 m at 10 and at 30 L/s.
    CHECK(lift(33, "QUADRATIC -0.01 0.4 30").flow("pump") == close_to(30.0));
    CHECK(lift(35, "QUADRATIC -0.01 0.4 30").status("pump") == LinkStatus::short_of_head);

    // A steep system, 20 + 0.13 Q^2, meets it at 10 L/s alone, on the rising part.
    const double k = 0.13 * std::pow(flow_at(1.0, 1.0), 2);
    const Solved steep{
        fmt::format("[RESERVOIRS]\nlow 0\nhigh 20\n[JUNCTIONS]\nj 0\n[PIPES]\n"
                    "p j high 0.001 100 150 {}\n[PUMPS]\npump low j QUADRATIC -0.01 0.4 30\n",
                    k)};
    CHECK(steep.balanced());
    CHECK(steep.flow("pump") == close_to(10.0));
    CHECK(steep.found(Code::pump_on_hump) == "pump");
}

TEST_CASE("a PRV holds, opens and closes") {
    const Solved active = valve_line("PRV 30");
    CHECK(active.status("v") == LinkStatus::active);
    CHECK(active.head("b") == close_to(30.0));
    CHECK(active.flow("v") == close_to(flow_at(30, 100)));
    CHECK(valve_line("PRV 70").status("v") == LinkStatus::open);
    CHECK(valve_line("PRV 70").flow("v") == close_to(flow_at(100, 200)));
    CHECK(valve_line("PRV 30", 40).status("v") == LinkStatus::closed);
}

TEST_CASE("of two PRVs in parallel, the higher setting works") {
    const Solved run = valve_line("PRV 20\nstandby a b 100 PRV 30");
    CHECK(run.status("v") == LinkStatus::closed);
    CHECK(run.flow("standby") == close_to(flow_at(30, 100)));
}

TEST_CASE("a PSV holds, opens and closes") {
    const Solved active = valve_line("PSV 80");
    CHECK(active.status("v") == LinkStatus::active);
    CHECK(active.flow("v") == close_to(flow_at(20, 100)));
    CHECK(valve_line("PSV 30").status("v") == LinkStatus::open);
    CHECK(valve_line("PSV 110").status("v") == LinkStatus::closed);
}

TEST_CASE("an FCV limits the flow, or warns that it cannot reach it") {
    CHECK(valve_line("FCV 10").flow("v") == close_to(10.0));
    const Solved starved = valve_line("FCV 100");
    CHECK(starved.flow("v") == close_to(flow_at(100, 200)));
    CHECK(starved.found(Code::valve_short_of_flow) == "v");
}

TEST_CASE("PBV, TCV, GPV and PCV lose what their settings say") {
    CHECK(valve_line("PBV 36").flow("v") == close_to(flow_at(64, 200)));
    CHECK(valve_line("PBV 1 200").flow("v") == close_to(flow_at(100, 400)));
    CHECK(valve_line("TCV 300").flow("v") == close_to(flow_at(100, 500)));

    const double flow = flow_at(50, 200);
    CHECK(valve_line("GPV c", 0, fmt::format("[CURVES]\nc 0 0\nc {} 100", 2.0 * flow)).flow("v") ==
          close_to(flow));

    // K grows with the inverse square of the capacity.
    CHECK(valve_line("PCV 50 10").flow("v") == close_to(flow_at(100, 240)));
    CHECK(valve_line("PCV 50 10 c", 0, "[CURVES]\nc 0 0\nc 50 20\nc 100 100").flow("v") ==
          close_to(flow_at(100, 450)));
    CHECK(valve_line("PCV 75 36 c", 0, "[CURVES]\nc 0 0\nc 50 20").flow("v") ==
          close_to(flow_at(100, 300)));
}

TEST_CASE("a sprinkler matches the worked example") {
    const Solved run{
        fmt::format("UNITS GPM\n[RESERVOIRS]\nr {}\n[JUNCTIONS]\nj 0\n[PIPES]\np r j 0.01 12 150\n"
                    "[EMITTERS]\nj 5.6\n",
                    8.547 / 0.4333)};
    CHECK(run.outflow("j") == close_to(16.372));
}

TEST_CASE("emitters, leaks and pressure-driven demands follow the pressure") {
    const auto outflow = [](double pressure, std::string_view rest) {
        return Solved{
            fmt::format("[RESERVOIRS]\nr 100\n[JUNCTIONS]\nj {}\n[PIPES]\np r j 200 2000 150\n{}\n",
                        100.0 - pressure, rest)}
            .outflow("j");
    };
    CHECK(outflow(32, "[EMITTERS]\nj 2\n[OPTIONS]\nEMITTER EXPONENT 0.8") == close_to(32.0));
    CHECK(outflow(-4, "[EMITTERS]\nj 2") == close_to(-4.0));
    CHECK(std::abs(outflow(-4, "[EMITTERS]\nj 2\n[OPTIONS]\nBACKFLOW ALLOWED NO")) < 1e-3);

    // Q = 0.6 (A + m p) sqrt(2 g p), with 2 x 50 mm2 that grow by 2 x 1 mm2 a metre.
    CHECK(outflow(25, "[LEAKAGE]\np 50 1") ==
          close_to(0.6 * 150e-3 * std::sqrt(2.0 * gravity * 25.0)));

    const char* const driven =
        "[DEMANDS]\nj 10\n[OPTIONS]\nDEMAND MODEL PDA\nMINIMUM PRESSURE 5\nREQUIRED PRESSURE 30";
    CHECK(outflow(40, driven) == close_to(10.0));
    CHECK(outflow(14, driven) == close_to(6.0));
    CHECK(std::abs(outflow(2, driven)) < 1e-3);
}

}  // namespace caudal
