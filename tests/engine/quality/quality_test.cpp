#include <doctest/doctest.h>
#include <fmt/core.h>

#include <cmath>
#include <deque>
#include <random>

#include "engine/hydraulics/simulation.hpp"
#include "engine/quality/caveats.hpp"
#include "engine/quality/simulation.hpp"
#include "tests/support/models.hpp"

namespace caudal {
namespace {

/// Hydraulics and quality, stepped together.
struct Water {
    explicit Water(const std::string& text) : network{model_of(text)} {}

    /// The time must be a whole number of hours.
    Water& until(Seconds time) {
        while (quality.time() < time) {
            hydraulics.solve();
            quality.set_flows(hydraulics.state());
            quality.advance(hydraulics.advance());
        }
        return *this;
    }

    [[nodiscard]] double at(std::string_view id) const {
        Index node = 0;
        while (network.nodes.at(node).id != id) {
            ++node;
        }
        return quality.node_quality(node);
    }

    [[nodiscard]] double ratio() const { return quality.summary().balance.ratio(); }

    Network network;
    Simulation hydraulics{network};
    QualitySimulation quality{network};
};

constexpr std::string_view fine_steps = R"(
[TIMES]
DURATION 100:00
QUALITY TIMESTEP 0:00:10
[OPTIONS]
UNITS CMH
TOLERANCE 1e-9
)";

/// R feeds A through a short pipe, and A feeds B through one that holds 2 hours' flow of 50 m3/h.
std::string main_line(std::string_view analysis, std::string_view more = "") {
    return fmt::format(R"(
[RESERVOIRS]
R 50
[JUNCTIONS]
A 0 0
B 0 50
[PIPES]
stub R A 0.001 200 100
main A B {} 200 100
{}QUALITY {}
{})",
                       100.0 / circle_area(0.2), fine_steps, analysis, more);
}

/// T is a tank of 100 m2 that holds 200 m3 of clean water. Water of quality 1 is forced in at `in`,
/// and drawn from `out`, each at 100 m3/h times its pattern.
std::string tank_between(std::string_view in, std::string_view out, std::string_view more) {
    return fmt::format(R"(
[TANKS]
T 10 2 0 10 {}
[JUNCTIONS]
in 0 -100 inflow
out 0 100 outflow
[PIPES]
a in T 0.001 300 100
b T out 0.001 300 100
[PATTERNS]
inflow {}
outflow {}
[SOURCES]
in CONCEN 1
{}QUALITY CHEMICAL
{})",
                       std::sqrt(400.0 / std::numbers::pi), in, out, fine_steps, more);
}

/// Steps of 10 s in 2 hours leave errors of about a thousandth.
doctest::Approx closely(double value) {
    return doctest::Approx{value}.epsilon(3e-3).scale(1e-3);
}

doctest::Approx conserved() {
    return doctest::Approx{1.0}.epsilon(1e-6);
}

}  // namespace

TEST_CASE("water that has stood still comes back out of the end that it went in by") {
    for (const char* ends : {"A R", "R A"}) {
        // A fills half of the pipe in an hour, rests for one, and draws that back in two.
        Water water{fmt::format(R"(
[RESERVOIRS]
R 50
[JUNCTIONS]
A 0 50 turn
[PIPES]
main {} {} 200 100
[PATTERNS]
turn -1 0 0.5 0.5 0.5
[SOURCES]
A CONCEN 1
{}QUALITY CHEMICAL)",
                                ends, 100.0 / circle_area(0.2), fine_steps)};
        CHECK(water.until(3 * hour).at("A") == closely(1.0));
        CHECK(water.until(5 * hour).at("A") == closely(0.0));
    }
}

TEST_CASE("water ages by its time of travel, and a front arrives unsmeared") {
    Water aged{main_line("AGE")};
    CHECK(aged.until(hour).at("B") == closely(1.0));
    CHECK(aged.until(5 * hour).at("B") == closely(2.0));
    CHECK(aged.quality.link_quality(1) == closely(1.0));
    CHECK(aged.ratio() == conserved());

    Water traced{main_line("TRACE R")};
    CHECK(traced.until(hour).at("B") == 0.0);
    CHECK(traced.quality.link_quality(1) == closely(50.0));
    CHECK(traced.until(3 * hour).at("B") == closely(100.0));
    CHECK(traced.ratio() == conserved());
}

TEST_CASE("water that a pump has just drawn has no age, however long the run has been") {
    Water water{main_line("AGE", R"(
[JUNCTIONS]
C 0 36
[PUMPS]
well R C HEAD lift
[CURVES]
lift 36 10
[TIMES]
QUALITY TIMESTEP 0:07:11
)")};
    for (Seconds time = hour; time < 100 * hour; time += hour) {
        REQUIRE(water.until(time).at("C") == 0.0);
    }
    CHECK(water.ratio() == conserved());
}

TEST_CASE("bulk reactions follow their closed forms over 2 hours of travel") {
    const double t = 2.0 / 24.0;
    const auto leaves = [](std::string_view reactions) {
        Water water{
            main_line("CHEMICAL", fmt::format("[QUALITY]\nR 2\n[REACTIONS]\n{}", reactions))};
        CHECK(water.until(4 * hour).ratio() == conserved());
        return water.at("B");
    };
    CHECK(leaves("GLOBAL BULK -6") == closely(2.0 * std::exp(-6.0 * t)));
    CHECK(leaves("BULK main 3") == closely(2.0 * std::exp(3.0 * t)));
    CHECK(leaves("ORDER BULK 0\nGLOBAL BULK -6") == closely(2.0 - 6.0 * t));
    CHECK(leaves("ORDER BULK 0\nGLOBAL BULK -60") == 0.0);
    CHECK(leaves("ORDER BULK 2\nGLOBAL BULK -6") == closely(1.0 / (0.5 + 6.0 * t)));
    CHECK(leaves("ORDER BULK 1.5\nGLOBAL BULK -6") ==
          closely(std::pow(std::pow(2.0, -0.5) + 3.0 * t, -2.0)));
    CHECK(leaves("GLOBAL BULK 6\nLIMITING POTENTIAL 5") == closely(5.0 - 3.0 * std::exp(-6.0 * t)));
    CHECK(leaves("GLOBAL BULK -6\nLIMITING POTENTIAL 1") == closely(1.0 + std::exp(-6.0 * t)));
    // dC/dt = k C / (L + C) integrates to L ln(C / C0) + C - C0 = k t.
    const double grown = leaves("ORDER BULK -1\nGLOBAL BULK 12\nLIMITING POTENTIAL 3");
    CHECK(3.0 * std::log(grown / 2.0) + grown - 2.0 == closely(12.0 * t));
}

TEST_CASE("wall reactions follow their closed forms, with and without mass transfer") {
    const double t = 2.0 / 24.0;
    const double surface = 4.0 / 0.2;  // m2 of wall for a m3.
    const auto leaves = [](std::string_view options, std::string_view reactions) {
        Water water{main_line(
            "CHEMICAL", fmt::format("{}\n[QUALITY]\nR 2\n[REACTIONS]\n{}", options, reactions))};
        CHECK(water.until(4 * hour).ratio() == conserved());
        return water.at("B");
    };
    const double unlimited = 2.0 * std::exp(-0.3 * surface * t);
    CHECK(leaves("DIFFUSIVITY 0", "GLOBAL WALL -0.3") == closely(unlimited));
    CHECK(leaves("DIFFUSIVITY 0", "ROUGHNESS CORRELATION -30") == closely(unlimited));
    CHECK(leaves("DIFFUSIVITY 0", "ORDER WALL 0\nGLOBAL WALL -300") ==
          closely(2.0 - 300.0 * surface / 1000.0 * t));

    const double reynolds = 50.0 / 3600.0 / circle_area(0.2) * 0.2 / epanet::water_viscosity;
    const double sherwood = 0.0149 * std::pow(reynolds, 0.88) * std::cbrt(1.1e-5 / 1.3e-8);
    const double transfer = sherwood * epanet::chlorine_diffusivity / 0.2 * day;  // m a day
    CHECK(leaves("", "GLOBAL WALL -0.3") ==
          closely(2.0 * std::exp(-0.3 * transfer / (0.3 + transfer) * surface * t)));
}

TEST_CASE("the totals and the reaction rate account for what decays") {
    Water water{main_line("CHEMICAL", "[QUALITY]\nR 2\n[REACTIONS]\nGLOBAL BULK -6")};
    const QualitySummary before = water.until(3 * hour).quality.summary();
    const QualitySummary after = water.until(4 * hour).quality.summary();
    const double lost = 50'000.0 * 2.0 * (1.0 - std::exp(-0.5));  // mg in an hour
    CHECK(after.balance.inflow - before.balance.inflow == closely(100'000.0));
    CHECK(after.balance.reacted - before.balance.reacted == closely(lost));
    CHECK(after.totals.bulk - before.totals.bulk == closely(lost));
    CHECK(after.totals.wall == 0.0);
    CHECK(water.quality.reaction_rate(1) == closely(lost * 24.0 / 100'000.0));
}

TEST_CASE("each kind of source doses as it is defined, and follows edits") {
    const auto dosed = [](std::string_view source) {
        Water water{main_line("CHEMICAL", fmt::format("[QUALITY]\nR 1\n[SOURCES]\n{}", source))};
        CHECK(water.until(3 * hour).ratio() == conserved());
        return water.at("B");
    };
    CHECK(dosed("R CONCEN 3") == closely(3.0));
    CHECK(dosed("A CONCEN 3") == closely(1.0));  // No water enters there from outside.
    CHECK(dosed("A CONCEN 3\n[DEMANDS]\nA -10") == closely(0.8 + 0.2 * 3.0));
    CHECK(dosed("A MASS 1000") == closely(1.0 + 60'000.0 / 50'000.0));
    CHECK(dosed("A SETPOINT 3") == closely(3.0));
    CHECK(dosed("A SETPOINT 0.5") == closely(1.0));
    CHECK(dosed("A FLOWPACED 3 half\n[PATTERNS]\nhalf 0.5") == closely(2.5));

    Water water{main_line("CHEMICAL")};
    water.until(hour).network.nodes[0].source = QualitySource{1000.0, {}, SourceKind::mass};
    water.quality.take_up_sources();
    CHECK(water.until(2 * hour).at("A") == closely(1.2));
    CHECK(water.quality.source_mass(0) == closely(60'000.0));
}

TEST_CASE("a mixed tank follows the stirred reactor, and decays when nothing flows") {
    Water flushed{tank_between("1", "1", "")};
    CHECK(flushed.until(3 * hour).at("T") == closely(1.0 - std::exp(-1.5)));
    CHECK(flushed.ratio() == conserved());

    // EPANET 2.3.5 goes on reporting 1 in a network where nothing has ever flowed.
    Water still{tank_between("0", "0", "[QUALITY]\nT 1\n[REACTIONS]\nTANK T -2")};
    CHECK(still.until(12 * hour).at("T") == closely(std::exp(-1.0)));
}

TEST_CASE("a tank of two compartments mixes only in the first until that runs low") {
    // The first holds 100 m3, so in steady flow it is a stirred reactor of 1 hour.
    Water water{tank_between("1 1 0 0", "1 1 1 0", "[MIXING]\nT 2COMP 0.1")};
    const double flushed = 1.0 - std::exp(-2.0);
    CHECK(water.until(2 * hour).at("T") == closely(flushed));
    CHECK(water.until(3 * hour).at("T") == closely(flushed * std::exp(-1.0)));
    CHECK(water.ratio() == conserved());
}

TEST_CASE("layered tanks give up their oldest or their newest water") {
    Water fifo{tank_between("1", "1", "[MIXING]\nT FIFO")};
    CHECK(fifo.until(hour).at("out") == 0.0);
    CHECK(fifo.until(3 * hour).at("out") == closely(1.0));
    CHECK(fifo.ratio() == conserved());

    Water lifo{tank_between("1 1 0 0 0", "0 0 1 0.5 1", "[MIXING]\nT LIFO")};
    CHECK(lifo.until(4 * hour).at("out") == closely(1.0));
    CHECK(lifo.until(5 * hour).at("out") == doctest::Approx{0.0});
    CHECK(lifo.ratio() == conserved());
}

TEST_CASE("mass that spills from a full tank is counted, whatever its mixing") {
    for (const std::string& model :
         std::vector<std::string>{"MIXED", "2COMP 0.3", "FIFO", "LIFO"}) {
        CAPTURE(model);
        Network network = model_of(tank_between("1", "0", "[MIXING]\nT " + model));
        std::get<Tank>(network.nodes.back().kind).can_overflow = true;
        Simulation hydraulics{network};
        QualitySimulation quality{network};
        hydraulics.solve();
        quality.set_flows(hydraulics.state());
        quality.advance(20 * hour);
        const MassBalance balance = quality.summary().balance;
        CHECK(quality.state().tanks[0].total().volume == closely(1000.0));
        CHECK(balance.outflow > 999'000.0);
        CHECK(balance.ratio() == conserved());
    }
}

TEST_CASE("water that flows back leaves a pipe by the end at which it entered") {
    Water water{main_line("CHEMICAL", R"(
[QUALITY]
R 1
[DEMANDS]
B 50 tide
[PATTERNS]
tide 1 -0.5 -1
)")};
    CHECK(water.until(2 * hour).at("A") == closely(1.0));
    CHECK(water.until(3 * hour).at("A") == doctest::Approx{0.0});
    CHECK(water.ratio() == conserved());
}

TEST_CASE("water that a pump drives round a loop has the mean age of a stirred tank") {
    Water water{main_line("AGE", R"(
[JUNCTIONS]
C 0 0
[PUMPS]
back B C HEAD lift
[PIPES]
return C A 0.001 200 100
[CURVES]
lift 100 80
)")};
    water.until(60 * hour);
    REQUIRE(water.hydraulics.state().flow[2] > 0.01);
    CHECK(water.at("B") == doctest::Approx{2.0}.epsilon(0.01));  // Volume over throughput.
    CHECK(water.ratio() == conserved());
}

TEST_CASE("a trace of flow does not fill a pipe with segments") {
    Water water{main_line("AGE", "[QUALITY]\nB 9\n[DEMANDS]\nB 1e-6")};
    CHECK(water.until(50 * hour).at("B") == closely(59.0));
    CHECK(water.quality.state().water[1].size() < 10);
    CHECK(water.ratio() == conserved());
}

TEST_CASE("a simulation that is restored, or stepped finely, gives the same bits") {
    const std::string text = main_line("CHEMICAL", "[QUALITY]\nR 2\n[REACTIONS]\nGLOBAL WALL -1");
    Water whole{text};
    Water fine{text};
    fine.quality.restore(whole.until(hour).quality.state());
    fine.quality.set_flows(whole.hydraulics.state());
    whole.quality.advance(2 * hour);
    while (fine.quality.time() < 3 * hour) {
        fine.quality.advance(fine.quality.time_step());
    }
    CHECK(fine.at("B") > 0.0);
    CHECK(fine.at("B") == whole.at("B"));
    CHECK(fine.quality.summary().balance.stored == whole.quality.summary().balance.stored);
}

TEST_CASE("habits of EPANET that would surprise are noted") {
    CHECK(quality_caveats(model_of(main_line("AGE"))).empty());
    const Diagnostics notes = quality_caveats(model_of(main_line("CHEMICAL", R"(
[PIPES]
checked A B 500 200 100 0 CV
[SOURCES]
R CONCEN 1 pulse
[PATTERNS]
pulse 1 0
)")));
    REQUIRE(notes.size() == 2);
    CHECK(notes[0].element == ElementRef::link(2));
    CHECK(notes[1].element == ElementRef::node(2));
}

TEST_CASE("a queue of segments behaves as a line of unit volumes") {
    std::mt19937 random{7};
    SegmentQueue queue;
    std::deque<double> units;
    for (int turn = 0; turn < 5000; ++turn) {
        const auto volume = static_cast<int>(random() % 4 + 1);
        const auto action = random() % 8;
        if (action < 4) {
            const auto quality = static_cast<double>(random() % 5);
            queue.add({static_cast<double>(volume), quality}, 0.5);
            units.insert(units.end(), volume, quality);
        } else if (action == 4) {
            queue.reverse();
            std::reverse(units.begin(), units.end());
        } else {
            const bool is_oldest = action > 5;
            double mass = 0.0;
            for (int unit = 0; unit < volume && !units.empty(); ++unit) {
                mass += is_oldest ? units.front() : units.back();
                is_oldest ? units.pop_front() : units.pop_back();
            }
            REQUIRE((is_oldest ? queue.take_oldest(volume) : queue.take_newest(volume)).mass ==
                    mass);
        }
        REQUIRE(queue.total().volume == static_cast<double>(units.size()));
    }
}

}  // namespace caudal
