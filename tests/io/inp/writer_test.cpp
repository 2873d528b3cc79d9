#include "io/inp/writer.hpp"

#include <doctest/doctest.h>

#include <cmath>
#include <set>

#include "io/inp/keywords.hpp"
#include "tests/io/inp/samples.hpp"
#include "tests/support/diagnostics.hpp"
#include "tests/support/models.hpp"

namespace caudal::inp {
namespace {

/// With one space between words.
std::string squeezed(std::string text) {
    text.erase(
        std::unique(text.begin(), text.end(), [](char a, char b) { return a == ' ' && b == ' '; }),
        text.end());
    return text;
}

std::string rewritten(std::string_view text) {
    return write_text(model_of(text));
}

bool contains(const std::string& text, std::string_view part) {
    return text.find(part) != std::string::npos;
}

TEST_CASE("rows come back as they were written") {
    const std::string original = every_section();
    const std::string written = squeezed(rewritten(original));
    std::set<std::string> respelt;
    for (std::string_view rest = original; !rest.empty();) {
        const std::string line{take_line(rest)};
        if (!contains('\n' + written, '\n' + line + '\n')) {
            respelt.insert(line);
        }
    }
    // The rest, and how each is spelt instead.
    for (const auto& [before, after] : {
             std::pair{"j2 12 9", "j2 12"},
             {"j3 14", "j3 14 0"},
             {"p1 j1 j2 1000 150 0.1 2 Open ;a main", "p1 j1 j2 1000 150 0.1 2 OPEN ;a main"},
             {"p3 j4 j5 100 100 0.3 Closed", "p3 j4 j5 100 100 0.3 0 CLOSED\n;after the last pipe"},
             {"gpv j3 j4 100 GPV loss", "gpv j3 j4 100 GPV loss 0"},
             {"day 1 2 3 4", ";daily use\nday 1 2 3 4 5 6"},
             {"day 5 6 7", "day 7 8 ;the last hour"},
             {"day 8 ;the last hour", "day 7 8 ;the last hour"},
             {"LINK prv 250 AT CLOCKTIME 10 PM", ";at night\nLINK prv 250 AT CLOCKTIME 22:00:00"},
             {"LINK p3 OPEN AT TIME 6.5 DISABLED", "LINK p3 OPEN AT TIME 6:30:00 DISABLED"},
             {"IF TANK t1 LEVEL BELOW 2", ";the only rule\nRULE fill\nIF TANK t1 LEVEL < 2"},
             {"OR SYSTEM CLOCKTIME >= 6 AM ;at dawn", "OR SYSTEM CLOCKTIME >= 6:00:00 ;at dawn"},
             {"AND LINK p3 STATUS NOT OPEN", "AND PIPE p3 STATUS <> OPEN"},
             {"GLOBAL EFFIC 80", "GLOBAL EFFICIENCY 80"},
             {"PUMP pump1 EFFIC efficiency", "PUMP pump1 EFFICIENCY efficiency"},
             {"DURATION 2 DAYS ;a weekend", "DURATION 48:00:00 ;a weekend"},
             {"HYDRAULIC TIMESTEP 0:30", "HYDRAULIC TIMESTEP 0:30:00"},
             {"QUALITY TIMESTEP 5 MIN", "QUALITY TIMESTEP 0:05:00"},
             {"RULE TIMESTEP 90 SEC", "RULE TIMESTEP 0:01:30"},
             {"PATTERN TIMESTEP 2", "PATTERN TIMESTEP 2:00:00"},
             {"PATTERN START 1:00", "PATTERN START 1:00:00"},
             {"REPORT TIMESTEP 3:00", "REPORT TIMESTEP 3:00:00"},
             {"REPORT START 6", "REPORT START 6:00:00"},
             {"START CLOCKTIME 2:30 PM", "START CLOCKTIME 14:30:00"},
         }) {
        const std::string line = '\n' + std::string{after} + '\n';
        CHECK_MESSAGE(contains(written, line), line);
        respelt.erase(before);
    }
    for (const std::string& lost : respelt) {
        FAIL_CHECK(lost);
    }
    CHECK(contains(written, "the first junction\n;between junctions\nj2"));
}

TEST_CASE("writing a written file changes nothing") {
    for (const std::string& text :
         {every_section(), std::string{one_pipe}, "Preamble\n" + one_pipe_with("[END]\nTrailer"),
          one_pipe_with("VENDOR option ;why\n[VENDOR]\n 1 2 ;3\n[COORDINATES]\ngone 1 2"),
          one_pipe_with("[PATTERNS]\n;apart\n\n\"a b\" 1 ;one\n\"a b\" 2 ;two\n[VALVES]\n;none"),
          one_pipe_with(
              "VISCOSITY 1e-10\nMINIMUM PRESSURE 10\n[TITLE] [TANKS]\nlake 1 ;no tank")}) {
        const std::string once = rewritten(text);
        CHECK(rewritten(once) == once);
    }
}

TEST_CASE("a model written in other units keeps its values") {
    // Curves stay in the model's units, so this model has none.
    const Network original = model_of(one_pipe_with(
        "HEADLOSS D-W\n[EMITTERS]\ntap 0.3\n[PUMPS]\nq src tap QUADRATIC -0.004 -0.02 36"));
    const auto near = [](double value) { return doctest::Approx(value).epsilon(1e-14).scale(0.0); };
    for (const auto& unit : flow_units) {
        Network changed = original;
        changed.flow_unit = unit.value;
        const Network back = model_of(write_text(changed));
        const auto& junction = std::get<Junction>(back.nodes[0].kind);
        const auto& expected = std::get<Junction>(original.nodes[0].kind);
        CHECK(back.flow_unit == unit.value);
        CHECK(junction.demands[0].base == near(expected.demands[0].base));
        CHECK(junction.emitter_coefficient == near(expected.emitter_coefficient));
        CHECK(back.links[0].pipe()->roughness == near(0.12));
        CHECK(std::get<Quadratic>(back.links[1].pump()->characteristic).a ==
              near(std::get<Quadratic>(original.links[1].pump()->characteristic).a));
    }
}

TEST_CASE("a model goes back in its own encoding, and text cannot start a row") {
    CHECK(contains(write_text(reported_model("windows1252")), "Nari\xF1o"));
    CHECK(contains(write_text(reported_model("utf16")), "Nariño"));

    Network network = model_of(one_pipe);
    network.nodes[0].comment = "two\nlines";
    CHECK(model_of(write_text(network)).nodes[0].comment == "two lines");
}

TEST_CASE("for EPANET, a quadratic becomes a table from its peak on") {
    Network network = model_of(one_pipe_with("[PUMPS]\nq src tap QUADRATIC -0.04 0.6 30"));
    CHECK(mentions(restrict_to_epanet(network), Code::approximated, "pump q"));
    const std::string text = write_text(network);
    CHECK(diagnostics_of(text).empty());
    CHECK_FALSE(contains(text, "QUADRATIC"));

    const std::vector<Point> points = model_of(text).curves.at(0).points;
    REQUIRE(points.size() == 101);
    CHECK(points.front().x == doctest::Approx(7.5));
    CHECK(points.back().x == doctest::Approx(7.5 + std::sqrt(32.25 / 0.04)));
    for (const Point& point : points) {
        CHECK(point.y == doctest::Approx((-0.04 * point.x + 0.6) * point.x + 30));
    }
}

TEST_CASE("for EPANET, Colebrook is approximated and Flamant refused") {
    Network colebrook = model_of(one_pipe_with("HEADLOSS COLEBROOK\n[PIPES]\np2 src tap 1 1 0"));
    CHECK(mentions(restrict_to_epanet(colebrook), Code::approximated, "Swamee-Jain"));
    CHECK(colebrook.hydraulics.friction == FrictionFormula::darcy_weisbach);
    CHECK(colebrook.links[1].pipe()->roughness > 0.0);

    Network flamant = model_of(one_pipe_with("HEADLOSS FLAMANT"));
    CHECK(mentions(restrict_to_epanet(flamant), Code::not_expressible));

    Network plain = model_of(one_pipe);
    CHECK(restrict_to_epanet(plain).empty());
}

TEST_CASE("for EPANET, IDs, lines and vendors' input are brought within its limits") {
    Network network = model_of(one_pipe_with(
        "PATTERN \"week day\"\nSOLVER fast\n[VSD]\nq 1\n[CURVES]\nunused 2 1\nunused 1 1\n"
        "[PATTERNS]\n\"week day\" 1 ;kept\n[PIPES]\n" +
        std::string(40, 'p') + " src tap 1 1 1 ;" + std::string(2000, 'x')));
    CHECK_FALSE(has_errors(restrict_to_epanet(network)));
    const std::string text = write_text(network);
    CHECK(diagnostics_of(text).empty());
    CHECK(model_of(text).default_pattern() == 0U);
    CHECK(contains(squeezed(text), "week_day~1 1 ;kept"));
    CHECK(contains(text, ";SOLVER fast\n;[VSD]\n;q 1\n"));
    for (std::string_view rest = text; !rest.empty();) {
        CHECK(take_line(rest).size() < limits::epanet_line_bytes);
    }
}

}  // namespace
}  // namespace caudal::inp
