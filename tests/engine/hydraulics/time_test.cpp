// What changes between steps: patterns, tanks, controls, rules and totals.

#include <fmt/core.h>

#include <fstream>
#include <sstream>

#include "io/inp/reader.hpp"
#include "tests/engine/hydraulics/solved.hpp"

namespace caudal {
namespace {

/// A tank of 36 m2 with 2 m in it, which an FCV fills at 10 L/s: a metre an hour. `shape` follows
/// the tank's minimum volume.
Solved filling(std::string_view rest, std::string_view shape = "") {
    return Solved{fmt::format(
        "[RESERVOIRS]\nr 100\n[TANKS]\nt 0 2 0 6.5 6.770275 0 {}\n[JUNCTIONS]\na 0\nb 0\n"
        "[PIPES]\nin r a 10 300 150\nfeed b t 10 300 150\n[VALVES]\nv a b 300 FCV 10\n"
        "[TIMES]\nDURATION 8\n{}\n",
        shape, rest)};
}

/// The time of the first step at which the valve is closed.
Seconds closing_time(const Solved& run) {
    const auto state = std::ranges::find_if(
        run.states, [&](const State& at) { return is_closed(at.status[run.link("v")]); });
    return state == run.states.end() ? -1 : state->time;
}

}  // namespace

TEST_CASE("demand categories, reservoir heads and pump speeds follow their patterns") {
    const Solved run{
        "DEMAND MULTIPLIER 2\n[RESERVOIRS]\nr 50 tide\n[JUNCTIONS]\nj 0\n[PUMPS]\n"
        "pump r j HEAD c PATTERN speed\n[CURVES]\nc 20 30\n[DEMANDS]\nj 3 day\nj 2\n[PATTERNS]\n"
        "1 1 2\nday 1 1 0\ntide 1 1.1\nspeed 1 0.5\n[TIMES]\nDURATION 2\nPATTERN START 1:00\n"};
    CHECK(run.outflow("j", 0) == close_to(14.0));
    CHECK(run.outflow("j", hour) == close_to(4.0));
    CHECK(run.head("j", 0) == close_to(55.0 + 10.0 - 14.0 * 14.0 / 40.0));
    CHECK(run.head("j", hour) == close_to(50.0 + 40.0 - 4.0 * 4.0 / 40.0));
}

TEST_CASE("a tank fills to its limit, then closes its inlet or overflows") {
    const Solved run = filling("");
    CHECK(run.head("t", 3 * hour) == close_to(5.0));
    CHECK(run.head("t", 5 * hour) == 6.5);
    CHECK(run.flow("feed", 5 * hour) == 0.0);
    CHECK(run.end.balance.storage == close_to(4.5 * 36.0));
    CHECK(run.end.balance.ratio() == close_to(1.0));

    const Solved spilling = filling("", "* YES");
    CHECK(spilling.head("t", 6 * hour) == 6.5);
    CHECK(spilling.flow("feed", 6 * hour) == close_to(10.0));
}

TEST_CASE("a volume curve sets how the level rises") {
    const Solved run = filling("[CURVES]\nc 0 0\nc 3 108\nc 7 396", "c");
    CHECK(run.head("t", hour) == close_to(3.0));
    CHECK(run.head("t", 3 * hour) == close_to(4.0));
}

TEST_CASE("an empty tank supplies nothing") {
    const Solved run{
        "[TANKS]\nt 20 1.5 0 4 6.7703 0\n[JUNCTIONS]\nj 0 10\n[PIPES]\np t j 10 300 "
        "150\n[TIMES]\nDURATION 3\n"};
    CHECK(run.outflow("j", hour) == close_to(10.0));
    CHECK(run.outflow("j", 3 * hour) == 0.0);
    CHECK(run.head("t", 3 * hour) == 20.0);
    CHECK(run.found(Code::cut_off) == "j p");
    CHECK(run.outflow("j", 2 * hour) == 0.0);
    CHECK(run.end.balance.demand == close_to(1.5 * circle_area(6.7703)));
}

TEST_CASE("simple controls act at their instant") {
    const auto closes_at = [](std::string_view control) {
        return closing_time(
            filling(fmt::format("START CLOCKTIME 11 PM\n[CONTROLS]\nLINK v CLOSED {}", control)));
    };
    CHECK(closes_at("AT TIME 1:20") == 80 * minute);
    CHECK(closes_at("AT CLOCKTIME 1:15 AM") == 135 * minute);
    CHECK(std::abs(closes_at("IF NODE t ABOVE 3.25") - 75 * minute) <= 1);
    CHECK(closes_at("IF NODE b ABOVE 3.5") == 2 * hour);  // A pressure is seen only at a step.
    CHECK(closes_at("IF NODE b ABOVE 3.5 DISABLED") == -1);
    CHECK(closes_at("IF NODE r ABOVE 1") == -1);
    CHECK(filling("[CONTROLS]\nLINK v 4 AT TIME 1").flow("v", hour) == close_to(4.0));
}

TEST_CASE("rules act on their own step, by priority, with OR binding before AND") {
    const auto closes_at = [](std::string_view premises, std::string_view more = "") {
        return closing_time(filling(fmt::format(
            "RULE TIMESTEP 0:10\n[RULES]\nRULE 1\nIF {}\nTHEN VALVE v STATUS IS CLOSED\n{}",
            premises, more)));
    };
    CHECK(closes_at("TANK t LEVEL ABOVE 3.25") == 80 * minute);
    CHECK(closes_at("SYSTEM TIME = 0:25") == 30 * minute);
    CHECK(closes_at("TANK t FILLTIME BELOW 1.9") == 160 * minute);
    CHECK(closes_at("LINK feed FLOW ABOVE 5\nOR SYSTEM TIME > 7\nAND SYSTEM TIME >= 2") ==
          2 * hour);
    CHECK(closes_at(
              "SYSTEM TIME >= 1",
              "PRIORITY 1\nRULE 2\nIF SYSTEM TIME < 3\nTHEN VALVE v SETTING IS 10\nPRIORITY 2") ==
          3 * hour);

    const Solved otherwise = filling(
        "[RULES]\nRULE 1\nIF SYSTEM TIME < 1\nTHEN VALVE v SETTING IS 10\nELSE VALVE v SETTING IS "
        "2");
    CHECK(otherwise.flow("v", 2 * hour) == close_to(2.0));
}

TEST_CASE("energy and cost follow the efficiency curve and the tariff") {
    const Solved run{
        "[RESERVOIRS]\nr 0\n[JUNCTIONS]\nj 0 20\n[PUMPS]\npump r j HEAD c\n[CURVES]\nc 20 30\n"
        "e 10 40\ne 30 80\n[PATTERNS]\ntariff 1 3\n[ENERGY]\nGLOBAL PRICE 0.1\nGLOBAL PATTERN "
        "tariff\n"
        "PUMP pump EFFIC e\n[TIMES]\nDURATION 4\n"};
    const double kw = 9.802 * 0.02 * 30.0 / 0.6;
    const PumpUsage& usage = run.end.energy.pumps.front();
    CHECK(usage.time_on == 4.0 * hour);
    CHECK(usage.energy / 3.6e6 == close_to(4.0 * kw));
    CHECK(usage.cost == close_to(0.8 * kw));
}

TEST_CASE("the example models give EPANET's answers") {
    for (const std::string& name :
         std::vector<std::string>{"town", "pumping-station", "sprinklers"}) {
        const Solved run{
            inp::read_file(CAUDAL_SOURCE_DIR "/networks/" + name + ".inp").network.value()};
        std::ifstream expected{CAUDAL_SOURCE_DIR "/networks/expected/" + name + ".csv"};
        std::string row;
        REQUIRE(std::getline(expected, row));
        while (std::getline(expected, row)) {
            CAPTURE(row);
            std::ranges::replace(row, ',', ' ');
            Seconds hours = 0;
            std::string quantity;
            std::string id;
            double value = 0.0;
            std::istringstream fields{row};
            fields >> hours >> quantity >> id >> value;
            REQUIRE_FALSE(fields.fail());
            const double ours =
                quantity == "head" ? run.head(id, hours * hour) : run.flow(id, hours * hour);
            CHECK(std::abs(ours - value) < 0.01);
        }
    }
}

TEST_CASE("a restored state goes on with the same bits") {
    const Network network = inp::read_file(CAUDAL_SOURCE_DIR "/networks/town.inp").network.value();
    const Solved whole{network};
    Simulation resumed{network};
    resumed.restore(whole.at(30 * hour));
    while (resumed.advance() > 0) {
        resumed.solve();
    }
    CHECK(resumed.state().head == whole.end.head);
    CHECK(resumed.state().flow == whole.end.flow);
}

}  // namespace caudal
