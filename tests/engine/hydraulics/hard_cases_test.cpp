// Networks on which EPANET fails or misleads, most of them from its users' reports. Those that
// need only numbers to state are in tests/data/validation.

#include <fmt/core.h>

#include <cmath>
#include <utility>

#include "engine/model/validation.hpp"
#include "tests/engine/hydraulics/solved.hpp"
#include "tests/support/diagnostics.hpp"

namespace caudal {

TEST_CASE("a zone is supplied again when its pipe reopens") {
    const Solved run{
        "[RESERVOIRS]\nr 50\n[JUNCTIONS]\na 0 1\nb 5 2\n[PIPES]\np r a 10 300 150 0 CLOSED\n"
        "[VALVES]\nv a b 100 PRV 20\n[CONTROLS]\nLINK p OPEN AT TIME 1\n[TIMES]\nDURATION 1\n"};
    CHECK(run.balanced());
    CHECK(run.outflow("b", 0) == 0.0);
    CHECK(run.outflow("b", hour) == close_to(2.0));
    CHECK(run.head("b", hour) == close_to(25.0));
}

TEST_CASE("an FCV that demands overrule is named, and the heads stay meaningful") {
    const Solved run{
        "[RESERVOIRS]\nr 50\n[JUNCTIONS]\na 0\nb 0 8\n[PIPES]\np r a 1 900 150\n[VALVES]\nv a b "
        "300 FCV 5\n"};
    CHECK(run.flow("v") == close_to(8.0));
    CHECK(run.head("b") == close_to(50.0));
    CHECK(run.found(Code::valve_over_setting) == "v");
}

TEST_CASE("the head in a pocket between closed links is exact") {
    const Solved run{
        "[RESERVOIRS]\nr 100\ns 60\n[JUNCTIONS]\na 0\nb 0\n[PIPES]\n"
        "p r a 10 300 150 0 CLOSED\nq a b 1 2000 150\nu b s 10 300 150 0 CLOSED\n"};
    CHECK(run.head("a") == close_to(80.0, 1e-9));
}

TEST_CASE("a link that passes next to nothing still obeys its law") {
    const Solved run{
        "ACCURACY 0.01\n[RESERVOIRS]\nr 50\ns 49\n[JUNCTIONS]\nj 0 500\n[PIPES]\nmain r j 1 900 "
        "150\nhair j s 100 1 100\n"};
    const double flow = 100.0 * std::pow(std::pow(0.001, 4.871) / (10.667 * 100.0), 1.0 / 1.852);
    CHECK(run.flow("hair") / (1000.0 * flow) == close_to(1.0));
}

TEST_CASE("a constant-power pump restarts when its tank has room again") {
    const Solved run{
        "[RESERVOIRS]\nr 100\n[JUNCTIONS]\nc 10\nd 10 10\n[TANKS]\nt 110 3 0 3.5 10 0\n[PIPES]\n"
        "p c t 500 200 120\nq t d 100 200 120\n[PUMPS]\npump r c POWER 3\n[TIMES]\nDURATION 12\n"};
    CHECK(run.balanced());
    CHECK(run.found(Code::cut_off) == "");
    CHECK(run.head("t", 12 * hour) > 113.0);
}

TEST_CASE("an emitter's backflow does not supply a cut-off zone") {
    const Solved run{
        "DEMAND MODEL PDA\nREQUIRED PRESSURE 10\n[RESERVOIRS]\nr 100\n[JUNCTIONS]\nhill 50\nd 10 "
        "10\n"
        "[PIPES]\np r hill 500 200 120 0 CLOSED\nq hill d 500 200 120\n[EMITTERS]\nhill 2\n"};
    CHECK(run.outflow("d") == 0.0);
    CHECK(run.found(Code::cut_off) == "d p");
}

TEST_CASE("the link that cuts a zone off is named, and not the pump within it") {
    const Solved run{
        "[RESERVOIRS]\nr 100\n[JUNCTIONS]\nb 10\nd 10 10\n[PIPES]\np r b 500 200 120 0 CLOSED\n"
        "[PUMPS]\npump b d HEAD c\n[CURVES]\nc 20 30\n"};
    CHECK(run.found(Code::cut_off) == "d p");
}

TEST_CASE("times that steps would miss, and controls that EPANET mishandles, are pointed out") {
    const auto codes_for = [](const std::string& more) {
        return validate(model_of(
            "[RESERVOIRS]\nr 9\n[JUNCTIONS]\nj 0\n[PIPES]\np r j 1 1 1\n[TIMES]\nDURATION 4\n" +
            more));
    };
    CHECK(codes_for("PATTERN START 2").empty());
    for (const char* time : {"PATTERN START 0:30", "REPORT START 0:20", "DURATION 1:30"}) {
        CHECK(mentions(codes_for(time), Code::approximated));
    }
    CHECK(mentions(codes_for("[CONTROLS]\nLINK p CLOSED IF NODE r ABOVE 1"),
                   Code::differs_from_epanet));
}

TEST_CASE("a pump into a full tank waits") {
    const Solved run{
        "[RESERVOIRS]\nr 0\n[TANKS]\nt 20 4 0 4 10 0\n[JUNCTIONS]\nj 0\n[PIPES]\np r j 10 300 150\n"
        "[PUMPS]\npump j t HEAD c\n[CURVES]\nc 20 30\n"};
    CHECK(run.balanced());
    CHECK(run.status("pump") == LinkStatus::held_closed);
}

TEST_CASE("a duty point above a table's first point is found on its first segment") {
    const Solved run{
        "[RESERVOIRS]\nr 0\ns 38\n[JUNCTIONS]\nj 0\n[PIPES]\np j s 0.001 100 150 217.9\n"
        "[PUMPS]\npump r j HEAD c\n[CURVES]\nc 10 40\nc 20 35\n"};
    // 45 - 0.5 Q = 38 + 0.18 Q^2
    CHECK(run.balanced());
    CHECK(run.flow("pump") == close_to(5.0));
}

TEST_CASE("pressure controls that undo each other are named") {
    const Solved run{
        "[RESERVOIRS]\nlow 20\nhigh 60\n[JUNCTIONS]\nj 0\n[PIPES]\np low j 1000 100 150\n"
        "q high j 10 300 150\n[CONTROLS]\nLINK q CLOSED IF NODE j ABOVE 50\nLINK q OPEN IF NODE j "
        "BELOW 30\n"};
    CHECK(run.found(Code::control_hunts) == "q");
}

TEST_CASE("too few trials are made up for, unless recovery is off") {
    Network network = model_of(
        "[OPTIONS]\nTRIALS 1\n[RESERVOIRS]\nr 50\ns 0\n[JUNCTIONS]\nj 0\n[PIPES]\n"
        "p r j 100 4 100\nq j s 100 4 100\nu j s 100 4 100 0 CLOSED\n");
    CHECK(Solved{network}.balanced());
    network.convergence.recovers = false;
    CHECK(Solved{network}.found(Code::unbalanced) == "network");
}

TEST_CASE("tanks that overshoot each other at every step are named") {
    CHECK(Solved{reported_model("twin_tanks")}.found(Code::tank_oscillates) != "");
}

TEST_CASE("a switch elsewhere does not hide a tank that overshoots") {
    std::string model =
        "[JUNCTIONS]\nj 0 5\nk 0 1\n[RESERVOIRS]\nr 13\n[TANKS]\nt 10 4 0 9 8\n[PIPES]\n"
        "p t j 100 200 100\nq j r 100 200 100\nu j k 10 100 100\nv j k 10 100 100\n"
        "[TIMES]\nDURATION 24\n[CONTROLS]\n";
    for (int time = 3; time < 24; time += 3) {
        model += fmt::format("LINK v {} AT TIME {}\n", time % 2 == 0 ? "OPEN" : "CLOSED", time);
    }
    CHECK(Solved{model}.found(Code::tank_oscillates) == "t");
}

TEST_CASE("a PCV at 0% cuts off what it feeds, until it opens") {
    const Solved run{
        "[JUNCTIONS]\na 0 1\nb 0 5\n[RESERVOIRS]\nr 50\n[PIPES]\np r a 1000 100 100\n[VALVES]\n"
        "v a b 100 PCV 100\n[CONTROLS]\nLINK v 0 AT TIME 1\n[TIMES]\nDURATION 3\n[RULES]\n"
        "RULE 1\nIF SYSTEM TIME = 3\nTHEN VALVE v SETTING IS 50\n"};
    CHECK(run.balanced());
    CHECK(run.found(Code::cut_off) == "b v");
    CHECK(run.flow("p", 2 * hour) == close_to(1.0));
    CHECK(run.flow("v", 3 * hour) == close_to(5.0));
}

TEST_CASE("a GPV passes nothing under less head than its curve starts with") {
    const Solved run{
        "[RESERVOIRS]\nr 1 lift\ns 0\n[JUNCTIONS]\na 0\nb 0\n[PIPES]\np r a 1 500 100\n"
        "q b s 1 500 100\n[VALVES]\nv a b 100 GPV g\n[CURVES]\ng 0 2\ng 10 5\n"
        "[PATTERNS]\nlift 5 1.9 -1 -5 0.5 3.5\n[TIMES]\nDURATION 5\n"};
    CHECK(run.balanced());
    Seconds time = 0;
    for (const double flow : {10.0, 0.0, 0.0, -10.0, 0.0, 5.0}) {
        CHECK(run.flow("v", std::exchange(time, time + hour)) == close_to(flow));
    }
}

TEST_CASE("to controls and rules, a valve that is short of head is still open or active") {
    const std::string line =
        "[RESERVOIRS]\nr 1 lift\ns 0\n[JUNCTIONS]\na 0\nb 0\n[PIPES]\np r a 1 500 100\n"
        "q b s 1 500 100\n[CURVES]\ng 0 2\ng 10 5\n[PATTERNS]\nlift 1 1 5 5\n[TIMES]\nDURATION 3\n";
    const auto gpv = [&](const std::string& operation) {
        return Solved{line + "[VALVES]\nv a b 100 GPV g\n" + operation};
    };
    CHECK(gpv("[CONTROLS]\nLINK v CLOSED AT TIME 1").flow("v", 3 * hour) == 0.0);
    CHECK(gpv("[RULES]\nRULE 1\nIF SYSTEM TIME = 1\nTHEN VALVE v STATUS IS CLOSED")
              .flow("v", 3 * hour) == 0.0);
    CHECK(gpv("[RULES]\nRULE 1\nIF VALVE v STATUS IS CLOSED\nTHEN PIPE p STATUS IS CLOSED")
              .flow("v", 3 * hour) == close_to(10.0));
    CHECK(gpv("[CONTROLS]\nLINK v OPEN IF NODE b BELOW 9").found(Code::control_hunts) == "");

    const Solved pcv{line +
                     "[VALVES]\nv a b 100 PCV 0 10\n[RULES]\nRULE 1\nIF SYSTEM TIME = 1\n"
                     "THEN VALVE v STATUS IS OPEN\nRULE 2\nIF SYSTEM TIME = 3\n"
                     "THEN VALVE v SETTING IS 50"};
    CHECK(pcv.flow("v", 2 * hour) == 0.0);
    CHECK(pcv.status("v", 3 * hour) == LinkStatus::active);
}

TEST_CASE("a GPV whose curve steepens balances at any head") {
    for (const double head : {3.2, 3.4, 4.0, 8.0, 20.0, -3.2, -8.0}) {
        const Solved run{fmt::format(
            "[RESERVOIRS]\nr {}\ns 0\n[JUNCTIONS]\na 0\nb 0\n[PIPES]\np r a 0.01 500 100\n"
            "q b s 0.01 500 100\n[VALVES]\nv a b 450 GPV g\n[CURVES]\ng 0 3\ng 30 3.5\ng 40 23\n",
            head)};
        const double loss = std::abs(head);
        const double flow = loss < 3.5 ? 60.0 * (loss - 3.0) : 30.0 + (loss - 3.5) / 1.95;
        CHECK(run.flow("v") == close_to(std::copysign(flow, head)));
    }
}

TEST_CASE("a GPV's opening loss does not raise the head in a dead end beyond it") {
    const Solved run{
        "[RESERVOIRS]\nr 50\n[JUNCTIONS]\na 0 3\nb 1\nc 1\n[PIPES]\np r a 100 100 100\n"
        "q b c 100 100 100\n[VALVES]\nv a b 100 GPV g\n[CURVES]\ng 0 2\ng 10 5\n"};
    CHECK(run.head("a") - run.head("c") == close_to(2.0));
}

TEST_CASE("GPVs in series share a head too small to open both") {
    const Solved run{
        "[RESERVOIRS]\nr 3\ns 0\n[JUNCTIONS]\na 0\nb 0\nc 0\nd 0 1\n[PIPES]\np r a 100 100 100\n"
        "q c s 100 100 100\nside r d 100 100 100\n[VALVES]\nu a b 100 GPV g\nv b c 100 GPV g\n"
        "[CURVES]\ng 0 2\ng 10 2\n"};
    CHECK(run.balanced());
    CHECK(std::abs(run.flow("p")) < 1e-3);
    CHECK(std::abs(run.head("b") - 1.5) < 0.5 + 1e-3);
}

TEST_CASE("valves in a cut-off zone drive nothing round its loops, and act again after") {
    for (const std::string& valve : std::vector<std::string>{"GPV g", "PBV 5"}) {
        const Solved run{
            "[JUNCTIONS]\na 0 1\nb 0 0\nc 0 20\n[RESERVOIRS]\nr 50\n[PIPES]\np r a 100 200 100\n"
            "gate a b 100 200 100\nloop b c 1000 100 100\n[CURVES]\ng 0 2\ng 10 5\n[CONTROLS]\n"
            "LINK gate CLOSED AT TIME 1\nLINK gate OPEN AT TIME 3\n[TIMES]\nDURATION 3\n"
            "[VALVES]\nv b c 100 " +
            valve};
        CHECK(run.balanced());
        CHECK(run.found(Code::cut_off) == "c gate");
        CHECK(std::abs(run.flow("loop", hour)) < 1e-3);
        CHECK(std::abs(run.flow("loop", 2 * hour)) < 1e-3);
        CHECK(run.flow("v", 3 * hour) == close_to(run.flow("v")));
    }
}

TEST_CASE("tanks that take turns at being full do not cut the step to seconds") {
    const Solved run{
        "[RESERVOIRS]\nr 60\n[TANKS]\ns 20 3.9 0 4 8 0\nt 20 3.9 0 4 8 0\n[JUNCTIONS]\nj 0\na 0 "
        "5\nb 0 5\n"
        "[PIPES]\nmain r j 1000 200 120\nto_s j s 100 150 120\nto_t j t 300 150 120\n"
        "from_s s a 10 150 120\nfrom_t t b 10 150 120\n[TIMES]\nDURATION 24\n"};
    CHECK(run.balanced());
    CHECK(run.found(Code::tank_chatters) != "");
    CHECK(run.steps.size() < 500);
    const double stored = circle_area(8.0) * (run.head("s", day) + run.head("t", day) - 2.0 * 23.9);
    CHECK(std::abs(run.end.balance.storage - stored) < 0.002 * run.end.balance.demand);
}

}  // namespace caudal
